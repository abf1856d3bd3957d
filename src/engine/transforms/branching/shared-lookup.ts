import { ts } from "ts-morph";
import { siblingsOf } from "../../patterns/branching/ladders";
import { isSamePath } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { contains, isWithin, statementOf } from "../../syntax/nodes";
import type { Operation } from "./case-body";
import { isKeyGuarded } from "./key";

/** The operations in runs that one lookup serves, ahead of the first, as the key stays the same among them. */
export function groupedByLookup(
  project: Project,
  operations: readonly Operation[],
): [Operation, ...Operation[]][] {
  const groups: [Operation, ...Operation[]][] = [];
  for (const operation of operations) {
    const group = groups.at(-1);
    if (group && isServedBy(project, group[0], operation)) group.push(operation);
    else groups.push([operation]);
  }
  return groups;
}

/** The statement above which an operation's lookup can stand, if that runs whenever the statement does. */
export function leadingStatementOf({ region }: Operation): ts.Statement | undefined {
  const [first] = region.run;
  const statement = first && statementOf(first);
  return statement &&
    ts.isBlock(statement.parent) &&
    (first === statement ||
      (region.isGuard && ts.isIfStatement(statement) && contains(statement.expression, first)))
    ? statement
    : undefined;
}

function isServedBy(project: Project, first: Operation, later: Operation): boolean {
  const { subject } = first;
  const start = leadingStatementOf(first);
  const [next] = later.region.run;
  if (!start || !next || !isSamePath(subject, later.subject) || isKeyGuarded(project, first)) return false;
  const between = siblingsOf(start).filter(({ pos }) => start.pos <= pos && pos < next.getStart());
  const isSameFunction = later.region.fragment.owner === first.region.fragment.owner;
  return (
    isWithin(between, next) &&
    (subject.isStable ||
      (isSameFunction && !between.some((other) => other !== next && subject.mayChangeIn(other))))
  );
}
