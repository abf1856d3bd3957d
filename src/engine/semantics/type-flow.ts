import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { parenthesized, someDescendant } from "../syntax/nodes";
import { accessibilityOf } from "./access";
import { callAt } from "./callees";
import { publishingEntryOf } from "./publication";
import { markupUseAt, templateUseOf, whereUsed } from "./unseen-uses";
import { functionReturning, passesThrough, readsOf } from "./value-flow";

/**
 * Why an expression's users could not do with the wider type, as a sentence. It follows the value through
 * variables, fields and results whose types are inferred. What it cannot follow is left to verification.
 */
export function needForOwnType(project: Project, expression: ts.Node, wider: ts.Type): string | undefined {
  const pending = new Set([expression]);
  for (const value of pending) {
    const node = parenthesized(value);
    const need = needAt(project, node, wider);
    if (need) return need;
    const holder = inferredHolderOf(node);
    const inTemplate = holder ? templateUseOf(project, holder) : markupUseAt(project, node);
    if (inTemplate) return `A template uses it (${whereUsed(project, inTemplate)}).`;
    if (holder && isPublished(project, holder))
      return `It gives \`${holder.name?.getText()}\` its type, which the package publishes.`;
    if (holder) for (const next of valuesOf(project, holder)) pending.add(next);
    else if (passesThrough(node) || ts.isSatisfiesExpression(node.parent)) pending.add(node.parent);
  }
  return undefined;
}

function needAt(project: Project, node: ts.Node, wider: ts.Type): string | undefined {
  const { checker } = project;
  const { parent } = node;
  const show = (type: ts.Type): string => `\`${checker.typeToString(type)}\``;
  const missing = membersUsedOn(node).find(
    (name) => !checker.getApparentType(wider).getProperty(name) && !(name in Object.prototype),
  );
  if (missing)
    return `It needs \`${missing}\` (${project.where(parent)}), which ${show(wider)} does not have.`;
  if (!ts.isExpression(node) || isGeneric(wider) || ts.isAssertionExpression(parent)) return undefined;
  const expected = checker.getContextualType(node);
  const isInferredFromIt = ts.isCallOrNewExpression(parent) && infersFrom(project, parent, node);
  const isChecked = !ts.isBinaryExpression(parent) || parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const isPattern = ts.isVariableDeclaration(parent) && !parent.type;
  if (!expected || isInferredFromIt || !isChecked || isPattern || ts.isArrayLiteralExpression(parent))
    return undefined;
  const fits = (type: ts.Type): boolean => checker.isTypeAssignableTo(type, expected);
  return fits(checker.getTypeAtLocation(node)) && !fits(wider)
    ? `It is used as ${show(expected)} (${project.where(node)}).`
    : undefined;
}

/** Nothing is inferred through an indexed type, as in `Parameters<Events[Name]>`. */
function infersFrom(
  { checker }: Project,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration?.typeParameters) return false;
  const parameter =
    declaration.parameters[call.arguments?.indexOf(argument) ?? 0] ?? declaration.parameters.at(-1);
  return !parameter || !someDescendant(parameter, ts.isIndexedAccessTypeNode);
}

/** A generic type stands for all its instances, so assignability says nothing. */
function isGeneric(type: ts.Type): boolean {
  return ((type as ts.InterfaceType).typeParameters?.length ?? 0) > 0;
}

function membersUsedOn(node: ts.Node): string[] {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.expression === node) return [parent.name.text];
  if (!ts.isVariableDeclaration(parent) || parent.type || !ts.isObjectBindingPattern(parent.name)) return [];
  return parent.name.elements
    .filter((element) => !element.dotDotDotToken)
    .map((element) => (element.propertyName ?? element.name).getText());
}

function inferredHolderOf(node: ts.Node): ts.NamedDeclaration | undefined {
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent)) {
    return parent.type || !ts.isMemberName(parent.name) ? undefined : parent;
  }
  const returning = functionReturning(node);
  if (!returning || returning.type) return undefined;
  if (ts.isFunctionDeclaration(returning) || ts.isMethodDeclaration(returning)) return returning;
  return ts.isVariableDeclaration(returning.parent) && !returning.parent.type ? returning.parent : undefined;
}

function valuesOf(project: Project, holder: ts.NamedDeclaration): ts.Node[] {
  const { initializer } = holder as ts.VariableDeclaration;
  const reads = readsOf(project, holder).filter(ts.isExpression);
  return ts.isFunctionLike(initializer ?? holder) ? reads.flatMap((read) => callAt(read) ?? []) : reads;
}

function isPublished(project: Project, holder: ts.NamedDeclaration): boolean {
  const isHidden = accessibilityOf(holder) === "private";
  return (
    !isHidden &&
    publishingEntryOf(project, ts.isClassLike(holder.parent) ? holder.parent : holder) !== undefined
  );
}

/** What a function's `return` gives: for an `async` one, what its promise holds. */
export function returnedTypeOf({ checker }: Project, owner: ts.SignatureDeclaration): ts.Type {
  const type = checker.getSignatureFromDeclaration(owner)?.getReturnType() ?? checker.getVoidType();
  return ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Async
    ? (checker.getAwaitedType(type) ?? type)
    : type;
}
