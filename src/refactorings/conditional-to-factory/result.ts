import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { printType } from "../../engine/codegen/printing/print-type";
import { commonBeginning, commonEnding, nounFor, nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import {
  instanceTypeOf,
  isConcrete,
  supertypesOf,
  type TypeDeclaration,
  typeDeclarationAt,
} from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { needForOwnType } from "../../engine/semantics/type-flow";
import { isMemberName, upperFirst } from "../../engine/syntax/names";
import {
  isAssignment,
  isInJavaScript,
  isWritten,
  nameText,
  parenthesized,
  unwrap,
} from "../../engine/syntax/nodes";
import { ExtractedFunction } from "../../engine/transforms/extract-function/extracted-function";
import type { ConstructionChoice } from "./choice";
import type { Occurrences } from "./copies";
import { endingOf } from "./movable";

/** The project's types that all the constructed classes extend or implement, nearest first. */
export function commonSupertypes(project: Project, { sites }: ConstructionChoice): TypeDeclaration[] {
  const [first = [], ...others] = sites.map(({ expression }) => {
    const node = typeDeclarationAt(project, expression);
    return node ? [node, ...supertypesOf(project, node)] : [];
  });
  return first.filter((type) => project.isEditable(type) && others.every((other) => other.includes(type)));
}

/** What the constructed things are called. */
export function productNoun(project: Project, choice: ConstructionChoice): string {
  const expected = expectedType(project, choice)?.getNonNullableType();
  const named = (expected?.aliasSymbol ?? expected?.symbol)?.declarations?.find(
    (declaration) => project.isEditable(declaration) && nameText(declaration),
  );
  const type =
    (named && !ts.isTypeParameterDeclaration(named) ? named : undefined) ??
    commonSupertypes(project, choice)[0];
  const { parent } = parenthesized(choice.products[0]?.expression ?? choice.nodes[0]);
  const holder = isAssignment(parent)
    ? parent.left.getText().replace(/.*[.#]_*/s, "")
    : ts.isVariableDeclaration(parent)
      ? nameText(parent)
      : "";
  const names = choice.sites.map(({ expression }) => nounFor(expression.getText().replace(/.*\./s, "")));
  const [beginning, ending] = [commonBeginning(names), commonEnding(names)];
  // `PoolError` says more of `PoolClosedError` and `PoolClearedError` than their base class does.
  const frame = beginning && ending && names.every((name) => name.length >= (beginning + ending).length);
  const isAbstraction = !!type && !isConcrete(type) && !ts.isTypeAliasDeclaration(type);
  const nouns = [
    frame && !isAbstraction ? beginning + ending : "",
    type && nounOf(type),
    ending,
    holder && upperFirst(holder),
  ];
  return nouns.find((noun) => noun && isMemberName(noun)) ?? "Instance";
}

/** The parts of the factory's result type: the interface if that is enough for every occurrence, or else the classes. */
export function resultTypes(project: Project, occurrences: Occurrences): ts.Type[] {
  const { checker } = project;
  const [{ choice, extraction }] = occurrences;
  if (choice.isWhole) return extraction.outputs.flatMap(({ types }) => types);
  const returned = capturesOf(project, choice.moved).returns.flatMap(({ expression }) => expression ?? []);
  const values = [...choice.products.map(({ expression }) => expression), ...returned]
    .flatMap(alternativesOf)
    .map((value) => checker.getTypeAtLocation(value));
  const expected = expectedType(project, choice)?.getNonNullableType();
  const supertypes = commonSupertypes(project, choice).flatMap((type) =>
    type.typeParameters ? [] : instanceTypeOf(project, type),
  );
  const isNamed =
    expected && (expected.aliasSymbol ?? expected.symbol) && !(expected.flags & ts.TypeFlags.TypeParameter);
  const common = [...(isNamed ? [expected] : []), ...supertypes].find(
    (type) =>
      choice.sites.every((site) => checker.isTypeAssignableTo(checker.getTypeAtLocation(site), type)) &&
      occurrences.every((occurrence) =>
        usersOf(project, occurrence.choice).every((use) => !needForOwnType(project, use, type)),
      ),
  );
  const others = values
    .flatMap((type) => (type.isUnion() && !(type.flags & ts.TypeFlags.EnumLike) ? type.types : type))
    .filter((type) => !(type.flags & ts.TypeFlags.Never))
    .filter(
      (type) =>
        !common ||
        type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined) ||
        !checker.isTypeAssignableTo(type, common),
    );
  const nothing = endingOf(project, choice) === "open" ? [checker.getUndefinedType()] : [];
  const isAbsent = ({ flags }: ts.Type): number =>
    Number((flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0);
  return [...(common ? [common] : []), ...others, ...nothing].sort((a, b) => isAbsent(a) - isAbsent(b));
}

export function resultTypeCode(draft: Draft, occurrences: Occurrences, at: InsertionPoint): string {
  const [{ choice, extraction }] = occurrences;
  if (isInJavaScript(choice.nodes[0])) return "unknown";
  const extracted = new ExtractedFunction(draft, extraction);
  if (choice.isWhole) return extracted.resultType(extracted.speller(at));
  const printed = resultTypes(draft.project, occurrences).map((type) => printType(draft, type, at));
  if (printed.includes("any")) return "any";
  const parts = [
    ...new Set(
      printed.map((part) =>
        /^(true|false)$/.test(part) && printed.includes(String(part !== "true")) ? "boolean" : part,
      ),
    ),
  ];
  return parts
    .map((part) => (parts.length > 1 && /^(new |<|\()/.test(part) ? `(${part})` : part))
    .join(" | ");
}

function alternativesOf(value: ts.Expression): ts.Expression[] {
  const node = ts.isParenthesizedExpression(value) ? unwrap(value) : value;
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(alternativesOf) : [value];
}

/** The declared type of what the result is given to, unless that is inferred from the result itself. */
function expectedType(
  { checker }: Project,
  { products: [product] }: ConstructionChoice,
): ts.Type | undefined {
  const parent = product && parenthesized(product.expression).parent;
  const isInferred =
    !parent ||
    ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) &&
      checker.getResolvedSignature(parent)?.declaration?.typeParameters);
  const type = product && !isInferred ? checker.getContextualType(product.expression) : undefined;
  const awaited = type && parent && ts.isReturnStatement(parent) ? checker.getAwaitedType(type) : type;
  return awaited && !(awaited.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) ? awaited : undefined;
}

/** The product, and the reads of a variable that takes its type from it by assignment. */
function usersOf(project: Project, { products, nodes }: ConstructionChoice): ts.Node[] {
  const product = products.find(({ sites }) => sites.length > 0)?.expression ?? nodes[0];
  const { parent } = parenthesized(product);
  const variable =
    isAssignment(parent) && ts.isIdentifier(parent.left) ? declarationAt(project, parent.left) : undefined;
  const isUntyped = variable && ts.isVariableDeclaration(variable) && !variable.type;
  return [product, ...(isUntyped ? referencesTo(project, variable).filter((use) => !isWritten(use)) : [])];
}
