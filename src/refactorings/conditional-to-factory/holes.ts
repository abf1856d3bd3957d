// A hole is the expression in which the arms of a choice differ. Syntax only.
import { ts } from "ts-morph";
import { memoized } from "../../engine/memoized";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import { isAssignment, unwrap, walk, wrapped } from "../../engine/syntax/nodes";
import { blockNamesOf, mentions } from "../../engine/transforms/choices/scopes";

export interface Hole {
  readonly expression: ts.Expression;
  /** What it may evaluate to. Empty for a value that is not constructed on the insertion point. */
  readonly sites: readonly ts.NewExpression[];
  /** The statements before the one that holds it, which move into the factory. */
  readonly prelude: readonly ts.Statement[];
  /** That statement and those behind it, of which one copy stays. */
  readonly usage: readonly ts.Statement[];
}

/** Each expression of an arm that could be its hole, the constructions first. */
export function holesOf(statements: readonly ts.Statement[]): Hole[] {
  const holes = statements.flatMap((statement, index) => {
    const [prelude, usage] = [statements.slice(0, index), statements.slice(index)];
    const value = valueOf(statement);
    return [...new Set([...constructionsIn(statement), ...(value ? [value] : [])])].flatMap((expression) => {
      const needsPrelude = blockNamesOf(prelude).some((name) => mentionsBeside(usage, expression, name));
      return needsPrelude ? [] : { expression, sites: sitesOf(expression, prelude), prelude, usage };
    });
  });
  const isDirect = ({ expression }: Hole): number => Number(sitesOf(expression).length > 0);
  return holes.sort((a, b) => isDirect(b) - isDirect(a));
}

/** Whether two arms do the same with their holes. */
export function haveSameShape(a: Hole, b: Hole): boolean {
  // Most holes of a long arm differ in this, which spares reading the rest of the arm for each.
  return a.usage.length === b.usage.length && shapeOf(a) === shapeOf(b);
}

const shapeOf = memoized(({ expression, usage }: Hole): string => {
  const standIn = (node: ts.Node): string | undefined => (node === expression ? "•" : undefined);
  return new Fingerprinter(usage, standIn).of(usage);
});

/** The constructions among the values of an expression, through ternaries and the variables of `prelude`. */
export function sitesOf(
  expression: ts.Expression,
  prelude: readonly ts.Statement[] = [],
): ts.NewExpression[] {
  const value = unwrap(expression);
  if (ts.isNewExpression(value)) return [value];
  if (ts.isConditionalExpression(value))
    return [...sitesOf(value.whenTrue, prelude), ...sitesOf(value.whenFalse, prelude)];
  const initializer = prelude
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find(({ name }) => ts.isIdentifier(value) && name.getText() === value.text)?.initializer;
  return initializer ? sitesOf(initializer) : [];
}

export function classCount(sites: readonly ts.NewExpression[]): number {
  return new Set(sites.map(({ expression }) => expression.getText())).size;
}

/** Whether the code constructs anything but the errors that it throws. */
export function constructs(code: readonly ts.Node[]): boolean {
  let found = false;
  for (const part of code) {
    walk(part, (node) => !ts.isThrowStatement(node) && !(found ||= ts.isNewExpression(node)));
  }
  return found;
}

/** What a statement returns, assigns, or gives its one variable. */
export function valueOf(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isReturnStatement(statement)) return statement.expression;
  if (ts.isVariableStatement(statement)) {
    const { declarations } = statement.declarationList;
    return declarations.length === 1 ? declarations[0]?.initializer : undefined;
  }
  return assignmentOf(statement)?.right;
}

export function assignmentOf(statement: ts.Statement): ts.BinaryExpression | undefined {
  const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return expression && isAssignment(expression) && expression.operatorToken.kind === ts.SyntaxKind.EqualsToken
    ? expression
    : undefined;
}

/** The constructions that are evaluated exactly once whenever the statement runs. */
function constructionsIn(statement: ts.Statement): ts.Expression[] {
  const found: ts.Expression[] = [];
  if (!ts.isExpressionStatement(statement) && !valueOf(statement)) return found;
  walk(statement, (node) => {
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || isSkippable(node)) return false;
    const isConstruction =
      ts.isNewExpression(node) || (ts.isConditionalExpression(node) && sitesOf(node).length > 0);
    if (isConstruction) found.push(outermost(node));
    return true;
  });
  return found;
}

/** With a cast around it, but without parentheses that the code around it needs. */
function outermost(node: ts.Expression): ts.Expression {
  let outer = wrapped(node) as ts.Expression;
  while (ts.isParenthesizedExpression(outer)) outer = outer.expression;
  return outer;
}

function isSkippable(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent))
    return parent.right === node && /^(&&|\|\||\?\?)=?$/.test(parent.operatorToken.getText());
  if (ts.isBindingElement(parent)) return true;
  return ts.isOptionalChain(parent) && parent.expression !== node;
}

function mentionsBeside(usage: readonly ts.Statement[], hole: ts.Node, name: string): boolean {
  let found = false;
  for (const statement of usage) {
    walk(statement, (node) => node !== hole && !(found ||= ts.isIdentifier(node) && mentions([node], name)));
  }
  return found;
}
