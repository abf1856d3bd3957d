import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { refer } from "../../engine/codegen/imports/refer";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { printType } from "../../engine/codegen/printing/print-type";
import type { Variation } from "../../engine/patterns/choices/differences";
import type { Use } from "../../engine/patterns/value-choices";
import type { Project } from "../../engine/project/project";
import { alternativesOf } from "../../engine/semantics/constants";
import { sharedSupertype } from "../../engine/semantics/hierarchy";
import { declarationAt } from "../../engine/semantics/symbols";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { enclosingFunction } from "../../engine/syntax/nodes";
import { takesTypeFromContext } from "../../engine/syntax/operands";
import { typeCode, typeParametersNeeded } from "../../engine/transforms/extract-function/types";

/** Which of `null` and `undefined` a value may be. */
export function absencesOf({ checker }: Project, value: ts.Expression): string[] {
  const { Any, Unknown, Null, Undefined, Void } = ts.TypeFlags;
  const parts = alternativesOf(checker, checker.getTypeAtLocation(value));
  const has = (flags: ts.TypeFlags): boolean =>
    parts.some((part) => part.flags & (flags | Any | Unknown | ts.TypeFlags.TypeParameter));
  return [...(has(Null) ? ["null"] : []), ...(has(Undefined | Void) ? ["undefined"] : [])];
}

/** The type that the code around asks for, or else that of the values, without literals where that compiles. */
export function valueTypeOf(
  draft: Draft,
  place: Use | ts.Expression,
  values: readonly ts.Expression[],
  isLazy: boolean,
  at: InsertionPoint,
): string {
  const { project } = draft;
  const { checker } = project;
  const site = "statement" in place ? place.value : place;
  const types = values.map((value) => checker.getTypeAtLocation(value));
  const fits = (type: ts.Type): boolean =>
    !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Void)) &&
    (isLazy || typeParametersNeeded(checker.typeToString(type), site).length === 0) &&
    types.every((given) => checker.isTypeAssignableTo(given, type));
  const isPresent = types.every((type) => type === type.getNonNullableType());
  const { type: expected, declaration, isInferred } = expectationAt(project, place, values);
  const written = (declaration as ts.VariableDeclaration | undefined)?.type;
  // It, or a value, names what cannot be resolved, so it can only be copied.
  const isOpen =
    ts.TypeFlags.Any | (types.some(({ flags }) => flags & ts.TypeFlags.Any) ? ts.TypeFlags.Unknown : 0);
  if (written && checker.getTypeFromTypeNode(written) === expected && expected.flags & isOpen)
    return copyCode(draft, written, at);
  const narrowed =
    isPresent && !(expected && expected.flags & ts.TypeFlags.Unknown)
      ? expected?.getNonNullableType()
      : expected;
  const around = narrowed && fits(narrowed) ? narrowed : undefined;
  if (around && !isInferred) return typeCode(draft, around, at, declaration);

  return unionOf(draft, around ? [around] : types, site, at);
}

/** The type of the constants in which values differ: what their place asks for, or else what they are. */
export function constantsTypeOf(draft: Draft, constants: Variation, at: InsertionPoint): string {
  const { checker } = draft.project;
  const types = constants.map((constant) => checker.getTypeAtLocation(constant));
  const [expected, another] = new Set(constants.map((constant) => checker.getContextualType(constant)));
  const [site] = constants;
  const isOpen = !expected || another || expected.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
  if (!isOpen)
    return printType(
      draft,
      types.every((type) => type === type.getNonNullableType()) ? expected.getNonNullableType() : expected,
      at,
    );

  // A function of `Schema<T>` takes a `Schema<A | B>`, and not a `Schema<A> | Schema<B>`.
  const { target, typeArguments = [] } = types[0] as Partial<ts.TypeReference>;
  const given = types.flatMap((type) => {
    const reference = type as ts.TypeReference;
    return (reference.target === target && reference.typeArguments) || [];
  });
  if (
    !target ||
    typeArguments.length !== 1 ||
    given.length !== types.length ||
    new Set(given).size === 1 ||
    checker.isArrayLikeType(target)
  )
    return unionOf(draft, types, site, at);
  const supertype = sharedSupertype(draft.project, given);
  return `${refer(draft, target.symbol, at, "type")}<${unionOf(draft, supertype ? [supertype] : given, site, at)}>`;
}

/** Without literals, where that compiles. */
function unionOf(draft: Draft, exact: readonly ts.Type[], site: ts.Node, at: InsertionPoint): string {
  const { checker } = draft.project;
  const widened = (type: ts.Type): ts.Type =>
    type.aliasSymbol ? type : checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
  const chosen = exact.some((type) => widened(type) !== type) && mayTryBetterForm(draft, site);
  const parts = new Set((chosen ? exact.map(widened) : exact).map((type) => printType(draft, type, at)));
  return [...parts].map((part) => (parts.size > 1 && part.includes("=>") ? `(${part})` : part)).join(" | ");
}

function expectationAt(
  project: Project,
  place: Use | ts.Expression,
  values: readonly ts.Expression[],
): { type?: ts.Type; declaration?: ts.Node; isInferred?: boolean } {
  const { checker } = project;
  if (!("statement" in place)) {
    const isArgument = ts.isCallOrNewExpression(place.parent) && !values.some(takesTypeFromContext);
    const type = isArgument ? undefined : checker.getContextualType(place);
    return type ? { type } : { type: checker.getTypeAtLocation(place), isInferred: true };
  }
  const { operator, target, value } = place;
  const owner = enclosingFunction(value);
  if (operator === "return" && owner)
    return { type: returnedTypeOf(project, owner), declaration: owner, isInferred: !owner.type };
  const isTyped = operator === "=" || (operator === "()" && values.some(takesTypeFromContext));
  return {
    type: isTyped ? checker.getContextualType(value) : undefined,
    declaration: target && declarationAt(project, target),
  };
}
