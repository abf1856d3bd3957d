import { ts } from "ts-morph";
import type { TextEdit } from "../api";
import { checksNulls } from "../project/configs";
import type { Project } from "../project/project";
import { originAt } from "../semantics/symbols";
import { shiftOffset } from "../syntax/code";
import { isInJavaScript, nodeAt, parenthesized, pathOf, someDescendant, statementOf } from "../syntax/nodes";

const directiveWithItsLine = /@ts-expect-error.*(?:\s*\/\/.*)*\s*.*/g;

/**
 * Whether a `new A(…)` has become a call of a static method that takes just what the constructor took and returns
 * what it made. The compiler then judges the arguments, and all that uses the result, as it did before.
 */
export function isEquivalentCall(
  before: Project,
  after: Project,
  site: ts.NewExpression,
  edits: readonly TextEdit[],
): boolean {
  const callee = calleeInPlaceOf(after, site, edits);
  if (!callee || isInJavaScript(site) || mayBeExpectedToFail(site)) return false;
  // Types that this program takes for the same may differ by a null where the site is compiled.
  if (checksNulls(before.optionsOf(pathOf(site))) && !checksNulls(before.config.options)) return false;
  const [was, is] = [staticSideOf(before, site.expression), staticSideOf(after, callee.expression)];
  if (!was || !is) return false;
  const constructors = is.getConstructSignatures();
  return (
    parameterTextOf(was.getConstructSignatures()) === parameterTextOf(constructors) &&
    mirrors(after, is.getProperty(callee.name.text), constructors) &&
    !initialisesInCircle(before, site)
  );
}

/** A few errors go with the `new`, such as that of a private constructor, and leave their directive unused. */
function mayBeExpectedToFail(site: ts.NewExpression): boolean {
  const start = statementOf(site).getStart();
  return [...site.getSourceFile().text.matchAll(directiveWithItsLine)].some(
    ({ 0: lines, index }) => index < site.end && start < index + lines.length,
  );
}

function calleeInPlaceOf(
  after: Project,
  site: ts.NewExpression,
  edits: readonly TextEdit[],
): ts.PropertyAccessExpression | undefined {
  const file = after.fileAt(pathOf(site));
  const [start, end] = [shiftOffset(site.getStart(), edits), shiftOffset(site.end, edits)];
  const call = file && ts.findAncestor(nodeAt(file, start), ts.isCallExpression);
  const isInPlace = call?.getStart() === start && call.end === end;
  return isInPlace && ts.isPropertyAccessExpression(call.expression) ? call.expression : undefined;
}

/** Through the symbol: asking for the expression's type would analyse the flow of all the code before it. */
function staticSideOf(project: Project, name: ts.Expression): ts.Type | undefined {
  const symbol = originAt(project, name);
  return symbol && symbol.flags & ts.SymbolFlags.Class ? project.checker.getTypeOfSymbol(symbol) : undefined;
}

function parameterTextOf(signatures: readonly ts.Signature[]): string {
  return signatures
    .map(({ declaration }) => declaration?.parameters.map((parameter) => parameter.getText()))
    .join("\n");
}

function mirrors(
  project: Project,
  member: ts.Symbol | undefined,
  constructors: readonly ts.Signature[],
): boolean {
  const isOpenMethod = (declaration: ts.Declaration): boolean =>
    ts.isMethodDeclaration(declaration) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  if (!member?.declarations?.every(isOpenMethod)) return false;
  const methods = project.checker.getTypeOfSymbol(member).getCallSignatures();
  return (
    methods.length === constructors.length &&
    methods.every((method, index) => isSameSignature(project, method, constructors[index] as ts.Signature))
  );
}

function isSameSignature(project: Project, method: ts.Signature, constructor: ts.Signature): boolean {
  // Type arguments are inferred from a site's surroundings too, which only a check of them shows.
  if (method.typeParameters || constructor.typeParameters || method.thisParameter) return false;
  return (
    method.getReturnType() === constructor.getReturnType() &&
    method.parameters.length === constructor.parameters.length &&
    method.parameters.every((_, index) => isSameParameter(project, method, constructor, index))
  );
}

function isSameParameter({ checker }: Project, a: ts.Signature, b: ts.Signature, index: number): boolean {
  const [first, second] = [a, b].map(({ parameters }) => parameters[index]?.valueDeclaration);
  if (!first || !second || !ts.isParameter(first) || !ts.isParameter(second)) return false;
  if (checker.isOptionalParameter(first) !== checker.isOptionalParameter(second)) return false;
  if (!first.dotDotDotToken !== !second.dotDotDotToken) return false;
  // A type literal that is written twice makes two types, which mean the same within one class.
  const isWrittenAlike =
    first.parent.parent === second.parent.parent &&
    !!first.type &&
    first.type.getText() === second.type?.getText();
  if (isWrittenAlike && !someDescendant(first.type, ts.isTypeQueryNode)) return true;
  return first.dotDotDotToken
    ? checker.getTypeAtLocation(first) === checker.getTypeAtLocation(second)
    : a.getTypeParameterAtPosition(index) === b.getTypeParameterAtPosition(index);
}

/** `const a = new A(() => a)` is `any`, but the compiler types a call without looking at its arguments. */
function initialisesInCircle({ checker }: Project, site: ts.NewExpression): boolean {
  let value = parenthesized(site);
  while (ts.isAwaitExpression(value.parent)) value = parenthesized(value.parent);
  const { initializer, type } = value.parent as { initializer?: ts.Node; type?: ts.Node };
  if (initializer !== value || type || ts.isPropertyAssignment(value.parent) || !site.arguments?.length)
    return false;
  // The first answer is the initialiser's type; only later ones show that working it out ran in a circle.
  checker.getTypeAtLocation(value.parent);
  return (checker.getTypeAtLocation(value.parent).flags & ts.TypeFlags.Any) !== 0;
}
