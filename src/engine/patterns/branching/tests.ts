// What a function branches on. Syntax only, so that hints, the lightbulb and the refactorings see the same.
import { ts } from "ts-morph";
import { boundNames } from "../../syntax/identifiers";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isConst,
  isFunctionNode,
  nameText,
  thisOwnerOf,
  unwrap,
  walk,
  wrapped,
} from "../../syntax/nodes";

/** A value that code reads: `this.status`, `format`, `action.type`, or whatever else a switch is on. */
export interface Path {
  readonly key: string;
  /** The local that it starts from, or the owner of its `this`; the expression itself if it is computed. */
  readonly root: ts.Node;
}

export interface Test extends Path {
  /** The switch, the comparison, or the expression whose truth is asked for. */
  readonly node: ts.Node;
  readonly read: ts.Expression;
  /** Where the value is fetched: the read itself, or the constant that holds it. */
  readonly origin: ts.Node;
  /** What it is compared with. Empty if only its presence or truth is asked for. */
  readonly constants: readonly ts.Expression[];
}

const { SyntaxKind } = ts;
const equalities = [
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
];

/** The tests of a function, in source order, those in its callbacks included. */
export function testsIn(owner: FunctionNode): Test[] {
  const tests: Test[] = [];
  const add = (node: ts.Node, operand: ts.Expression, constants: readonly ts.Expression[]): void => {
    const read = unwrap(operand);
    const copy = copiedPath(read);
    const path = copy ?? pathAt(read) ?? (ts.isSwitchStatement(node) ? computedPath(read) : undefined);
    if (!path || !belongsTo(path, owner)) return;
    const origin = copy?.declaration ?? read;
    tests.push({ key: path.key, root: path.root, node, read, origin, constants });
  };
  walk(owner.body ?? owner, (node) => {
    if (ts.isSwitchStatement(node)) {
      const labels = node.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression);
      if (labels.length > 0 && labels.every(looksConstant)) add(node, node.expression, labels);
    } else if (ts.isBinaryExpression(node) && equalities.includes(node.operatorToken.kind)) {
      const [read, constant] = looksConstant(node.right) ? [node.left, node.right] : [node.right, node.left];
      if (looksConstant(constant)) add(node, read, isNullish(constant) ? [] : [constant]);
    } else if (ts.isCallExpression(node)) {
      const membership = membershipAt(node);
      if (membership?.list.every(looksConstant)) add(node, membership.read, membership.list);
    }
    if (ts.isExpression(node) && unwrap(node) === node && isCondition(node)) add(node, node, []);
  });
  return tests;
}

/** Tests by what they test, those with the most constants first. */
export function groupedByPath(tests: readonly Test[]): Test[][] {
  const groups = tests
    .filter((test, index) => tests.findIndex((other) => isSamePath(test, other)) === index)
    .map((first) => tests.filter((test) => isSamePath(test, first)));
  return groups.sort((a, b) => constantsOf(b).length - constantsOf(a).length);
}

/** The distinct constants, as they are spelled but for their quotes. */
export function constantsOf(tests: readonly Test[]): string[] {
  const texts = tests.flatMap(({ constants }) => constants.map(unwrap));
  return [...new Set(texts.map((node) => (ts.isStringLiteralLike(node) ? node.text : node.getText())))];
}

export function isSamePath(a: Path, b: Path | undefined): boolean {
  return a.key === b?.key && a.root === b.root;
}

export function pathAt(node: ts.Node): Path | undefined {
  if (node.kind === SyntaxKind.ThisKeyword) {
    const root = thisOwnerOf(node);
    return root && { key: "this", root };
  }
  if (ts.isIdentifier(node)) {
    const root = localNamed(node);
    return root && { key: node.text, root };
  }
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const holder = pathAt(unwrap(node.expression));
  return holder && { key: `${holder.key}.${node.name.text}`, root: holder.root };
}

/** What `const status = this.status` or `const { status } = this` copies. */
export function pathCopiedBy(declaration: ts.Node): Path | undefined {
  if (ts.isVariableDeclaration(declaration) && isConst(declaration) && declaration.initializer)
    return ts.isIdentifier(declaration.name) ? pathAt(unwrap(declaration.initializer)) : undefined;
  if (!ts.isBindingElement(declaration) || declaration.initializer || declaration.dotDotDotToken)
    return undefined;
  const { parent: variable } = declaration.parent;
  const source = ts.isObjectBindingPattern(declaration.parent) && isConst(variable) && variable.initializer;
  const holder = source && ts.isVariableDeclaration(variable) ? pathAt(unwrap(source)) : undefined;
  const name = (declaration.propertyName ?? declaration.name).getText();
  return holder && { key: `${holder.key}.${name}`, root: holder.root };
}

/** The parameter or local variable that a name stands for. */
export function localNamed(name: ts.Identifier): ts.Declaration | undefined {
  for (let scope: ts.Node = name.parent; scope.parent; scope = scope.parent) {
    const found = bindingsIn(scope)
      .flatMap((binding) => boundNames(binding.name))
      .find(({ text }) => text === name.text);
    if (found) return found.parent as ts.Declaration;
  }
  return undefined;
}

/** `["a", "b"].includes(value)` */
export function membershipAt(
  call: ts.CallExpression,
): { read: ts.Expression; list: readonly ts.Expression[] } | undefined {
  const { expression: callee, arguments: given } = call;
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "includes") return undefined;
  const list = unwrap(callee.expression);
  return ts.isArrayLiteralExpression(list) && given[0] && given.length === 1
    ? { read: given[0], list: list.elements }
    : undefined;
}

/** Whether only the truth of the expression counts, or it decides an `&&` or `||`. */
export function isCondition(expression: ts.Node): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return parent.expression === node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent))
    return parent.operator === SyntaxKind.ExclamationToken && isCondition(parent);
  return isLogical(parent) && (parent.left === node || isCondition(parent));
}

export function isLogical(node: ts.Node): node is ts.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken].includes(node.operatorToken.kind)
  );
}

/** The methods, accessors and function-valued fields of a class, or the functions of a file or namespace. */
export function functionsOf(owner: ts.ClassLikeDeclaration | ts.SourceFile | ts.ModuleBlock): FunctionNode[] {
  const declarations: readonly ts.Node[] = ts.isClassLike(owner)
    ? owner.members.filter((member) => !ts.isConstructorDeclaration(member))
    : owner.statements.flatMap((statement): readonly ts.Node[] =>
        ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement],
      );
  return declarations
    .filter((declaration) => nameText(declaration) !== undefined || ts.isFunctionDeclaration(declaration))
    .map((declaration) => (declaration as ts.VariableDeclaration).initializer ?? declaration)
    .filter(isFunctionNode);
}

/** The declaration that gives a function its name. */
export function holderOf(owner: FunctionNode): ts.Node {
  const { parent } = owner;
  const isValue =
    ts.isPropertyDeclaration(parent) || ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent);
  return isValue ? parent : owner;
}

function copiedPath(read: ts.Expression): (Path & { declaration: ts.Node }) | undefined {
  const declaration = ts.isIdentifier(read) ? localNamed(read) : undefined;
  const path = declaration && pathCopiedBy(declaration);
  return path && { ...path, declaration };
}

function computedPath(read: ts.Expression): Path | undefined {
  return looksConstant(read) ? undefined : { key: read.getText(), root: read };
}

function belongsTo({ key, root }: Path, owner: FunctionNode): boolean {
  if (root === owner || root === holderOf(owner)) return key !== "this";
  return contains(owner, root) && enclosingFunction(root) === owner && !isFunctionNode(root);
}

function bindingsIn(scope: ts.Node): readonly (ts.ParameterDeclaration | ts.VariableDeclaration)[] {
  if (ts.isFunctionLike(scope)) return scope.parameters;
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : [];
  if (ts.isBlock(scope) || ts.isCaseOrDefaultClause(scope))
    return scope.statements
      .filter(ts.isVariableStatement)
      .flatMap((statement) => statement.declarationList.declarations);
  const list = ts.isIterationStatement(scope, false) ? (scope as ts.ForStatement).initializer : undefined;
  return list && ts.isVariableDeclarationList(list) ? list.declarations : [];
}

function isNullish(node: ts.Expression): boolean {
  return /^(null|undefined)$/.test(node.getText());
}

function looksConstant(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return true;
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  if (!ts.isPropertyAccessExpression(node) && node.getChildCount() > 0) return false;
  return /^(true|false|null|undefined)$|^(?!this\b)([\w$]+\.)*\p{Lu}[\w$]*(\.[\w$]+)*$/u.test(node.getText());
}
