import ts from "typescript";
import { descendants } from "../syntax";

export type FunctionNode = ts.MethodDeclaration | ts.GetAccessorDeclaration | ts.FunctionDeclaration;

export function isNamedFunction(node: ts.Node): node is FunctionNode {
  return (
    (ts.isMethodDeclaration(node) || ts.isGetAccessor(node) || ts.isFunctionDeclaration(node)) &&
    !!node.body &&
    !!node.name
  );
}

export function functionsAmong(nodes: readonly ts.Node[]): FunctionNode[] {
  return nodes.filter(isNamedFunction);
}

/** What a function switches on or compares with a string or an enum member, once for each such value. */
export function comparedIn(owner: FunctionNode): ts.Expression[] {
  const isConstant = (node: ts.Expression): boolean =>
    ts.isStringLiteral(node) || /^[A-Z]\w*\.\w+$/.test(node.getText());
  const cases = descendants(owner, ts.isCaseClause)
    .filter(({ expression }) => isConstant(expression))
    .map(({ parent }) => parent.parent.expression);
  const comparisons = descendants(owner, ts.isBinaryExpression)
    .filter(({ operatorToken, right }) => /^[=!]==?$/.test(operatorToken.getText()) && isConstant(right))
    .map(({ left }) => left);
  return [...cases, ...comparisons].filter((node) => /^[\w.#]+$/.test(node.getText()));
}
