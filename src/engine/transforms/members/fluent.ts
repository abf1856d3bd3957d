import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { possibleCallees } from "../../semantics/callees";
import { capturesOf } from "../../semantics/captures";
import { type FunctionNode, isThis, unwrap } from "../../syntax/nodes";

/** Whether a method returns `this` on every way out, itself or through other such methods. */
export function returnsItsObject(
  project: Project,
  method: FunctionNode,
  seen: readonly FunctionNode[] = [],
): boolean {
  const { body } = method;
  if (!body || seen.includes(method)) return false;
  const isOwnObject = (value: ts.Expression | undefined): boolean => {
    const inner = value && unwrap(value);
    if (!inner || !ts.isCallExpression(inner)) return !!inner && isThis(inner);
    const { expression: callee } = inner;
    return (
      ts.isPropertyAccessExpression(callee) &&
      isOwnObject(callee.expression) &&
      !!possibleCallees(project, callee)?.every((other) =>
        returnsItsObject(project, other, [...seen, method]),
      )
    );
  };
  if (!ts.isBlock(body)) return isOwnObject(body);
  const { returns } = capturesOf(project, [body]);
  const last = body.statements.at(-1);
  const ends = !!last && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
  return ends && returns.every(({ expression }) => isOwnObject(expression));
}
