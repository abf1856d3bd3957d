// Reads chains of `else if`, switches and runs of early returns as one kind of thing. Syntax only.
import { ts } from "ts-morph";
import { jumpTargetOf } from "../../semantics/captures";
import { isFunctionNode, isWritten, someDescendant } from "../../syntax/nodes";
import { areExclusive, type Label, labelsOf } from "./comparisons";

export interface Arm {
  /** Any one of them selects it. */
  readonly labels: readonly Label[];
  readonly isDefault: boolean;
  /** Without the braces around them, and without `jump`. */
  readonly statements: readonly ts.Statement[];
  /** A closing `break`, `continue` or bare `return` that only leads to the end of the ladder. */
  readonly jump?: ts.Statement;
  /** Whether it runs on into the next case. */
  readonly fallsThrough: boolean;
  /** Whether it is the code behind a run of early returns. */
  readonly isRest: boolean;
}

export interface Ladder {
  readonly statements: readonly ts.Statement[];
  readonly arms: readonly Arm[];
  /** What it evaluates to select an arm. */
  readonly tests: readonly ts.Expression[];
}

export type LadderStart = ts.IfStatement | ts.SwitchStatement;

export function isLadderStart(node: ts.Node): node is LadderStart {
  return ts.isIfStatement(node) || ts.isSwitchStatement(node);
}

/** Whether there are values for which no arm runs. */
export function lacksDefault({ arms }: Ladder): boolean {
  return !arms.some(({ isDefault }) => isDefault);
}

/** Each way to read a ladder from this statement on, the longest first. `siblings` are the statements around it. */
export function laddersFrom(start: LadderStart, siblings = siblingsOf(start)): Ladder[] {
  const following = siblings.slice(siblings.indexOf(start) + 1);
  const run = [start];
  const ladders = [ladderOf(run, [])];
  for (const next of following) {
    const last = ladders[0];
    if (!last || !lacksDefault(last)) break;
    const leaves = last.arms.every((arm) => arm.fallsThrough || leavesOrReturns(arm));
    const rest = following.slice(run.length - 1).filter((statement) => !ts.isFunctionDeclaration(statement));
    if (isLadderStart(next) && (leaves || isExclusive(ladderOf([...run, next], [])))) {
      run.push(next);
      ladders.unshift(ladderOf(run, []));
    } else {
      if (
        leaves &&
        rest[0] === next &&
        rest.every((statement, index) => following[run.length - 1 + index] === statement)
      )
        ladders.unshift(ladderOf(run, rest));
      break;
    }
  }
  return ladders;
}

export function siblingsOf(statement: ts.Statement): readonly ts.Statement[] {
  return (statement.parent as Partial<ts.Block>).statements ?? [statement];
}

/** Whether the statements cannot reach their end. */
export function exits(statements: readonly ts.Statement[]): boolean {
  const last = statements.at(-1);
  if (!last) return false;
  if (ts.isBlock(last)) return exits(last.statements);
  if (ts.isIfStatement(last))
    return !!last.elseStatement && exits([last.thenStatement]) && exits([last.elseStatement]);
  if (ts.isTryStatement(last))
    return exits([last.tryBlock]) && (!last.catchClause || exits([last.catchClause.block]));
  if (ts.isSwitchStatement(last)) {
    const { clauses } = last.caseBlock;
    const breaksOut = someDescendant(
      last,
      (node) => ts.isBreakStatement(node) && jumpTargetOf(node) === last,
    );
    return !breaksOut && clauses.some(ts.isDefaultClause) && exits(clauses.at(-1)?.statements ?? []);
  }
  return ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last);
}

/** The function or loop whose body ends when the statement does. */
export function endedBy(statement: ts.Node): ts.Node | undefined {
  const { parent } = statement;
  if (isFunctionNode(parent) || ts.isIterationStatement(parent, false)) return parent;
  const isLast =
    ts.isIfStatement(parent) ||
    (ts.isBlock(parent) &&
      parent.statements.findLast((other) => !ts.isFunctionDeclaration(other)) === statement);
  return isLast ? endedBy(parent) : undefined;
}

/** Plain ifs in a row act as a ladder if at most one can hold. */
function isExclusive({ arms, statements }: Ladder): boolean {
  const labels = arms.flatMap((arm) => arm.labels);
  const subject = labels[0]?.subject?.getText() ?? "";
  const changesSubject = (node: ts.Node): boolean =>
    ts.isExpression(node) && subject.startsWith(node.getText()) && isWritten(node);
  return (
    statements.every(ts.isIfStatement) &&
    arms.every(({ isDefault }) => !isDefault) &&
    areExclusive(labels) &&
    /^[\w$.#]+$/.test(subject) &&
    !statements.some((statement) => someDescendant(statement, changesSubject))
  );
}

function leavesOrReturns({ statements, jump }: Arm): boolean {
  return exits(statements) || (jump !== undefined && !ts.isBreakStatement(jump));
}

function ladderOf(run: readonly LadderStart[], rest: readonly ts.Statement[]): Ladder {
  const statements = [...run, ...rest];
  const ended = endedBy(statements.at(-1) as ts.Statement);
  const arms: Arm[] = [];
  const tests: ts.Expression[] = [];
  const add = (
    labels: Label[],
    isDefault: boolean,
    body: readonly ts.Statement[],
    owner?: LadderStart,
  ): void => {
    const inArm = flattened(body);
    const last = inArm.at(-1);
    const target = last && ts.isBreakOrContinueStatement(last) ? jumpTargetOf(last) : undefined;
    const isJump =
      !!last &&
      ((ts.isBreakStatement(last) && target === owner) ||
        (ts.isContinueStatement(last) && target === ended) ||
        (ts.isReturnStatement(last) && !last.expression && !!ended && isFunctionNode(ended)));
    const isInner =
      !!owner && ts.isSwitchStatement(owner) && owner.caseBlock.clauses.at(-1)?.statements !== body;
    if (labels.length === 0 && inArm.length === 1 && isJump && ts.isBreakStatement(last)) return;
    arms.push({
      labels,
      isDefault,
      statements: isJump ? flattened(inArm.slice(0, -1)) : inArm,
      jump: isJump ? last : undefined,
      fallsThrough: isInner && !exits(inArm),
      isRest: !owner,
    });
  };
  for (const statement of run) {
    if (ts.isSwitchStatement(statement)) {
      const subject = statement.expression;
      tests.push(subject);
      let [labels, isDefault] = [[] as Label[], false];
      for (const clause of statement.caseBlock.clauses) {
        if (ts.isCaseClause(clause)) {
          tests.push(clause.expression);
          labels.push({ subject, value: clause.expression });
        } else isDefault = true;
        if (clause.statements.length === 0 && clause !== statement.caseBlock.clauses.at(-1)) continue;
        add(labels, isDefault, clause.statements, statement);
        [labels, isDefault] = [[], false];
      }
      continue;
    }
    let link: ts.Statement | undefined = statement;
    for (; link && ts.isIfStatement(link); link = link.elseStatement) {
      tests.push(link.expression);
      add(labelsOf(link.expression), false, [link.thenStatement], statement);
    }
    if (link) add([], true, [link], statement);
  }
  if (rest.length > 0) add([], true, rest);
  return { statements, arms, tests };
}

function flattened(statements: readonly ts.Statement[]): readonly ts.Statement[] {
  const [only, another] = statements;
  return only && !another && ts.isBlock(only) ? flattened(only.statements) : statements;
}
