import ts from "typescript";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** `return`, or the target of an assignment, if that is all that the clause does. */
function receiverIn({ statements }: ts.CaseClause): string | undefined {
  const [only, another] = statements
    .flatMap((statement) => (ts.isBlock(statement) ? statement.statements : statement))
    .filter((statement) => !ts.isBreakStatement(statement));
  if (!only || another) return undefined;
  if (ts.isReturnStatement(only)) return only.expression && "return";
  const step = ts.isExpressionStatement(only) ? only.expression : only;
  return ts.isBinaryExpression(step) && step.operatorToken.getText() === "="
    ? step.left.getText()
    : undefined;
}

/** Switches with two or more cases, of which each only returns a value or assigns one to the same target. */
function valueOnlySwitches(sources: readonly ts.SourceFile[]): Target[] {
  return sources
    .flatMap((source) => descendants(source, ts.isSwitchStatement))
    .filter(({ expression, caseBlock }) => {
      const receivers = caseBlock.clauses
        .filter(ts.isCaseClause)
        .filter(({ statements }) => statements.length > 0)
        .map(receiverIn);
      const isOnValue = expression.kind !== ts.SyntaxKind.TrueKeyword;
      return isOnValue && receivers.length > 1 && receivers.every((other) => other && other === receivers[0]);
    })
    .map((node) => targetAt(node, node.expression.getText().replace(/\W+/g, " ").trim().slice(0, 30)));
}

export default { find: valueOnlySwitches } satisfies TargetSet;
