// Switches, ladders and chains of `?:` that only pick values. Syntax only.
import { ts } from "ts-morph";
import { jumpTargetOf } from "../semantics/captures";
import { isAssignment, isWithin, skipParentheses, someDescendant, unwrap, walk } from "../syntax/nodes";
import { type Label, labelsOf } from "./branching/comparisons";
import { isLiteral, looksConstant } from "./branching/constants";
import { type Arm, isLadderStart, type Ladder, laddersFrom } from "./branching/ladders";

/** `return value`, `target += value` or `target(value)`. */
export interface Use {
  readonly statement: ts.Statement;
  readonly target?: ts.Expression;
  /** `return`, an assignment's operator, or `()`. */
  readonly operator: string;
  readonly value: ts.Expression;
}

export interface Row {
  readonly labels: readonly ts.Expression[];
  /** One for each use, or the error of a branch that only throws. */
  readonly values: readonly ts.Expression[];
}

export interface ValueChoice {
  /** Neighbouring statements, or the outermost `?:`. */
  readonly code: readonly [ts.Node, ...ts.Node[]];
  /** Its first read. */
  readonly key: ts.Expression;
  readonly isLoose: boolean;
  readonly rows: readonly Row[];
  /** What every branch does with its values, as the first one does it. Empty for a `?:`. */
  readonly uses: readonly Use[];
  /** The values for any other key, if its branch is like the rest. */
  readonly otherValues?: readonly ts.Expression[];
  /** The statements for any other key. */
  readonly otherCode: readonly ts.Statement[];
}

/** All below a node, in source order. */
export function valueChoicesIn(root: ts.Node): ValueChoice[] {
  const choices: ValueChoice[] = [];
  const isTaken = (node: ts.Node): boolean =>
    choices.some(
      ({ code, rows, otherValues = [], otherCode }) =>
        isWithin(code, node) &&
        !isWithin([...rows.flatMap(({ values }) => values), ...otherValues, ...otherCode], node),
    );
  walk(root, (node) => {
    const choice = (isLadderStart(node) || ts.isConditionalExpression(node)) && valueChoiceFrom(node);
    if (choice && !isTaken(node)) choices.push(choice);
  });
  return choices;
}

/** The one that starts with this switch, `if` or `?:`. */
export function valueChoiceFrom(start: ts.Node): ValueChoice | undefined {
  const choices = ts.isConditionalExpression(start)
    ? [choiceOfChain(start)]
    : isLadderStart(start)
      ? laddersFrom(start).map(choiceOfLadder)
      : [];
  return choices.find((choice) => choice && choice.rows.flatMap(({ labels }) => labels).length > 1);
}

/** Whether the values are literals and named constants, so that the table would hold no code. */
export function picksConstants({ rows }: ValueChoice): boolean {
  return rows.every(({ values }) => values.every((value) => looksConstant(value) && !isThrown(value)));
}

export function isThrown({ parent }: ts.Expression): boolean {
  return ts.isThrowStatement(parent);
}

function choiceOfChain(start: ts.ConditionalExpression): ValueChoice | undefined {
  const labels: Label[] = [];
  const rows: Row[] = [];
  let rest: ts.Expression = start;
  for (let link: ts.Expression = start; ts.isConditionalExpression(link); link = skipParentheses(rest)) {
    const tested = labelsOf(link.condition);
    if (!keyOf([...labels, ...tested])) break;
    labels.push(...tested);
    rows.push({ labels: tested.map(({ value }) => value), values: [link.whenTrue] });
    rest = link.whenFalse;
  }
  const key = keyOf(labels);
  return key && { code: [start], ...key, rows, uses: [], otherValues: [rest], otherCode: [] };
}

/** An `else if` that tests something else is where the code for other keys begins. */
function armsOnOneKey({ statements, arms, tests }: Ladder): readonly Arm[] {
  const cut = arms.findIndex((_, index) => !keyOf(arms.slice(0, index + 1).flatMap(({ labels }) => labels)));
  const link = tests[cut]?.parent;
  const isElse = link && ts.isIfStatement(link) && statements.length === 1 && link !== statements[0];
  const rest = { labels: [], isDefault: true, fallsThrough: false, isRest: false };
  return isElse ? [...arms.slice(0, cut), { ...rest, statements: [link] }] : arms;
}

function choiceOfLadder(ladder: Ladder): ValueChoice | undefined {
  const [first, ...others] = ladder.statements;
  const arms = armsOnOneKey(ladder);
  const fallback = arms.find(({ isDefault }) => isDefault);
  const otherCode = fallback?.statements ?? [];
  const picking = arms.filter((arm) => arm !== fallback && arm.statements.length + otherCode.length > 0);
  const key = keyOf(arms.flatMap(({ labels }) => labels));
  const uses = picking.map(usesIn).find(Boolean);
  if (!first || !key || !uses || arms.some(({ fallsThrough }) => fallsThrough)) return undefined;
  const valuesOf = (arm: Arm): ts.Expression[] | undefined => {
    const [only, another] = arm.statements;
    if (arm !== fallback && only && !another && ts.isThrowStatement(only) && uses.length === 1)
      return [only.expression];
    const inArm = usesIn(arm);
    const isAlike =
      inArm?.length === uses.length &&
      inArm.every(
        ({ operator, target }, at) =>
          operator === uses[at]?.operator && target?.getText() === uses[at].target?.getText(),
      );
    return isAlike ? inArm.map(({ value }) => value) : undefined;
  };
  const otherValues = fallback && valuesOf(fallback);
  const leavesSwitch = (node: ts.Node): boolean => {
    const target = ts.isBreakStatement(node) && jumpTargetOf(node);
    return !!target && (target === first || others.some((other) => other === target));
  };
  if (
    !picking.every(valuesOf) ||
    (fallback?.isRest && !otherValues) ||
    otherCode.some((statement) => someDescendant(statement, leavesSwitch))
  )
    return undefined;
  const rows = arms.flatMap((arm): Row[] => {
    const values = arm.labels.length > 0 && valuesOf(arm);
    return values ? [{ labels: arm.labels.map(({ value }) => value), values }] : [];
  });
  const errors = rows.filter(({ values }) => values.some(isThrown));
  const choice: ValueChoice = { code: [first, ...others], ...key, rows, uses, otherValues, otherCode };
  return errors.length * 2 < rows.length ? choice : undefined;
}

/** What all labels compare with something that may be a constant. */
function keyOf(labels: readonly Label[]): Pick<ValueChoice, "key" | "isLoose"> | undefined {
  const key = labels[0]?.subject;
  if (!key || isLiteral(unwrap(key))) return undefined;
  const fits = ({ subject, value }: Label): boolean =>
    subject?.getText() === key.getText() &&
    (looksConstant(value) || (ts.isSwitchStatement(subject.parent) && /^[\w$.]+$/.test(value.getText())));
  return labels.every(fits) ? { key, isLoose: labels.some(({ isLoose }) => isLoose) } : undefined;
}

/** One use, or plain assignments to several targets. */
function usesIn({ statements }: Arm): Use[] | undefined {
  const uses = statements.flatMap((statement) => useAt(statement) ?? []);
  const targets = new Set(
    uses.flatMap(({ operator, target }) => (operator === "=" ? target?.getText() : [])),
  );
  const fits = uses.length === 1 || (uses.length > 1 && targets.size === uses.length);
  return fits && uses.length === statements.length ? uses : undefined;
}

function useAt(statement: ts.Statement): Use | undefined {
  if (ts.isReturnStatement(statement))
    return statement.expression && { statement, operator: "return", value: statement.expression };
  if (!ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  if (isAssignment(expression)) {
    const operator = expression.operatorToken.getText();
    const isPlain = !/^(\|\||&&|\?\?)/.test(operator) && !ts.isArrayLiteralExpression(expression.left);
    return isPlain ? { statement, target: expression.left, operator, value: expression.right } : undefined;
  }
  if (!ts.isCallExpression(expression) || ts.isOptionalChain(expression) || expression.typeArguments)
    return undefined;
  const [value, another] = expression.arguments;
  return value && !another && !ts.isSpreadElement(value)
    ? { statement, target: expression.expression, operator: "()", value }
    : undefined;
}
