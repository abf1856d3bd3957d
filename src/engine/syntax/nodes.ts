import { ts } from "ts-morph";
import type { Place } from "../api";
import { Refusal } from "../errors";

export type FunctionNode = ts.FunctionLikeDeclaration;

export function placeAt(file: ts.SourceFile, offset: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { path: file.fileName, line: line + 1, column: character + 1 };
}

export function placeOf(node: ts.Node): Place {
  const name = ts.isSourceFile(node) ? undefined : (node as ts.NamedDeclaration).name;
  return placeAt(
    node.getSourceFile(),
    (name && !ts.isPropertyAccessExpression(node) ? name : node).getStart(),
  );
}

export function refuse(node: ts.Node, reason: string, instead?: string): never {
  throw new Refusal(reason, placeOf(node), instead);
}

export function pathOf(node: ts.Node): string {
  return node.getSourceFile().fileName;
}

export function isInJavaScript(node: ts.Node): boolean {
  return (node.getSourceFile().flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** Visits the node and all below it in source order, without recursion. Returning false skips a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const addChild = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, addChild);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

export function someDescendant(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The innermost node at an offset. A cursor just behind a word counts as on it. */
export function nodeAt(file: ts.SourceFile, offset: number): ts.Node {
  const isWord = (at: number): boolean => /[\p{ID_Continue}$]/u.test(file.text[at] ?? "");
  const at = !isWord(offset) && isWord(offset - 1) ? offset - 1 : offset;
  let node: ts.Node = file;
  for (;;) {
    const child: ts.Node | undefined = ts.forEachChild(node, (candidate) =>
      at < candidate.end && candidate.getStart(file, true) <= at ? candidate : undefined,
    );
    if (!child) return node;
    node = child;
  }
}

export function modifierOf(node: ts.Node, kind: ts.ModifierSyntaxKind): ts.Modifier | undefined {
  return ts.canHaveModifiers(node)
    ? ts.getModifiers(node)?.find((modifier) => modifier.kind === kind)
    : undefined;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return modifierOf(node, kind) !== undefined;
}

export function isStatic(node: ts.Node): boolean {
  return ts.isClassStaticBlockDeclaration(node) || hasModifier(node, ts.SyntaxKind.StaticKeyword);
}

export function isAmbient(node: ts.Node): boolean {
  return (
    node.getSourceFile().isDeclarationFile ||
    ts.findAncestor(node, (above) => hasModifier(above, ts.SyntaxKind.DeclareKeyword)) !== undefined
  );
}

export function hasDecorators(node: ts.Node): boolean {
  return ts.canHaveDecorators(node) && (ts.getDecorators(node)?.length ?? 0) > 0;
}

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

/** The function or class member that gives `this`, `super` and `arguments` their meaning at a node. */
export function thisOwnerOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (above) => (ts.isFunctionLike(above) && !ts.isArrowFunction(above)) || ts.isClassElement(above),
  );
}

type Wrapper =
  ts.ParenthesizedExpression | ts.NonNullExpression | ts.AssertionExpression | ts.SatisfiesExpression;

function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** The expression inside any parentheses and type assertions. */
export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The expression with any parentheses and type assertions around it. */
export function wrapped(node: ts.Node): ts.Node {
  return isWrapper(node.parent) && node.parent.expression === node ? wrapped(node.parent) : node;
}

/** The expression with any parentheses around it. */
export function parenthesized(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? parenthesized(node.parent) : node;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether the expression is assigned to, incremented or deleted, also inside a destructuring assignment. */
export function isWritten(expression: ts.Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignment(parent);
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return (
      parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken
    );
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return isWritten(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === node && isWritten(parent.parent);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}

export function isConst(declaration: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;
}

/** The statement that holds a node, as a direct child of a file, block, namespace or case. */
export function statementOf(node: ts.Node): ts.Statement {
  const isListed = (above: ts.Node): boolean => above.parent !== undefined && "statements" in above.parent;
  return (ts.findAncestor(node, (above) => ts.isStatement(above) && isListed(above)) ?? node) as ts.Statement;
}

/** The name of a member or declaration, unless it is computed or a pattern. */
export function nameText(node: ts.Node): string | undefined {
  const { name } = node as ts.NamedDeclaration;
  if (!name) return undefined;
  return ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name)
    ? name.text
    : undefined;
}

export function isThis({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.ThisKeyword;
}

export function skipParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? skipParentheses(node.expression) : node;
}

/** Whether the expression makes an object that nobody else has yet. */
export function isFreshObject(node: ts.Node): boolean {
  return (
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isRegularExpressionLiteral(node) ||
    ts.isNewExpression(node)
  );
}

export function isAwaiting(node: ts.Node): boolean {
  const isAwaitUsing =
    ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return (
    ts.isAwaitExpression(node) ||
    isAwaitUsing ||
    (ts.isForOfStatement(node) && node.awaitModifier !== undefined)
  );
}

export function isWithin(code: readonly ts.Node[], node: ts.Node): boolean {
  return code.some((part) => contains(part, node));
}

export function isParameterProperty(node: ts.Node): node is ts.ParameterPropertyDeclaration {
  return ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
}
