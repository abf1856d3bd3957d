// Values such as `parse(text, csvFormat)` and `parse(text, tsvFormat)` differ in one constant. The table then holds
// those constants, and the code around them stays at the lookup, once.
import { ts } from "ts-morph";
import { type Variation, variationsIn } from "../../engine/patterns/choices/differences";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import { isThrown, type ValueChoice } from "../../engine/patterns/value-choices";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { commute, effectsOf, isRepeatable } from "../../engine/semantics/effects";
import { codeOf } from "../../engine/syntax/code";
import { commentsBefore } from "../../engine/syntax/comments";
import { descendants, isFunctionNode, isInJavaScript, isWithin, unwrap } from "../../engine/syntax/nodes";
import { isConditionalIn, substitution } from "../../engine/syntax/operands";
import { narrowedReadsIn } from "./narrowing";
import { isFixed, needsFunctions } from "./values";

export interface Frame {
  /** The same branches, with just the constants for values. */
  readonly choice: ValueChoice;
  /** The first value. */
  readonly code: ts.Expression;
  /** The constant in each value. */
  readonly constants: Variation;
  /** Whether the key may be read in the constant's place, behind what the code evaluates first. */
  readonly readsKeyInPlace: boolean;
  /** Whether the constants or their function have types that cannot be resolved, so that no type can be chosen. */
  readonly isUnresolved: boolean;
}

export function frameOf(project: Project, choice: ValueChoice): Frame | undefined {
  const { key, rows, uses, otherValues = [] } = choice;
  const picked = rows.flatMap(({ values }) => values);
  const constantsIn = (values: readonly ts.Expression[]): Variation | undefined => {
    const [only, another] = variationsIn(values, (nodes) => new Set(nodes.map(spellingOf)).size === 1) ?? [];
    const fits =
      only?.every((part, at) => part !== values[at] && isFixed(project, part, []) && isConstant(part)) &&
      !values.some((value) => isThrown(value) || hasComments(value)) &&
      narrowedReadsIn(project, choice, values).length === 0;
    return fits && !another ? only : undefined;
  };
  const isConstant = (part: ts.Expression): boolean =>
    !isFunctionNode(unwrap(part)) && capturesOf(project, [part]).inputs.length === 0;
  if (uses.length > 1 || !needsFunctions(project, choice)) return undefined;
  // A `?:` has no place for a default that is statements of its own.
  const constants = constantsIn([...picked, ...otherValues]) ?? (uses[0] && constantsIn(picked));
  const [code] = picked;
  if (!constants || !code) return undefined;

  const [constant] = constants;
  const keyEffects = effectsOf(project, [key]);
  const readsKeyInPlace =
    isRepeatable(keyEffects) &&
    !isConditionalIn(constant, code) &&
    commute(keyEffects, effectsOf(project, evaluatedAhead(constant, code)));
  if (!readsKeyInPlace && uses.length === 0) return undefined;
  const others = constants.slice(rows.length);
  return {
    choice: {
      ...choice,
      rows: rows.map(({ labels }, at) => ({ labels, values: constants.slice(at, at + 1) })),
      otherValues: others.length > 0 ? others : undefined,
    },
    code,
    constants,
    readsKeyInPlace,
    isUnresolved: !isInJavaScript(key) && isUnresolved(project, constants, code),
  };
}

/** The code with another expression for its constant. */
export function framed({ code, constants: [constant] }: Frame, value: string, isTight: boolean): string {
  return codeOf(code, [substitution(constant, value, isTight)]);
}

function spellingOf(node: ts.Node): string {
  return new Fingerprinter([], () => undefined).of([node]);
}

function hasComments(node: ts.Node): boolean {
  return node
    .getChildren()
    .some((child, at) => (at > 0 && commentsBefore(child).length > 0) || hasComments(child));
}

function evaluatedAhead(part: ts.Node, whole: ts.Node): ts.Node[] {
  if (part === whole) return [];
  const earlier = evaluatedAhead(part.parent, whole);
  part.parent.forEachChild((child) => void (child.end <= part.pos && earlier.push(child)));
  return earlier;
}

function isUnresolved({ checker }: Project, constants: Variation, code: ts.Expression): boolean {
  const isAny = (node: ts.Node): boolean => (checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any) !== 0;
  const types = constants.map((part) => checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(part)));
  // A generic function may take each of several types, and not their union.
  const goesToUnknown = descendants(code, ts.isCallOrNewExpression).some(
    (call) => isWithin(call.arguments ?? [], constants[0]) && isAny(call.expression),
  );
  return constants.some(isAny) || (goesToUnknown && new Set(types).size > 1);
}
