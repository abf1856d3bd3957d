import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { resolveAlias } from "../../semantics/symbols";
import { boundSymbolOf, isErrorType } from "../../syntax/compiler-internals";
import { someDescendant, walk } from "../../syntax/nodes";
import { type InsertionPoint, modelFileOf } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { refer } from "../imports/refer";
import { copyCode } from "./copy-code";
import { dropDefaultArguments } from "./default-arguments";

const flags =
  ts.NodeBuilderFlags.NoTruncation |
  ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope |
  ts.NodeBuilderFlags.IgnoreErrors;

/** Other names for type parameters. */
export type Renames = ReadonlyMap<ts.Symbol, string>;

/** A type as source code at an insertion point, with its names imported. Refuses a type that cannot be named there. */
export function printType(draft: Draft, type: ts.Type, at: InsertionPoint, renames?: Renames): string {
  const { checker } = draft.project;
  const node = checker.typeToTypeNode(type, undefined, flags);
  const unnameable = (): Refusal =>
    new Refusal(`The type \`${checker.typeToString(type)}\` cannot be written down.`);
  if (!node) throw unnameable();
  if (someDescendant(node, ({ kind }) => kind === ts.SyntaxKind.AnyKeyword) && holdsUnresolved(checker, type))
    throw new Refusal(
      `The type \`${checker.typeToString(type)}\` depends on one that cannot be resolved. Install the project's dependencies, or write the type out.`,
    );
  return printBuiltNode(draft, node, at, unnameable, renames);
}

/** The constraint of a type parameter as it is declared, with type arguments filled in; empty if it has none. */
export function printConstraint(
  draft: Draft,
  parameter: ts.TypeParameter,
  at: InsertionPoint,
  renames?: Renames,
): string {
  const node = draft.project.checker.typeParameterToDeclaration(parameter, undefined, flags)?.constraint;
  const unnameable = (): Refusal =>
    new Refusal(`The constraint of \`${parameter.symbol.name}\` cannot be written down.`);
  return node ? printBuiltNode(draft, node, at, unnameable, renames) : "";
}

function printBuiltNode(
  draft: Draft,
  node: ts.Node,
  at: InsertionPoint,
  unnameable: () => Refusal,
  renames?: Renames,
): string {
  const names = new Map<ts.Node, string>();
  dropDefaultArguments(draft.project.checker, node);
  walk(node, (part) => {
    if (ts.isImportTypeNode(part)) throw unnameable();
    const name = firstNameOf(part);
    const symbol = name && boundSymbolOf(name);
    const renamed = symbol && renames?.get(symbol);
    if (name && renamed) names.set(name, renamed);
    if (!name || !symbol || symbol.flags & ts.SymbolFlags.TypeParameter) return;
    if (symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration)) return;
    names.set(name, refer(draft, resolveAlias(draft.project, symbol), at, "type"));
  });
  const printer = ts.createPrinter(
    { removeComments: true },
    {
      substituteNode: (_, part) =>
        names.has(part) ? ts.factory.createIdentifier(names.get(part) ?? "") : part,
    },
  );
  const text = printer.printNode(ts.EmitHint.Unspecified, node, modelFileOf(at));
  return text.replace(
    /("(?:\\.|[^"\\])*")|(;?)\s*\n\s*(\}?)|; \}/g,
    (_, literal?: string, semicolon?: string, brace?: string) =>
      literal ?? (semicolon === undefined || brace ? " }" : `${semicolon} `),
  );
}

/** The result type of a function: as it is written, or else as it is inferred. */
export function returnTypeOf(draft: Draft, declaration: ts.SignatureDeclaration, at: InsertionPoint): string {
  if (declaration.type) return copyCode(draft, declaration.type, at);
  const signature = draft.project.checker.getSignatureFromDeclaration(declaration);
  return signature ? printType(draft, signature.getReturnType(), at) : "void";
}

/** `<T extends A = B>` and `<T>`, or empty strings. Variance marks are dropped, as functions do not take them. */
export function typeParametersOf(
  draft: Draft,
  parameters: readonly ts.TypeParameterDeclaration[] | undefined,
  at: InsertionPoint,
): { declared: string; passed: string } {
  if (!parameters?.length) return { declared: "", passed: "" };
  const declared = parameters.map((parameter) =>
    copyCode(draft, parameter, at).replace(/^((in|out)\s+(?!extends\b|=))+/, ""),
  );
  return {
    declared: `<${declared.join(", ")}>`,
    passed: `<${parameters.map(({ name }) => name.text).join(", ")}>`,
  };
}

/** `<T extends A>`, for a function whose calls give or imply every type argument. */
export function requiredTypeParametersOf(
  draft: Draft,
  parameters: readonly ts.TypeParameterDeclaration[],
  at: InsertionPoint,
): string {
  const declared = parameters.map(({ name, constraint, modifiers }) => {
    const keyword = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ConstKeyword) ? "const " : "";
    return `${keyword}${name.text}${constraint ? ` extends ${copyCode(draft, constraint, at)}` : ""}`;
  });
  return declared.length > 0 ? `<${declared.join(", ")}>` : "";
}

function firstNameOf(node: ts.Node): ts.Node | undefined {
  let name: ts.Node | undefined = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isTypeQueryNode(node)
      ? node.exprName
      : ts.isComputedPropertyName(node)
        ? node.expression
        : undefined;
  while (name && (ts.isQualifiedName(name) || ts.isPropertyAccessExpression(name)))
    name = ts.isQualifiedName(name) ? name.left : name.expression;
  return name;
}

/** The compiler prints a type that it could not work out as `any`, but keeps it apart from a real one. */
function holdsUnresolved(checker: ts.TypeChecker, type: ts.Type, seen = new Set<ts.Type>()): boolean {
  if (seen.has(type) || seen.add(type).size > 200) return false;
  if (type.flags & ts.TypeFlags.Any) return isErrorType(type) && !type.aliasSymbol;
  const { objectFlags = 0 } = type as ts.ObjectType;
  const isSpelledOut = objectFlags & ts.ObjectFlags.Anonymous && !type.aliasSymbol;
  const parts = [
    ...(type.aliasTypeArguments ?? []),
    ...(type.isUnionOrIntersection() ? type.types : []),
    ...(objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : []),
    ...(isSpelledOut ? type.getProperties().map((member) => checker.getTypeOfSymbol(member)) : []),
    ...(isSpelledOut ? type.getCallSignatures().map((signature) => signature.getReturnType()) : []),
  ];
  return parts.some((part) => holdsUnresolved(checker, part, seen));
}
