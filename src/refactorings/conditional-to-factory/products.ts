// The expression in which the arms of a choice differ, and the statements around it. Syntax only.
import { ts } from "ts-morph";
import { memoized } from "../../engine/memoized";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import { unwrap, walk, wrapped } from "../../engine/syntax/nodes";
import { isConditionalIn } from "../../engine/syntax/operands";
import { blockNamesOf, mentions } from "../../engine/transforms/choices/scopes";
import { valueGivenBy } from "../../engine/transforms/extract-function/fragment";

export interface Product {
  readonly expression: ts.Expression;
  /** What it may evaluate to. Empty for a value that is not constructed on the spot. */
  readonly sites: readonly ts.NewExpression[];
  /** The statements before the one that holds it, which move into the factory. */
  readonly prelude: readonly ts.Statement[];
  /** That statement and those behind it, of which one copy stays. */
  readonly usage: readonly ts.Statement[];
}

/** Each expression of an arm that could be its product, the constructions first. */
export function productsOf(statements: readonly ts.Statement[]): Product[] {
  const products = statements.flatMap((statement, index) => {
    const [prelude, usage] = [statements.slice(0, index), statements.slice(index)];
    const value = valueGivenBy(statement);
    return [...new Set([...constructionsIn(statement), ...(value ? [value] : [])])].flatMap((expression) => {
      const needsPrelude = blockNamesOf(prelude).some((name) => mentionsBeside(usage, expression, name));
      return needsPrelude ? [] : { expression, sites: sitesOf(expression, prelude), prelude, usage };
    });
  });
  const isDirect = ({ expression }: Product): number => Number(sitesOf(expression).length > 0);
  return products.sort((a, b) => isDirect(b) - isDirect(a));
}

/** Whether two arms do the same with their products. */
export function haveSameShape(a: Product, b: Product): boolean {
  // Most products of a long arm differ in this, which spares reading the rest of the arm for each.
  return a.usage.length === b.usage.length && shapeOf(a) === shapeOf(b);
}

const shapeOf = memoized(({ expression, usage }: Product): string => {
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

/** The constructions that are evaluated exactly once whenever the statement runs. */
function constructionsIn(statement: ts.Statement): ts.Expression[] {
  const found: ts.Expression[] = [];
  if (!ts.isExpressionStatement(statement) && !valueGivenBy(statement)) return found;
  walk(statement, (node) => {
    if (ts.isClassLike(node) || isConditionalIn(node, statement)) return false;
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

function mentionsBeside(usage: readonly ts.Statement[], product: ts.Node, name: string): boolean {
  let found = false;
  for (const statement of usage) {
    walk(
      statement,
      (node) => node !== product && !(found ||= ts.isIdentifier(node) && mentions([node], name)),
    );
  }
  return found;
}
