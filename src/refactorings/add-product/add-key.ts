import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addToList } from "../../engine/codegen/edits/lists";
import { insertAfter } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { constructionOf } from "../../engine/codegen/signatures/construction";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { codeOf, indentOf, lineStartAt, startsLine } from "../../engine/syntax/code";
import { descendants, nameText, refuse } from "../../engine/syntax/nodes";
import { implementedType } from "../../engine/transforms/products/creation";
import { edit, type Key, keyLike } from "./keys";
import { keyOf, listingsOf } from "./listings";

/** Adds the key to every type, list and message that has all the others. */
export function addKey(
  draft: Draft,
  factory: KeyedFactory,
  key: Key,
  node: ClassNode,
  isReshaped: boolean,
): void {
  const { project } = draft;
  const { named, unions, arrays, maps, overloads } = listingsOf(project, factory);
  const lacks = (items: readonly ts.Node[]): boolean =>
    !items.some((item) => keyOf(project, item) === key.value);
  const lastKeyed = <T extends ts.Node>(items: readonly T[]): T =>
    items.findLast((item) => keyOf(project, item) !== undefined) as T;
  const signaturesAt = (at: ts.Node): string[] =>
    constructionOf(draft, node, at).signatures.map(({ parameters }) => parameters);
  if (named) addMember(draft, named, key);
  for (const array of arrays.filter(({ elements }) => lacks(elements)))
    addToList(draft, array, array.elements, [keyLike(draft, key, lastKeyed(array.elements))]);
  for (const union of unions) {
    const types = ts.isUnionTypeNode(union) ? union.types : [union];
    const last = lastKeyed(types);
    const [head] = ts.isTupleTypeNode(last) ? last.elements : [];
    const label = head && ts.isNamedTupleMember(head) ? head : undefined;
    const first = head && `${label ? `${label.name.text}: ` : ""}${keyLike(draft, key, label?.type ?? head)}`;
    const added = first
      ? signaturesAt(union).map((parameters) => `[${[first, parameters].filter(Boolean).join(", ")}]`)
      : [keyLike(draft, key, last)];
    const { text } = union.getSourceFile();
    const separator = /^\s*\|\s*$/.test(text.slice(lineStartAt(text, last.getStart()), last.getStart()))
      ? `\n${indentOf(last)}| `
      : " | ";
    if (lacks(types))
      draft.splice(union.getSourceFile(), last.end, last.end, added.map((item) => separator + item).join(""));
  }
  for (const { members } of maps.filter((map) => lacks(map.members))) {
    const last = lastKeyed(members) as ts.PropertySignature;
    const name = ts.isComputedPropertyName(last.name) ? last.name.expression : last.name;
    const model = factory.entries.find(({ keyValue }) => keyValue === keyOf(project, last))?.product;
    const type = last.type && typeLike(draft, last.type, model, node, signaturesAt(last));
    if (!type || !last.type)
      refuse(
        last,
        `This lists something for each key, and there is no telling what it is for \`${key.value}\`.`,
      );
    const code = codeOf(last, [edit(name, keyLike(draft, key, name)), edit(last.type, type)]);
    if (startsLine(last.getSourceFile(), last.getStart())) insertAfter(draft, last, code);
    else draft.insert(last.getSourceFile(), last.end, `${/[;,]$/.test(code) ? "" : ";"} ${code}`);
  }
  const overload = overloads.at(-1);
  const [parameter] = overload?.parameters ?? [];
  if (
    overload?.name &&
    parameter?.type &&
    lacks(overloads.flatMap(({ parameters }) => parameters[0]?.type ?? []))
  ) {
    const { typeParameters, instanceType } = constructionOf(draft, node, overload);
    const isExact = factory.entries.some(
      ({ product }) => overload.type?.getText().replace(/<.*/s, "") === nameText(product),
    );
    const result = isExact ? instanceType : implementedType(draft, node, factory.types[0] ?? node, overload);
    const head = overload.getSourceFile().text.slice(overload.getStart(), overload.name.end) + typeParameters;
    const first = `${parameter.name.getText()}: ${keyLike(draft, key, parameter.type)}`;
    const end = overload.getText().endsWith(";") ? ";" : "";
    insertAfter(
      draft,
      overload,
      signaturesAt(overload)
        .map((signature) => `${head}(${[first, signature].filter(Boolean).join(", ")}): ${result}${end}`)
        .join("\n"),
    );
  }
  if (!isReshaped) addToMessages(draft, factory, key);
}

/** The arguments of the new class, or the type with the new class in place of the model. */
function typeLike(
  draft: Draft,
  type: ts.TypeNode,
  model: ClassNode | undefined,
  node: ClassNode,
  signatures: readonly string[],
): string | undefined {
  if ((ts.isUnionTypeNode(type) ? type.types : [type]).every(ts.isTupleTypeNode))
    return signatures.map((signature) => `[${signature}]`).join(" | ");
  const mentions = descendants(type, ts.isIdentifier).filter(({ text }) => model && text === nameText(model));
  return mentions.length > 0
    ? codeOf(
        type,
        mentions.map((name) => edit(name, refer(draft, node, type, "type"))),
      )
    : undefined;
}

function addMember(
  draft: Draft,
  named: ts.EnumDeclaration | ts.ObjectLiteralExpression,
  { value, member }: Key,
): void {
  const list: ts.NodeArray<ts.Node> = ts.isEnumDeclaration(named) ? named.members : named.properties;
  const model = (list.at(-1) as ts.EnumMember | undefined)?.initializer;
  if (list.some((node) => nameText(node) === member)) return;
  const code = model
    ? `${member}${ts.isEnumDeclaration(named) ? " =" : ":"} ${keyLike(draft, { value }, model)}`
    : `${member}`;
  addToList(draft, named, list, [code]);
}

/** "Expected one of: savings, checking" stays true. */
function addToMessages(draft: Draft, { holder, entries }: KeyedFactory, { value }: Key): void {
  const keys = entries.map(({ keyValue }) => String(keyValue));
  if (keys.length < 2 || !/^[\w-]+$/.test(keys.join("") + value)) return;
  const one = `(["']?)(?:${keys.join("|")})\\b["']?`;
  const list = new RegExp(`\\b(?:${keys.join("|")})\\b["']?(?:(, | \\| |\\|)${one}){${keys.length - 1}}`);
  const isText = (node: ts.Node): node is ts.LiteralLikeNode =>
    ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
  for (const literal of descendants(holder, ts.isThrowStatement).flatMap((statement) =>
    descendants(statement, isText),
  )) {
    const [all, separator, quote] = list.exec(literal.getText()) ?? [];
    if (!all) continue;
    const end =
      literal.getStart() + literal.getText().indexOf(all) + (quote ? all : all.replace(/["']$/, "")).length;
    draft.insert(holder.getSourceFile(), end, `${separator}${quote}${value}${quote}`);
  }
}
