import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addToList } from "../../engine/codegen/edits/lists";
import { insertAfter } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { constructionOf } from "../../engine/codegen/signatures/construction";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { codeOf, indentOf, lineStartAt, startsLine } from "../../engine/syntax/code";
import { descendants, nameText, refuse } from "../../engine/syntax/nodes";
import { productCallOf } from "../../engine/transforms/products/keyed/product-call";
import { printOverload } from "../../engine/transforms/products/keyed/signatures";
import { fieldsFor } from "./arguments";
import { edit, type Key, keyLike } from "./keys";
import { alternativesOf, hasTuples, keyOf, listingsOf } from "./listings";

/** Adds the key to the enum, and to every union, list and message that has all the others. */
export function addKey(draft: Draft, factory: KeyedFactory, key: Key): void {
  const { project } = draft;
  const { named, unions, arrays } = listingsOf(project, factory);
  if (named) addMember(draft, named, key);
  for (const array of arrays.filter(({ elements }) => lacks(project, elements, key)))
    addToList(draft, array, array.elements, [keyLike(draft, key, lastKeyed(project, array.elements))]);
  for (const union of unions.filter((type) => !hasTuples(type)))
    addAlternatives(draft, union, key, (last) => [keyLike(draft, key, last)]);
  addToMessages(draft, factory, key);
}

/** Adds what the key takes and gives to the tuples, the types with a property for each key, and the overloads. */
export function addKeyTypes(draft: Draft, factory: KeyedFactory, key: Key, node: ClassNode): void {
  const { project } = draft;
  const { unions, maps } = listingsOf(project, factory);
  const signaturesAt = (at: ts.Node): string[] =>
    constructionOf(draft, node, at).signatures.map(({ parameters }) => parameters);
  for (const union of unions.filter(hasTuples)) {
    addAlternatives(draft, union, key, (last) => {
      const [head = last] = ts.isTupleTypeNode(last) ? last.elements : [];
      const label = ts.isNamedTupleMember(head) ? head : undefined;
      const first = `${label ? `${label.name.text}: ` : ""}${keyLike(draft, key, label?.type ?? head)}`;
      return signaturesAt(union).map((parameters) => `[${[first, parameters].filter(Boolean).join(", ")}]`);
    });
  }
  for (const { members } of maps.filter((map) => lacks(project, map.members, key))) {
    const last = lastKeyed(project, members) as ts.PropertySignature;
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
  addOverload(draft, factory, key, node);
}

/** An overload that takes the same gains the key. Otherwise the key gets its own. */
function addOverload(draft: Draft, factory: KeyedFactory, key: Key, node: ClassNode): void {
  const { project } = draft;
  const { overloads } = listingsOf(project, factory);
  const last = overloads.at(-1);
  const keyTypes = overloads.flatMap(({ parameters: [first] }) =>
    first?.type ? alternativesOf(first.type) : [],
  );
  const [model] = keyTypes;
  if (!last?.name || !model || !lacks(project, keyTypes, key)) return;
  const keyType = keyLike(draft, key, model);
  const isExact = factory.entries.some(
    ({ product }) => last.type?.getText().replace(/<.*/s, "") === nameText(product),
  );
  const supplied = factory.entries[0].subject ? new Map() : fieldsFor(project, factory, node);
  const type = isExact ? node : (factory.types[0] ?? node);
  const head = last.getSourceFile().text.slice(last.getStart(), last.name.end);
  const end = last.getText().endsWith(";") ? ";" : "";
  for (const overload of productCallOf(draft, node, type, last, { keyType, supplied, takenNames: [] })
    .overloads) {
    const alike = overloads.find(
      (other) => declaredCode(draft, other) === printOverload({ ...overload, keyTypes: [] }, ""),
    )?.parameters[0]?.type;
    if (alike) draft.insert(alike.getSourceFile(), alike.end, ` | ${keyType}`);
    else
      insertAfter(
        draft,
        last,
        head + printOverload(overload, last.parameters[0]?.name.getText() ?? "") + end,
      );
  }
}

/** Without its key. */
function declaredCode(draft: Draft, overload: ts.SignatureDeclaration): string {
  const signature = draft.project.checker.getSignatureFromDeclaration(overload);
  const typeParameters = typeParametersOf(draft, overload.typeParameters, overload).declared;
  const parameters = signature ? forwardedParameters(draft, signature, overload).slice(1) : [];
  return printOverload(
    { keyTypes: [], typeParameters, parameters, resultType: overload.type?.getText() ?? "" },
    "",
  );
}

/** `alternativesLike` writes the key's alternatives after the model of the last that is there. */
function addAlternatives(
  draft: Draft,
  union: ts.TypeNode,
  key: Key,
  alternativesLike: (last: ts.TypeNode) => string[],
): void {
  const types = alternativesOf(union);
  if (!lacks(draft.project, types, key)) return;
  const last = lastKeyed(draft.project, types);
  const file = union.getSourceFile();
  const isOnOwnLine = /^\s*\|\s*$/.test(
    file.text.slice(lineStartAt(file.text, last.getStart()), last.getStart()),
  );
  const separator = isOnOwnLine ? `\n${indentOf(last)}| ` : " | ";
  draft.splice(
    file,
    last.end,
    last.end,
    alternativesLike(last)
      .map((item) => separator + item)
      .join(""),
  );
}

function lacks(project: Project, items: readonly ts.Node[], key: Key): boolean {
  return !items.some((item) => keyOf(project, item) === key.value);
}

function lastKeyed<T extends ts.Node>(project: Project, items: readonly T[]): T {
  return items.findLast((item) => keyOf(project, item) !== undefined) as T;
}

/** The arguments of the new class, or the type with the new class in place of the model. */
function typeLike(
  draft: Draft,
  type: ts.TypeNode,
  model: ClassNode | undefined,
  node: ClassNode,
  signatures: readonly string[],
): string | undefined {
  if (alternativesOf(type).every(ts.isTupleTypeNode))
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
