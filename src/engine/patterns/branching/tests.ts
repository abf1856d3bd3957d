// What a function branches on. Syntax only, so that hints, the lightbulb and the refactorings see the same.
import { ts } from "ts-morph";
import { calledName } from "../../semantics/built-ins";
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
} from "../../syntax/nodes";
import { comparisonAt, isCondition, isNullish } from "./comparisons";
import { looksConstant } from "./constants";

/** A value that code reads: `format`, `action.type`, `this.items[i].name`, `movie.getKind()`, or what a switch is on. */
export interface Path {
  readonly key: string;
  /** The variable that it starts from, or the owner of its `this`; the expression itself if it is computed. */
  readonly root: ts.Node;
  /** The local by which it picks an element. */
  readonly index?: ts.Node;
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

/** The tests of a function, in source order, those in its callbacks included. */
export function testsIn(owner: FunctionNode): Test[] {
  const tests: Test[] = [];
  const add = (node: ts.Node, operand: ts.Expression, constants: readonly ts.Expression[]): void => {
    const read = unwrap(operand);
    const copy = copiedPath(read);
    const path = copy ?? pathAt(read) ?? (ts.isSwitchStatement(node) ? computedPath(read) : undefined);
    if (!path || !belongsTo(path, owner)) return;
    const origin = copy?.declaration ?? read;
    tests.push({ key: path.key, root: path.root, index: path.index, node, read, origin, constants });
  };
  walk(owner.body ?? owner, (node) => {
    if (ts.isSwitchStatement(node)) {
      const labels = node.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression);
      if (labels.length > 0 && labels.every(looksConstant)) add(node, node.expression, labels);
    }
    const comparison = comparisonAt(node);
    if (comparison?.values.every(looksConstant)) {
      const isPresence = ts.isBinaryExpression(node) && isNullish(comparison.values[0]?.getText());
      add(node, comparison.key, isPresence ? [] : comparison.values);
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
  return a.key === b?.key && a.root === b.root && a.index === b.index;
}

export function pathAt(node: ts.Node): Path | undefined {
  if (node.kind === ts.SyntaxKind.ThisKeyword) {
    const root = thisOwnerOf(node);
    return root && { key: "this", root };
  }
  if (ts.isIdentifier(node)) {
    const root = localNamed(node) ?? moduleVariableNamed(node);
    return root && { key: node.text, root };
  }
  const holder = isLink(node) ? pathAt(unwrap(node.expression)) : undefined;
  if (!holder || !isLink(node)) return undefined;
  if (ts.isPropertyAccessExpression(node)) return { ...holder, key: `${holder.key}.${node.name.text}` };
  if (ts.isCallExpression(node)) {
    const isQuery =
      node.arguments.length === 0 && holder.key.includes(".") && !advancing.test(calledName(node));
    return isQuery ? { ...holder, key: `${holder.key}()` } : undefined;
  }
  const position = node.argumentExpression;
  const key = `${holder.key}[${position.getText()}]`;
  if (/^\d+$/.test(position.getText())) return { ...holder, key };
  const index = ts.isIdentifier(position) && !holder.index ? localNamed(position) : undefined;
  return index && { ...holder, key, index };
}

/** Methods that give another value at each call. */
const advancing = /^(pop|shift|next|read|take|consume|advance)/;

/** One step of a path. */
export function isLink(node: ts.Node): node is ts.AccessExpression | ts.CallExpression {
  return (
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isCallExpression(node)
  );
}

/** The variable of the file, or the import, that a name stands for if no local hides it. */
function moduleVariableNamed(name: ts.Identifier): ts.Node | undefined {
  if (looksConstant(name)) return undefined;
  const namesOf = (statement: ts.Statement): readonly ts.Identifier[] => {
    if (ts.isVariableStatement(statement))
      return statement.declarationList.declarations.flatMap((variable) => boundNames(variable.name));
    const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
    return bindings && ts.isNamedImports(bindings) ? bindings.elements.map((element) => element.name) : [];
  };
  return name
    .getSourceFile()
    .statements.flatMap(namesOf)
    .find(({ text }) => text === name.text)?.parent;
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
  return holder && { ...holder, key: `${holder.key}.${name}` };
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

function belongsTo({ key, root, index }: Path, owner: FunctionNode): boolean {
  if (index && enclosingFunction(index) !== owner) return false;
  if (root === owner || root === holderOf(owner)) return key !== "this";
  if (isModuleVariable(root)) return !enclosingFunction(owner);
  return contains(owner, root) && enclosingFunction(root) === owner && !isFunctionNode(root);
}

export function isModuleVariable(root: ts.Node): boolean {
  return (
    ts.isImportSpecifier(root) ||
    (ts.isVariableDeclaration(root) && ts.isSourceFile(root.parent.parent.parent))
  );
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
