import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isErased, isScopeLookup } from "../syntax/identifiers";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  isAssignment,
  isFunctionNode,
  isStatic,
  isThis,
  isWritten,
  nameText,
  thisOwnerOf,
  unwrap,
  wrapped,
} from "../syntax/nodes";
import { calledName, isBuiltIn, iterators, synchronousCallers } from "./built-ins";
import { callAt, functionAt, mentionsOfFunction, overridesOf } from "./callees";
import { usesOf } from "./class-uses";
import { collectionUseAt } from "./collections";
import { isPrimitive } from "./constants";
import { type ClassNode, lineageOf, subclassesOf } from "./hierarchy";
import { qualified, referencesTo, referencesToMember } from "./references";
import { ownConstructorsOf } from "./signatures";
import { symbolAt } from "./symbols";

/** Whether the expression around this one may have its value. */
export function passesThrough(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (!ts.isBinaryExpression(parent)) {
    return (
      ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAwaitExpression(parent)
    );
  }
  const operator = parent.operatorToken.getText();
  return (
    operator === "??" ||
    operator === "||" ||
    (parent.right === node && (operator === "&&" || operator === ","))
  );
}

/** Whether the value is at most compared, printed or checked for presence. */
export function isOnlyTested({ parent }: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return /^([!=]==?|&&|,)$/.test(parent.operatorToken.getText());
  return [
    ts.isIfStatement,
    ts.isWhileStatement,
    ts.isDoStatement,
    ts.isForStatement,
    ts.isConditionalExpression,
    ts.isPrefixUnaryExpression,
    ts.isTypeOfExpression,
    ts.isVoidExpression,
    ts.isExpressionStatement,
    ts.isTemplateSpan,
  ].some((test) => test(parent));
}

/** An expression or pattern that a value reaches. */
export interface Occurrence {
  readonly node: ts.Node;
  /** The keys that lead from there to the value, `*` for an element. Empty if it is the value itself. */
  readonly path: readonly string[];
}

const element = "*";
const longestPath = 3;
/** Where objects all hold each other, the ways from one expression to the value are too many to follow. */
const mostPaths = 8;

/**
 * Everywhere that the value of some expressions may go: through variables, fields, arguments, results, promises,
 * objects and collections. It does not tell one call of a function from another, and ends at a library.
 */
export function flowOf(project: Project, sources: readonly ts.Node[]): Occurrence[] {
  return new Flow(project, sources).occurrences;
}

/** The expressions that give instances of a class: each `new`, and `this` in its members. */
export function instanceSourcesOf(project: Project, node: ClassNode): ts.Node[] {
  return project.rememberFor("instance sources", node, () => findInstanceSources(project, node));
}

function findInstanceSources(project: Project, node: ClassNode): ts.Node[] {
  const derived = [node, ...subclassesOf(project, node)];
  const relatives = [...derived, ...lineageOf(project, node).slice(1)];
  const isInstance = (use: ts.Node): use is ts.Node => {
    const owner = isThis(use) ? thisOwnerOf(use) : undefined;
    return !!owner && !isStatic(owner) && relatives.some((relative) => relative === owner.parent);
  };
  return [
    ...derived.flatMap((classNode) => usesOf(project, classNode).sites),
    ...relatives.flatMap((relative) => descendants(relative, isInstance)),
  ];
}

/** The expressions that read a variable, parameter or field, and the binding elements that take a field. */
export function readsOf(project: Project, holder: ts.Node): ts.Node[] {
  const isProperty = ts.isParameterPropertyDeclaration(holder, holder.parent);
  const isMember = ts.isClassElement(holder) || ts.isTypeElement(holder) || ts.isObjectLiteralElement(holder);
  const asVariable = isMember
    ? []
    : referencesTo(project, holder).filter((name) => !isProperty || isScopeLookup(name));
  const asMember =
    isMember || isProperty ? referencesToMember(project, holder).filter((name) => !isScopeLookup(name)) : [];
  return [...asVariable, ...asMember].flatMap((name) => {
    const { parent } = name;
    const isKey = (ts.isPropertyAssignment(parent) || ts.isJsxAttribute(parent)) && parent.name === name;
    if (isKey || isErased(name) || ts.isImportOrExportSpecifier(parent) || isWritten(qualified(name)))
      return [];
    return ts.isBindingElement(parent) && parent.initializer !== name ? parent : qualified(name);
  });
}

/** The function whose result an expression is. */
export function functionReturning(value: ts.Node): FunctionNode | undefined {
  const { parent } = value;
  if (ts.isReturnStatement(parent)) return enclosingFunction(parent);
  return ts.isArrowFunction(parent) && parent.body === value ? parent : undefined;
}

class Flow {
  readonly occurrences: Occurrence[] = [];
  private readonly seen = new Map<ts.Node, Set<string>>();

  constructor(
    private readonly project: Project,
    sources: readonly ts.Node[],
  ) {
    for (const source of sources) this.reach(source, []);
    for (const { node, path } of this.occurrences) if (ts.isExpression(node)) this.leave(node, path);
  }

  private isNew(node: ts.Node, path: readonly string[]): boolean {
    const paths = this.seen.get(node) ?? new Set<string>();
    const isCrowded = path.length > 0 && paths.size >= mostPaths;
    if (path.length > longestPath || isCrowded || paths.has(path.join())) return false;
    this.seen.set(node, paths.add(path.join()));
    return true;
  }

  private reach(node: ts.Node, path: readonly string[]): void {
    if (this.isNew(node, path)) this.occurrences.push({ node, path });
  }

  private leave(node: ts.Expression, path: readonly string[]): void {
    const { parent } = node;
    const returning = functionReturning(node);
    if (passesThrough(node) || wrapped(node) !== node) this.reach(parent, path);
    else if (returning) this.returnFrom(returning, path);
    else if (isAssignment(parent) && parent.right === node) {
      this.store(parent.left, path);
      this.reach(parent, path);
    } else if (ts.isArrayLiteralExpression(parent)) this.reach(parent, [element, ...path]);
    else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      this.reach(parent.parent, [nameText(parent) ?? element, ...path]);
    else if ((ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) && path.length > 0) {
      if (ts.isCallOrNewExpression(parent.parent))
        this.pass(parent.parent, parent as ts.SpreadElement, path.slice(1));
      else this.reach(parent.parent, path);
    } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      if (path[0] === element)
        for (const variable of parent.initializer.declarations) this.bind(variable, path.slice(1));
    } else if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) {
      if (parent.expression === node) this.select(parent, path);
    } else if (ts.isCallOrNewExpression(parent)) {
      if (parent.expression !== node) this.pass(parent, node, path);
    } else if (ts.hasOnlyExpressionInitializer(parent) && parent.initializer === node)
      this.bind(parent, path);
  }

  private bind(holder: ts.Node, path: readonly string[]): void {
    const { name } = holder as ts.NamedDeclaration;
    if (!name || !this.project.isEditable(holder) || !this.isNew(holder, path)) return;
    if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))
      return this.destructure(name, path);
    for (const read of readsOf(this.project, holder)) {
      if (ts.isBindingElement(read)) this.bind(read, path);
      else this.reach(read, path);
    }
    const isField =
      ts.isPropertyDeclaration(holder) || ts.isParameterPropertyDeclaration(holder, holder.parent);
    const owner =
      isField &&
      !isStatic(holder) &&
      !ts.isPrivateIdentifier(name) &&
      ts.findAncestor(holder, ts.isClassLike);
    for (const source of owner ? instanceSourcesOf(this.project, owner) : [])
      this.reach(source, [name.getText(), ...path]);
  }

  private destructure(pattern: ts.BindingPattern, path: readonly string[]): void {
    this.reach(pattern, path);
    for (const part of [...pattern.elements].filter(ts.isBindingElement)) {
      const isSelected = path[0] === element || path[0] === (part.propertyName ?? part.name).getText();
      // An entry of a map is not told from its value.
      if (part.dotDotDotToken ? path.length > 0 : path.length === 0 && ts.isArrayBindingPattern(pattern))
        this.bind(part, path);
      else if (isSelected) this.bind(part, path.slice(1));
    }
  }

  /** Into a variable or a property, and so into whatever holds that. */
  private store(target: ts.Expression, path: readonly string[]): void {
    const node = unwrap(target);
    const holder = ts.isElementAccessExpression(node)
      ? undefined
      : symbolAt(this.project, node)?.valueDeclaration;
    if (holder) this.bind(holder, path);
    if (isThis(node)) {
      const owner = thisOwnerOf(node)?.parent;
      if (owner && ts.isClassLike(owner))
        for (const source of instanceSourcesOf(this.project, owner)) this.reach(source, path);
    } else if (ts.isElementAccessExpression(node)) this.store(node.expression, [element, ...path]);
    else if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.name))
      this.store(node.expression, [node.name.text, ...path]);
  }

  private select(access: ts.AccessExpression, path: readonly string[]): void {
    const [key, ...rest] = path;
    const name = ts.isPropertyAccessExpression(access) ? access.name.text : undefined;
    const call = callAt(access);
    if (call && name === "then") return this.callBack(call.arguments[0], 0, path);
    const use = key === element && name !== undefined ? collectionUseAt(access.expression) : undefined;
    for (const item of use?.elements ?? []) this.reach(item, rest);
    for (const collection of use?.collections ?? []) this.reach(collection, path);
    if (call && key === element && name !== undefined) {
      if (synchronousCallers.test(name))
        this.callBack(call.arguments[0], name.startsWith("reduce") ? 1 : 0, rest);
      else if (/^(concat|entries|flat)$/.test(name)) this.reach(call, path);
    } else if (key !== undefined && (name === undefined || name === key || (key === element && !use)))
      this.reach(access, rest);
  }

  private callBack(callback: ts.Expression | undefined, index: number, path: readonly string[]): void {
    const parameter = callback && functionAt(this.project, callback)?.parameters[index];
    if (parameter) this.bind(parameter, path);
  }

  private pass(
    call: ts.CallExpression | ts.NewExpression,
    argument: ts.Expression,
    path: readonly string[],
  ): void {
    const { project } = this;
    const callee = unwrap(call.expression);
    const name = calledName(call);
    if (isBuiltIn(project, callee)) {
      if (/^(push|unshift|add|set)$/.test(name) && ts.isPropertyAccessExpression(callee))
        this.store(callee.expression, [element, ...path]);
      else if (/^(values|entries)$/.test(name) && path.length > 0)
        this.reach(call, [element, ...path.slice(1)]);
      else if (/^(resolve|freeze|assign|concat|Proxy)$/.test(name) || iterators.test(name))
        this.reach(call, path);
      return;
    }
    const declared = project.checker.getResolvedSignature(call)?.declaration;
    const isConstruction = declared && ts.isConstructorDeclaration(declared);
    const implementations = [
      isConstruction ? ownConstructorsOf(declared.parent).at(-1) : (functionAt(project, callee) ?? declared),
      ...(declared ? overridesOf(project, declared) : []),
    ];
    const index = call.arguments?.indexOf(argument) ?? 0;
    for (const code of implementations.filter((node) => !!node && isFunctionNode(node))) {
      const parameters = code.parameters.filter((parameter) => nameText(parameter) !== "this");
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      if (parameter?.dotDotDotToken) this.bind(parameter, [element, ...path]);
      else if (parameter && index < parameters.length) this.bind(parameter, path);
    }
  }

  private returnFrom(code: FunctionNode, path: readonly string[]): void {
    const { project } = this;

    for (const mention of [...mentionsOfFunction(project, code), ...(ts.isExpression(code) ? [code] : [])]) {
      const call = ts.isGetAccessor(code) ? mention : callAt(mention);
      const { parent } = wrapped(mention);
      if (call && !isPrimitive(project, call)) this.reach(call, path);
      else if (!call && ts.isCallExpression(parent) && /^(map|flatMap|from|then)$/.test(calledName(parent)))
        this.reach(parent, calledName(parent) === "then" ? path : [element, ...path]);
    }
  }
}
