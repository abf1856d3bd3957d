import { constantCase, pascalCase } from "change-case";
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { quoted } from "../../engine/codegen/templates/restyle";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { isMemberName, stringLiteral } from "../../engine/syntax/names";
import { descendants, nameText, refuse } from "../../engine/syntax/nodes";
import { keyOf, listingsOf } from "./listings";
import { spelledAlike } from "./spelling";

export interface Key {
  readonly value: string | number;
  /** Its name in the enum or constant object, if the keys have one. */
  readonly member?: string;
}

/** The text that names a key for the user: its value, or its member where the values are numbers. */
export function defaultKeyText(project: Project, factory: KeyedFactory, node: ClassNode): string {
  const texts = factory.entries.map(({ key, keyValue }) =>
    typeof keyValue === "string" ? keyValue : (nameText(key) ?? ""),
  );
  const alike = spelledAlike(factory, node, texts);
  const letterCase = /\.to(?:Locale)?(Lower|Upper)Case\(/.exec(factory.holder.getText())?.[1];
  const preferred = letterCase === "Lower" ? alike.toLowerCase() : letterCase ? alike.toUpperCase() : alike;
  const plain = (text: unknown): string => String(text).replace(/[-_ ]/g, "").toLowerCase();
  const { unions } = listingsOf(project, factory);
  const listed = unions
    .flatMap((union) => (ts.isUnionTypeNode(union) ? union.types : []))
    .map((type) => keyOf(project, type));
  return String(listed.find((value) => plain(value) === plain(preferred)) ?? preferred);
}

export function keyNamed(project: Project, factory: KeyedFactory, text: string): Key {
  const { entries, holder } = factory;
  const { named } = listingsOf(project, factory);
  const members: readonly (ts.EnumMember | ts.ObjectLiteralElementLike)[] = !named
    ? []
    : ts.isEnumDeclaration(named)
      ? named.members
      : named.properties;
  const valueOf = (member: (typeof members)[number]): string | number | undefined =>
    ts.isEnumMember(member)
      ? project.checker.getConstantValue(member)
      : ts.isPropertyAssignment(member)
        ? keyOf(project, member.initializer)
        : undefined;
  const preferred = members.every((member) => nameText(member) === nameText(member)?.toUpperCase())
    ? constantCase(text)
    : pascalCase(text);
  const member =
    members.every((other) => /^\p{Ll}/u.test(nameText(other) ?? "")) && isMemberName(text) ? text : preferred;
  const existing = members.find((other) => nameText(other) === member || valueOf(other) === text);
  const numbers = [...members.map(valueOf), ...entries.map(({ keyValue }) => keyValue)].filter(
    (value) => typeof value === "number",
  );
  if (numbers.length > 0 && !named && !/^\d+$/.test(text))
    refuse(holder, `The keys of \`${factory.name}\` are numbers. Give the new one with \`--name\`.`);
  const fresh = numbers.length === 0 ? text : named ? Math.max(...numbers) + 1 : Number(text);
  const value = (existing && valueOf(existing)) ?? fresh;
  const taken =
    entries.find(({ keyValue }) => keyValue === value) ??
    descendants(holder, ts.isCaseClause)
      .map((node) => ({ node }))
      .find(({ node }) => keyOf(project, node.expression) === value);
  if (taken)
    refuse(
      taken.node,
      `\`${factory.name}\` already has the key \`${text}\`. Choose another with \`--name\`.`,
    );
  if (named && !existing && !isMemberName(member))
    refuse(named, `\`${member}\` cannot name a member. Choose another key with \`--name\`.`);
  return { value, member: named && ((existing && nameText(existing)) ?? member) };
}

/** The key, written as `model` writes another one. */
export function keyLike(draft: Draft, { value, member }: Key, model: ts.Node): string {
  const text = model.getText();
  if (member !== undefined && /^[\w$ ]+(\.[\w$]+)+$/u.test(text)) return text.replace(/[^.]+$/, () => member);
  const isName = ts.isIdentifier(model) && isMemberName(String(value));
  return isName || typeof value === "number"
    ? String(value)
    : quoted(stringLiteral(value), /^['"]/.exec(text)?.[0] ?? draft.styleAt(model).quote);
}

export function edit(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}
