import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { type TypeDeclaration, typeDeclarationAt } from "../../semantics/hierarchy";
import { localSymbolAt } from "../../semantics/symbols";
import { descendants } from "../../syntax/nodes";
import type { InsertionPoint } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { copyCode } from "./copy-code";

/** Code for type parameters, by their declarations. */
export type TypeBindings = ReadonlyMap<ts.Node, string>;

/** The type arguments with which a type extends or implements another, at any distance. Absent if it does not. */
export function typeArgumentsTowards(
  draft: Draft,
  from: TypeDeclaration,
  to: TypeDeclaration,
  at: InsertionPoint,
  bindings: TypeBindings = new Map(),
  seen = new Set([from]),
): string[] | undefined {
  const written = ts.isTypeAliasDeclaration(from)
    ? []
    : (from.heritageClauses ?? []).flatMap(({ types }) => types);
  for (const { expression, typeArguments = [] } of written) {
    const supertype = typeDeclarationAt(draft.project, expression);
    if (!supertype || seen.has(supertype)) continue;
    const given = typeArguments.map((argument) => copyWithTypeArguments(draft, argument, at, bindings));
    if (supertype === to) return given;
    const inherited = typeBindingsOf(draft, supertype, given, at);
    const found = typeArgumentsTowards(draft, supertype, to, at, inherited, seen.add(supertype));
    if (found) return found;
  }
  return undefined;
}

/** Each type parameter of a type with the argument that is given for it, or else its default. */
export function typeBindingsOf(
  draft: Draft,
  type: TypeDeclaration,
  given: readonly string[],
  at: InsertionPoint,
): TypeBindings {
  const bindings = new Map<ts.Node, string>();
  for (const [index, parameter] of (type.typeParameters ?? []).entries()) {
    const fallback = (): string =>
      parameter.default ? copyWithTypeArguments(draft, parameter.default, at, bindings) : "unknown";
    bindings.set(parameter, given[index] ?? fallback());
  }
  return bindings;
}

/** As `copyCode`, with type parameters filled in. */
export function copyWithTypeArguments(
  draft: Draft,
  source: ts.Node,
  at: InsertionPoint,
  bindings: TypeBindings,
): string {
  const edits = descendants(source, ts.isTypeReferenceNode).flatMap((reference): TextEdit[] => {
    const declaration = localSymbolAt(draft.project, reference.typeName)?.declarations?.find((other) =>
      bindings.has(other),
    );
    const code = declaration && bindings.get(declaration);
    if (code === undefined) return [];
    const { parent } = reference;
    const bindsTightly =
      ts.isArrayTypeNode(parent) ||
      ts.isIndexedAccessTypeNode(parent) ||
      ts.isTypeOperatorNode(parent) ||
      ts.isIntersectionTypeNode(parent);
    const needsParentheses =
      reference !== source &&
      ((bindsTightly && /[|&]|^(keyof|readonly) /.test(code)) ||
        ((bindsTightly || ts.isUnionTypeNode(parent)) && code.includes("=>")));
    return [{ start: reference.getStart(), end: reference.end, text: needsParentheses ? `(${code})` : code }];
  });
  return copyCode(draft, source, at, edits);
}

export function withTypeArguments(name: string, typeArguments: readonly string[] = []): string {
  return typeArguments.length > 0 ? `${name}<${typeArguments.join(", ")}>` : name;
}
