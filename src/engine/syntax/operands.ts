import { ts } from "ts-morph";
import type { TextEdit } from "../api";

/** Whether an expression needs no parentheses wherever it stands. */
export function bindsTightly(node: ts.Node): boolean {
  if (ts.isNewExpression(node)) return node.arguments !== undefined;
  const isAmbiguous =
    ts.isObjectLiteralExpression(node) || ts.isFunctionExpression(node) || ts.isClassExpression(node);
  return ts.isLeftHandSideExpression(node) && !isAmbiguous && !ts.isOptionalChain(node);
}

/** Whether any expression may stand in the node's place without parentheses. */
function standsAlone(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent) || ts.isElementAccessExpression(parent))
    return parent.expression !== node;
  if (ts.isBinaryExpression(parent))
    return parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return (
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isIfStatement(parent)
  );
}

/** Puts the code of an expression in a node's place, with the parentheses or the property name that it needs there. */
export function substitution(node: ts.Node, code: string, isTight = true): TextEdit {
  const { parent } = node;
  const isDotted = ts.isPropertyAccessExpression(parent) && parent.expression === node;
  const isConstructed = ts.isNewExpression(parent) && parent.expression === node;
  const needsParentheses =
    (isDotted && /^[-\d]/.test(code)) ||
    (isConstructed && code.includes("(")) ||
    (!isTight && !standsAlone(node));
  const value = needsParentheses ? `(${code})` : code;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === node;
  if (
    ts.isPropertyAssignment(parent) &&
    parent.initializer === node &&
    parent.name.getText() === code &&
    ts.isIdentifier(parent.name)
  )
    return { start: parent.getStart(), end: node.end, text: code };
  const text = isShorthand && value !== node.getText() ? `${node.getText()}: ${value}` : value;
  return { start: node.getStart(), end: node.end, text };
}

/** Whether a part of `whole` may be evaluated any number of times but once, when `whole` is. */
export function isConditionalIn(node: ts.Node, whole: ts.Node): boolean {
  for (let part = node; part !== whole && part.parent; part = part.parent) {
    const { parent } = part;
    const isGuarded =
      ts.isFunctionLike(parent) ||
      ts.isIterationStatement(parent, false) ||
      ts.isCaseBlock(parent) ||
      ts.isTryStatement(parent) ||
      (ts.isIfStatement(parent) && parent.expression !== part) ||
      (ts.isConditionalExpression(parent) && parent.condition !== part) ||
      (ts.isOptionalChain(parent) && parent.expression !== part) ||
      (ts.isBindingElement(parent) && parent.initializer === part) ||
      (ts.isBinaryExpression(parent) &&
        parent.right === part &&
        /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText()));
    if (isGuarded) return true;
  }
  return false;
}

/** Whether the expression would get another type without the field's. */
export function takesTypeFromContext(value: ts.Expression): boolean {
  if (ts.isParenthesizedExpression(value)) return takesTypeFromContext(value.expression);
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].some(takesTypeFromContext);
  if (ts.isBinaryExpression(value)) return takesTypeFromContext(value.right);
  if (ts.isNewExpression(value)) {
    const isUntypedCallback = (argument: ts.Node): boolean =>
      ts.isFunctionLike(argument) && argument.parameters.some(({ type }) => !type);
    const isCollection = /^(Weak)?(Map|Set)$|^(Array|Promise)$/.test(value.expression.getText());
    return !value.typeArguments && (isCollection || !!value.arguments?.some(isUntypedCallback));
  }
  if (ts.isCallExpression(value))
    return /^JSON\.parse$|\.map$/.test(value.expression.getText()) && !ts.isIdentifier(value.expression);
  return (
    ts.isArrayLiteralExpression(value) ||
    ts.isObjectLiteralExpression(value) ||
    ts.isFunctionLike(value) ||
    value.kind === ts.SyntaxKind.NullKeyword
  );
}
