// Reads a condition as comparisons of a key with constants. Syntax only.
import { ts } from "ts-morph";
import { unwrap, wrapped } from "../../syntax/nodes";
import { isLiteral, looksConstant, spellingOf } from "./constants";

/** `key === a`, `a != key` or `[a, b].includes(key)`. */
export interface Comparison {
  readonly key: ts.Expression;
  /** It holds if the key equals any of them. They need not be constants. */
  readonly values: readonly ts.Expression[];
  readonly isNegated: boolean;
  /** `==` or `!=`, which also match values of other types. */
  readonly isLoose: boolean;
}

/** `subject === value`, or a condition of its own where there is no subject. */
export interface Label {
  readonly subject?: ts.Expression;
  readonly value: ts.Expression;
  readonly isLoose?: boolean;
}

export function comparisonAt(node: ts.Node): Comparison | undefined {
  if (ts.isCallExpression(node)) return membershipAt(node);
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = node.operatorToken.getText();
  if (!/^[=!]==?$/.test(operator)) return undefined;
  const { left, right } = node;
  const [key, value] = looksConstant(left) && !looksConstant(right) ? [right, left] : [left, right];
  return { key, values: [value], isNegated: operator.startsWith("!"), isLoose: operator.length === 2 };
}

/** The alternatives of a condition: it holds if any of them does. `isNegated` asks for those of its opposite. */
export function labelsOf(condition: ts.Expression, isNegated = false): Label[] {
  if (ts.isParenthesizedExpression(condition)) return labelsOf(condition.expression, isNegated);
  const either = isNegated ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
  if (ts.isBinaryExpression(condition) && condition.operatorToken.kind === either)
    return [...labelsOf(condition.left, isNegated), ...labelsOf(condition.right, isNegated)];
  if (isNot(condition)) {
    const labels = labelsOf(condition.operand, !isNegated);
    if (labels.every(({ subject }) => subject)) return labels;
  }
  const comparison = comparisonAt(condition);
  if (comparison?.isNegated !== isNegated) return [{ value: condition }];
  return comparison.values.map((value) => ({ subject: comparison.key, value, isLoose: comparison.isLoose }));
}

/** Whether all labels compare one subject with different constants, so that their order does not matter. */
export function areExclusive(labels: readonly Label[]): boolean {
  const spellings = labels.map(({ value }) => spellingOf(value));
  // Two bare names, or a name and a literal, may well stand for one value.
  const holders = labels.map(({ value }) => {
    const node = unwrap(value);
    return ts.isPropertyAccessExpression(node) ? node.expression.getText() : isLiteral(node) ? "" : node;
  });
  return (
    labels.every(
      ({ subject, value, isLoose }) =>
        subject && subject.getText() === labels[0]?.subject?.getText() && !isLoose && looksConstant(value),
    ) &&
    new Set(holders.filter((_, index) => !isNullish(spellings[index]))).size <= 1 &&
    new Set(spellings).size === spellings.length
  );
}

export function isNullish(spelling: string | undefined): boolean {
  return spelling === "null" || spelling === "undefined";
}

export function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

function membershipAt({ expression: callee, arguments: given }: ts.CallExpression): Comparison | undefined {
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "includes") return undefined;
  const list = unwrap(callee.expression);
  const [key, another] = given;
  const isList = ts.isArrayLiteralExpression(list) && list.elements.length > 0;
  return isList && key && !another && !list.elements.some(ts.isSpreadElement)
    ? { key, values: list.elements, isNegated: false, isLoose: false }
    : undefined;
}

/** Whether only the truth of the expression counts, or it decides an `&&` or `||`. */
export function isCondition(expression: ts.Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return parent.expression === node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.ExclamationToken && isCondition(parent);
  return isLogical(parent) && (parent.left === node || isCondition(parent));
}

export function isLogical(node: ts.Node): node is ts.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    [ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken].includes(node.operatorToken.kind)
  );
}
