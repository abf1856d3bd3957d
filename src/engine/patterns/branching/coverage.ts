import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { type Arm, exits, type Ladder } from "./ladders";

/** Whether the ladder ends in a switch that has a case for each value that its subject's type allows. */
export function isExhaustive({ checker }: Project, { statements }: Ladder): boolean {
  const last = statements.at(-1);
  if (!last || !ts.isSwitchStatement(last)) return false;
  const cases = last.caseBlock.clauses
    .filter(ts.isCaseClause)
    .map(({ expression }) => checker.getTypeAtLocation(expression));
  const declared = checker.getTypeAtLocation(last.expression);
  const type = checker.getBaseConstraintOfType(declared) ?? declared;
  return (type.isUnion() ? type.types : [type]).every(
    (part) =>
      part.flags & ts.TypeFlags.Unit &&
      cases.some((label) => label.flags & ts.TypeFlags.Unit && checker.isTypeAssignableTo(part, label)),
  );
}

/** Whether an arm throws, or calls what never returns. */
export function neverEnds({ checker }: Project, { statements }: Arm): boolean {
  const last = statements.at(-1);
  const isFatalCall =
    !!last &&
    ts.isExpressionStatement(last) &&
    ts.isCallExpression(last.expression) &&
    (checker.getTypeAtLocation(last.expression).flags & ts.TypeFlags.Never) !== 0;
  return isFatalCall || exits(statements);
}
