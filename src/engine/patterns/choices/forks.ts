// Reads ladders, switches and runs of early returns as one kind of thing. Syntax only.
import { ts } from "ts-morph";
import { jumpTargetOf } from "../../semantics/captures";
import { isFunctionNode, isWritten, someDescendant, unwrap } from "../../syntax/nodes";

/** `subject === value`, or a condition of its own where there is no subject. */
export interface Label {
  readonly subject?: ts.Expression;
  readonly value: ts.Expression;
}

export interface Arm {
  /** Any one of them selects it. */
  readonly labels: readonly Label[];
  readonly isDefault: boolean;
  /** Without the braces around them, and without `jump`. */
  readonly statements: readonly ts.Statement[];
  /** A closing `break`, `continue` or bare `return` that only leads to the end of the fork. */
  readonly jump?: ts.Statement;
  /** Whether it runs on into the next case. */
  readonly fallsThrough: boolean;
  /** Whether it is the code behind a run of early returns. */
  readonly isRest: boolean;
}

export interface Fork {
  readonly statements: readonly ts.Statement[];
  readonly arms: readonly Arm[];
  /** What it evaluates to select an arm. */
  readonly tests: readonly ts.Expression[];
}

export type Branching = ts.IfStatement | ts.SwitchStatement;

export function isBranching(node: ts.Node): node is Branching {
  return ts.isIfStatement(node) || ts.isSwitchStatement(node);
}

/** Whether there are values for which no arm runs. */
export function hasGap({ arms }: Fork): boolean {
  return !arms.some(({ isDefault }) => isDefault);
}

/** Each way to read a fork from this statement on, the longest first. `siblings` are the statements around it. */
export function forksFrom(start: Branching, siblings = siblingsOf(start)): Fork[] {
  const following = siblings.slice(siblings.indexOf(start) + 1);
  const run = [start];
  const forks = [forkOf(run, [])];
  for (const next of following) {
    const last = forks[0];
    if (!last || !hasGap(last)) break;
    const leaves = last.arms.every((arm) => arm.fallsThrough || leavesOrReturns(arm));
    const rest = following.slice(run.length - 1).filter((statement) => !ts.isFunctionDeclaration(statement));
    if (isBranching(next) && (leaves || isExclusive(forkOf([...run, next], [])))) {
      run.push(next);
      forks.unshift(forkOf(run, []));
    } else {
      if (
        leaves &&
        rest[0] === next &&
        rest.every((statement, index) => following[run.length - 1 + index] === statement)
      )
        forks.unshift(forkOf(run, rest));
      break;
    }
  }
  return forks;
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

/** The alternatives of a condition, with each comparison to a constant turned subject first. */
export function labelsOf(condition: ts.Expression): Label[] {
  const test = withoutParentheses(condition);
  if (!ts.isBinaryExpression(test)) return [{ value: test }];
  const { left, right, operatorToken } = test;
  if (operatorToken.kind === ts.SyntaxKind.BarBarToken) return [...labelsOf(left), ...labelsOf(right)];
  if (operatorToken.kind !== ts.SyntaxKind.EqualsEqualsEqualsToken) return [{ value: test }];
  return [
    isConstant(left) && !isConstant(right)
      ? { subject: right, value: left }
      : { subject: left, value: right },
  ];
}

/** Whether all labels compare one subject with different constants, so that their order does not matter. */
export function areExclusive(labels: readonly Label[]): boolean {
  const values = labels.map(({ value }) =>
    ts.isStringLiteralLike(value) ? `"${value.text}` : value.getText(),
  );
  return (
    labels.every(
      ({ subject, value }) =>
        subject && subject.getText() === labels[0]?.subject?.getText() && isConstant(value),
    ) && new Set(values).size === values.length
  );
}

/** A literal, or what looks like the member of an enum. */
function isConstant(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return (
    ts.isStringLiteralLike(node) ||
    /^(-?\d[\d.]*|true|false|null|undefined)$/.test(node.getText()) ||
    (ts.isPropertyAccessExpression(node) && /(^|\.)\p{Lu}\w*\.\w+$/u.test(node.getText()))
  );
}

function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** Plain ifs in a row act as a ladder if at most one can hold. */
function isExclusive({ arms, statements }: Fork): boolean {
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

function forkOf(run: readonly Branching[], rest: readonly ts.Statement[]): Fork {
  const statements = [...run, ...rest];
  const ended = endedBy(statements.at(-1) as ts.Statement);
  const arms: Arm[] = [];
  const tests: ts.Expression[] = [];
  const add = (
    labels: Label[],
    isDefault: boolean,
    body: readonly ts.Statement[],
    owner?: Branching,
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
