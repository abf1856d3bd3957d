// A factory that returns one object twice has to return one decorator twice.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { accessibilityOf, isVisibleOutside } from "../../engine/semantics/access";
import { possibleCallees } from "../../engine/semantics/callees";
import { observersOf } from "../../engine/semantics/observers";
import { qualified, referencesTo, referencesToMember } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { isOnlyTested } from "../../engine/semantics/value-flow";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  isAssignment,
  isConst,
  statementOf,
  unwrap,
} from "../../engine/syntax/nodes";

export type Holder = ts.VariableDeclaration | ts.PropertyDeclaration;

/** Whether nobody else has the object, so that it cannot be returned twice. */
export function isFresh(project: Project, value: ts.Expression, seen: readonly FunctionNode[] = []): boolean {
  const inner = unwrap(value);
  if (ts.isAwaitExpression(inner)) return isFresh(project, inner.expression, seen);
  if (ts.isConditionalExpression(inner))
    return isFresh(project, inner.whenTrue, seen) && isFresh(project, inner.whenFalse, seen);
  if (ts.isCallExpression(inner)) {
    const makesFresh = (callee: FunctionNode): boolean =>
      !seen.includes(callee) &&
      returnedBy(callee).every((result) => isFresh(project, result, [...seen, callee]));
    return possibleCallees(project, inner.expression)?.every(makesFresh) ?? false;
  }
  if (!ts.isIdentifier(inner)) return ts.isNewExpression(inner) || ts.isObjectLiteralExpression(inner);
  const variable = declarationAt(project, inner);
  if (!variable || !ts.isVariableDeclaration(variable) || !isConst(variable) || !variable.initializer)
    return false;
  const staysInside = referencesTo(project, variable).every(
    (use) => use === inner || ts.isPropertyAccessExpression(use.parent),
  );
  return (
    enclosingFunction(variable) === enclosingFunction(value) &&
    staysInside &&
    isFresh(project, variable.initializer, seen)
  );
}

export function returnedBy(factory: FunctionNode): ts.Expression[] {
  const { body } = factory;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return descendants(body, ts.isReturnStatement).flatMap(
    (exit) => (enclosingFunction(exit) === factory && exit.expression) || [],
  );
}

/** The variable or field that a returned value is read from, or cached in. */
export function holderOf(project: Project, value: ts.Expression): Holder | undefined {
  const inner = unwrap(value);
  const holder = declarationAt(project, isAssignment(inner) ? inner.left : inner);
  return holder && (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder))
    ? holder
    : undefined;
}

/**
 * The objects that are put into a holder, if it can hold their decorators instead: they are new, and it serves only
 * to hand them out as the given results.
 */
export function objectsKeptFor(
  project: Project,
  holder: Holder,
  results: readonly ts.Expression[],
): ts.Expression[] | undefined {
  const isField = ts.isPropertyDeclaration(holder);
  const isHidden = isField ? accessibilityOf(holder) === "private" : !isVisibleOutside(project, holder);
  const isResult = (use: ts.Node): boolean => results.some((result) => unwrap(result) === use);
  const isPresenceTest = (use: ts.Node): boolean =>
    isOnlyTested(use) && !ts.isTemplateSpan(use.parent) && !observersOf(project, [use]).length;
  const uses = (isField ? referencesToMember : referencesTo)(project, holder).map(qualified);
  const stored = holder.initializer ? [holder.initializer] : [];
  for (const use of uses) {
    const { parent } = use;
    const isStore = isAssignment(parent) && parent.left === use;
    if (isStore && (isResult(parent) || ts.isExpressionStatement(parent.parent))) stored.push(parent.right);
    else if (isStore || !(isResult(use) || isPresenceTest(use))) return undefined;
  }
  const objects = stored.filter((value) => !/^(null|undefined)$/.test(value.getText()));
  const isNewObject = (value: ts.Expression): boolean =>
    isFresh(project, value) && !project.checker.getTypeAtLocation(value).getProperty("then");
  return isHidden && objects.length > 0 && objects.every(isNewObject) ? objects : undefined;
}

/** Whether a result names a constant of its own module that always holds an object. */
export function isSharedConstant(
  { checker }: Project,
  holder: Holder,
  result: ts.Expression,
): holder is ts.VariableDeclaration & { readonly initializer: ts.Expression } {
  const type = checker.getTypeAtLocation(holder);
  return (
    ts.isIdentifier(result) &&
    isConst(holder) &&
    !!holder.initializer &&
    statementOf(holder).parent === result.getSourceFile() &&
    type === type.getNonNullableType() &&
    !type.getProperty("then")
  );
}
