// Reads one case of a switch, `if` or `?:`, and the conditions under which a node runs. Syntax only.
import { ts } from "ts-morph";
import { contains } from "../../syntax/nodes";
import { isLogical, labelsOf } from "./comparisons";
import { exits, isLadderStart, siblingsOf } from "./ladders";

/** The code that runs when a key has one of some values. */
export interface KeyedCase {
  readonly key: ts.Expression;
  readonly values: readonly [ts.Expression, ...ts.Expression[]];
  /** Statements, or the branch of a `?:`. */
  readonly code: readonly ts.Node[];
  readonly isLoose: boolean;
  /** Whether the condition names the values that do not get there: `if (kind !== "a") return;` guards the code. */
  readonly isNegated: boolean;
}

/** A condition that has been evaluated, with its outcome, whenever a node runs. */
export interface Guard {
  readonly condition: ts.Expression;
  readonly holds: boolean;
}

/** Reads a `case` clause, an `if` or a `?:`. */
export function keyedCaseAt(node: ts.Node): KeyedCase | undefined {
  if (ts.isCaseClause(node)) {
    const { clauses, parent } = node.parent;
    const code = clauses
      .slice(clauses.indexOf(node))
      .find(({ statements }) => statements.length > 0)?.statements;
    return (
      code && { key: parent.expression, values: [node.expression], code, isLoose: false, isNegated: false }
    );
  }
  if (ts.isConditionalExpression(node))
    return caseOf(node.condition, [node.whenTrue], false) ?? caseOf(node.condition, [node.whenFalse], true);
  if (!ts.isIfStatement(node)) return undefined;
  const { expression, thenStatement, elseStatement } = node;
  const below = exits([thenStatement]) ? siblingsOf(node).filter(({ pos }) => pos >= node.end) : [];
  return (
    caseOf(expression, [thenStatement], false) ??
    caseOf(expression, elseStatement ? [elseStatement] : below, true)
  );
}

/**
 * What must have held for a node to run, from the start of `within` on, outermost first: the conditions around it,
 * the operands before it, and the early exits above it. A key such as `job.kind` may be read only under these.
 */
export function guardsOf(node: ts.Node, within: ts.Node): Guard[] {
  const guards: Guard[] = [];
  for (let part = node; part !== within && part.parent; part = part.parent) {
    const { parent } = part;
    if (ts.isIfStatement(parent) && part !== parent.expression)
      guards.unshift({ condition: parent.expression, holds: part === parent.thenStatement });
    else if (ts.isConditionalExpression(parent) && part !== parent.condition)
      guards.unshift({ condition: parent.condition, holds: part === parent.whenTrue });
    else if (isLogical(parent) && part === parent.right)
      guards.unshift({ condition: parent.left, holds: parent.operatorToken.getText() === "&&" });
    else if (ts.isStatement(part))
      guards.unshift(
        ...siblingsOf(part)
          .filter(ts.isIfStatement)
          .filter((above) => above.end <= part.pos && exits([above.thenStatement]))
          .map(({ expression }) => ({ condition: expression, holds: false })),
      );
  }
  return guards;
}

function caseOf(
  condition: ts.Expression,
  code: readonly ts.Node[],
  isNegated: boolean,
): KeyedCase | undefined {
  const [first, ...others] = labelsOf(condition, isNegated);
  const key = first?.subject;
  if (!key || code.length === 0 || others.some(({ subject }) => subject?.getText() !== key.getText()))
    return undefined;
  const isLoose = [first, ...others].some((label) => label.isLoose);
  return { key, values: [first.value, ...others.map(({ value }) => value)], code, isLoose, isNegated };
}

/** The `if` or `?:` whose condition holds a test, or the switch that it is. */
export function choiceAround({ node }: { readonly node: ts.Node }): ts.Node | undefined {
  if (ts.isSwitchStatement(node)) return node;
  const found = ts.findAncestor(
    node.parent,
    (above) => ts.isStatement(above) || ts.isConditionalExpression(above),
  );
  const condition =
    found && (ts.isConditionalExpression(found) ? found.condition : isLadderStart(found) && found.expression);
  return condition && contains(condition, node) ? found : undefined;
}

/** Whether a test only turns values away, where a run of early returns on one key would choose among them. */
export function isGuardClause(test: { readonly node: ts.Node }, all: readonly (typeof test)[]): boolean {
  const guard = choiceAround(test);
  if (!guard || !ts.isIfStatement(guard) || guard.elseStatement || !exits([guard.thenStatement]))
    return false;
  if (ts.isIfStatement(guard.parent) && guard.parent.elseStatement === guard) return false;
  const { thenStatement: exit } = guard;
  const [first, second] = ts.isBlock(exit) ? exit.statements : [exit];
  const isBare = !!first && !second && (!ts.isReturnStatement(first) || !first.expression);
  const siblings = siblingsOf(guard);
  const neighbours = [-1, 1].map((step) => siblings[siblings.indexOf(guard) + step]);
  const goesOnChoosing = (next: ts.Node | undefined): boolean =>
    all.some((other) => {
      const choice = choiceAround(other);
      return (
        !!next && !!choice && (next === choice || (ts.isReturnStatement(next) && contains(next, choice)))
      );
    });
  return isBare || !neighbours.some(goesOnChoosing);
}
