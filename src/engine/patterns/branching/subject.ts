import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { calledName, isKnownBuiltIn, mutators } from "../../semantics/built-ins";
import { possibleAccessors, possibleCallees } from "../../semantics/callees";
import { isPrimitive } from "../../semantics/constants";
import { type Effects, effectsOf, isRepeatable, mayWrite } from "../../semantics/effects";
import { constructionCodeOf, extendsOf } from "../../semantics/hierarchy";
import { instanceObserversOf, type Observer } from "../../semantics/observers";
import { referencesTo, referencesToMember } from "../../semantics/references";
import { declarationAt, symbolAt } from "../../semantics/symbols";
import {
  contains,
  enclosingFunction,
  isAssignment,
  type FunctionNode,
  hasDecorators,
  hasModifier,
  isAmbient,
  isFunctionNode,
  isWritten,
  nameText,
  someDescendant,
  unwrap,
} from "../../syntax/nodes";
import { isLink, isSamePath, localNamed, type Path, pathAt, pathCopiedBy, type Test } from "./tests";

/** The value that one function branches on, and what can change it while the function runs. */
export class Subject implements Path {
  readonly key: string;
  readonly root: ts.Node;
  readonly index: ts.Node | undefined;
  /** The expression that fetches it, or the first test's read of a destructured copy. */
  readonly source: ts.Expression;
  /** As it is where it is first tested. */
  readonly type: ts.Type;
  /** The parameter, variable or property that it is. */
  readonly declaration: ts.Declaration | undefined;
  /** Whether it keeps its value throughout, also in callbacks that run later. */
  readonly isStable: boolean;
  /** The accessors and methods that may run when it is read or written. */
  readonly accessors: readonly FunctionNode[];
  /** Whether reading it calls code that cannot be seen. */
  private readonly isOpaque: boolean;
  private readonly properties: readonly string[];
  private readonly isChangedElsewhere: boolean;
  private readonly verdicts = new Map<ts.Node, boolean>();

  constructor(
    private readonly project: Project,
    readonly owner: FunctionNode,
    readonly tests: readonly [Test, ...Test[]],
    /** For a part of the tests, which the code above them may have narrowed. */
    type?: ts.Type,
  ) {
    const { checker } = project;
    const [{ key, root, index, read, origin }] = tests;
    this.key = key;
    this.root = root;
    this.index = index;
    this.type = type ?? checker.getTypeAtLocation(read);
    this.source = ts.isVariableDeclaration(origin) ? unwrap(origin.initializer ?? read) : read;
    this.properties = this.isComputed
      ? []
      : key
          .replace(/\[\w+\]/g, "")
          .split(".")
          .slice(1);
    const links = this.isComputed ? [] : linksOf(project, ts.isBindingElement(origin) ? origin : this.source);
    this.declaration =
      this.isComputed || /[)\]]$/.test(key)
        ? undefined
        : (links[0]?.symbol ?? symbolAt(project, this.source))?.valueDeclaration;
    this.accessors = links.flatMap(({ code }) => code ?? []);
    this.isOpaque = links.some(({ code }) => !code);
    const variables = [...(this.isLocal ? [root] : []), ...(index ? [index] : [])];
    const writes = variables.flatMap((variable) => referencesTo(project, variable)).filter(isWritten);
    this.isChangedElsewhere =
      ts.isImportSpecifier(root) ||
      writes.some((write) => enclosingFunction(write) !== owner) ||
      this.accessors.length > 0 ||
      !links.every(({ symbol }) => symbol?.declarations?.every((node) => isFixed(project, node)));
    this.isStable = writes.length === 0 && !this.isChangedElsewhere;
  }

  /** Whether it is an expression that only its switch evaluates. */
  get isComputed(): boolean {
    return this.root === this.tests[0].read;
  }

  get isLocal(): boolean {
    return !this.isComputed && !this.key.startsWith("this.");
  }

  /** Whether a write is all that happens: no setter, no decorator. */
  get isPlain(): boolean {
    return this.accessors.length === 0 && !(this.declaration && hasDecorators(this.declaration));
  }

  /** Whether it makes no difference how often it is read. */
  get isRepeatable(): boolean {
    return !this.isOpaque && isRepeatable(this.effectsOfRead);
  }

  get effectsOfRead(): Effects {
    const getters = this.accessors.filter((code) => !ts.isSetAccessor(code));
    return effectsOf(
      this.project,
      getters.map((getter) => getter.body ?? getter),
    );
  }

  /** Whether it is, or is held by, an element of a collection. */
  get isElement(): boolean {
    return !this.isComputed && this.key.includes("[");
  }

  isReadBy(node: ts.Node): boolean {
    if (this.isComputed) return node === this.root;
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    const fits = ts.isMemberName(name)
      ? this.key.endsWith(name.text)
      : isLink(node) && /[)\]]$/.test(this.key);
    return fits && isSamePath(this, pathAt(node));
  }

  /** Whether the node is the local object that holds it, which must be there if it has a value. */
  tellsPresenceOf(node: ts.Node): boolean {
    return (
      ts.isIdentifier(node) &&
      /^[\w$]+\.[\w$]+$/.test(this.key) &&
      pathAt(node)?.root === this.root &&
      !!enclosingFunction(this.root) &&
      !referencesTo(this.project, this.root).some(isWritten) &&
      this.project.checker.getTypeAtLocation(this.root).getNonNullableType().flags === ts.TypeFlags.Object
    );
  }

  /** Whether the node reads a plain property of the object that holds it. */
  isSiblingReadBy(node: ts.Node): boolean {
    if (!ts.isPropertyAccessExpression(node) || isWritten(node)) return false;
    const holder = { ...this, key: this.key.replace(/\.[^.]*$/, "") };
    return (
      isSamePath(holder, pathAt(unwrap(node.expression))) &&
      linksOf(this.project, node)[0]?.code?.length === 0
    );
  }

  isCopiedBy(declaration: ts.Node): boolean {
    return isSamePath(this, pathCopiedBy(declaration));
  }

  mayChangeIn(code: ts.Node): boolean {
    return !this.isStable && someDescendant(code, (node) => this.mayChangeAt(node));
  }

  /** Whether this one step may change it, once its operands are evaluated. */
  mayChangeAt(node: ts.Node): boolean {
    if (this.isStable) return false;
    if (ts.isIdentifier(node) && isWritten(node) && this.startsFrom(node)) return true;
    if (!this.isChangedElsewhere) return false;
    // Recursion is taken to change it, which at worst leaves a test in place.
    if (!this.verdicts.has(node)) this.verdicts.set(node, true).set(node, this.mayOperationChange(node));
    return this.verdicts.get(node) ?? true;
  }

  private startsFrom(name: ts.Identifier): boolean {
    const { project, root, index } = this;
    if (ts.isImportSpecifier(root)) return declarationAt(project, name) === declarationAt(project, root.name);
    const variable = pathAt(name)?.root;
    return !!variable && (variable === root || variable === index);
  }

  private mayOperationChange(node: ts.Node): boolean {
    const { project } = this;
    const { checker } = project;
    const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
    const name = isAccess ? nameText(node) : undefined;
    if (name !== undefined && isWritten(node) && this.properties.includes(name)) return true;
    if (
      this.isElement &&
      isAccess &&
      isWritten(node) &&
      (ts.isElementAccessExpression(node) || name === "length")
    )
      return true;
    if (!mayWrite(effectsOf(project, [node], ({ parent }) => parent === node))) return false;
    // A getter may compute it from anything that it can see.
    if (this.accessors.length > 0) return !this.setsOwnLocal(node);
    if (ts.isCallOrNewExpression(node)) return this.mayCallChange(node);
    if (!isAccess) return !ts.isIdentifier(node);
    const holder = checker.getTypeAtLocation(node.expression).getNonNullableType();
    if (name === undefined) return !checker.isArrayLikeType(holder);
    const run = possibleAccessors(project, holder, name)?.filter(
      (code) => isWritten(node) || ts.isGetAccessor(code),
    );
    return (isWritten(node) && !this.isPlain) || !!run?.some((code) => this.mayChangeIn(code));
  }

  /** Whether the node is, or assigns to, a variable of the function that no getter has in scope. */
  private setsOwnLocal(node: ts.Node): boolean {
    const target = isAssignment(node)
      ? node.left
      : ((node as Partial<ts.PrefixUnaryExpression>).operand ?? node);
    const local = ts.isIdentifier(target) ? localNamed(target) : undefined;
    const isPlain = !isAssignment(node) || isPrimitive(this.project, node.right);
    const scope = local && isPrimitive(this.project, target as ts.Expression) && enclosingFunction(local);
    return isPlain && !!scope && !this.accessors.some((code) => contains(scope, code));
  }

  private mayCallChange(call: ts.CallExpression | ts.NewExpression): boolean {
    const { project } = this;
    const callee = unwrap(call.expression);
    const name = calledName(call);
    if (/^((set|clear)(Timeout|Interval)|queueMicrotask)$/.test(callee.getText())) return false;
    if (isKnownBuiltIn(project, callee)) {
      const callbacks = call.arguments?.filter(isFunctionNode) ?? [];
      if (callbacks.length > 0) return callbacks.some((callback) => this.mayChangeIn(callback));
      return this.isElement || !mutators.test(name) || /^(assign|define|sort)/.test(name);
    }
    const constructed = ts.isNewExpression(call) ? declarationAt(project, callee) : undefined;
    if (constructed && ts.isClassLike(constructed)) {
      const base = extendsOf(constructed);
      const isOpaque = isAmbient(constructed) || (!!base && !base.getText().endsWith("Error"));
      return isOpaque || constructionCodeOf(constructed).some((code) => this.mayChangeIn(code));
    }
    return possibleCallees(project, callee)?.some((code) => this.mayChangeIn(code)) ?? true;
  }
}

interface Link {
  readonly symbol?: ts.Symbol;
  /** What may run for it. Absent if that cannot be seen. */
  readonly code?: readonly FunctionNode[];
}

/** The steps of a path, the last first. */
function linksOf(project: Project, node: ts.Node): Link[] {
  const { checker } = project;
  if (ts.isBindingElement(node)) {
    const holder = checker.getTypeAtLocation(node.parent);
    const name = (node.propertyName ?? node.name).getText();
    const { initializer } = node.parent.parent;
    return [
      { symbol: holder.getProperty(name), code: possibleAccessors(project, holder, name) ?? [] },
      ...(initializer ? linksOf(project, unwrap(initializer)) : []),
    ];
  }
  if (!isLink(node)) return [];
  const inner = unwrap(node.expression);
  if (ts.isElementAccessExpression(node)) return [{ code: [] }, ...linksOf(project, inner)];
  if (ts.isCallExpression(node)) {
    const receiver = isLink(inner) ? unwrap(inner.expression) : inner;
    const method = isPrimitive(project, receiver) ? [] : [{ code: possibleCallees(project, inner) }];
    return [...method, ...linksOf(project, receiver)];
  }
  const holder = checker.getTypeAtLocation(node.expression).getNonNullableType();
  const code = possibleAccessors(project, holder, node.name.text) ?? [];
  return [{ symbol: symbolAt(project, node), code }, ...linksOf(project, inner)];
}

/** Whether a property keeps the value that its object was made with. `readonly` alone does not see to that. */
export function isFixed(project: Project, property: ts.Declaration): boolean {
  const isReadonly = hasModifier(property, ts.SyntaxKind.ReadonlyKeyword);
  // The tag of a union's member has no other value to change to.
  if (
    (isReadonly || ts.isPropertySignature(property)) &&
    project.checker.getTypeAtLocation(property).isLiteral()
  )
    return true;
  const host =
    ts.isPropertyDeclaration(property) || ts.isParameter(property)
      ? ts.findAncestor(property, ts.isClassLike)
      : undefined;
  if (!host || !(isReadonly || accessibilityOf(property) === "private")) return false;
  const isLate = (write: ts.Node): boolean => enclosingFunction(write)?.kind !== ts.SyntaxKind.Constructor;
  const setsIt = ({ kind, node }: Observer): boolean =>
    kind === "mutation" &&
    isLate(node) &&
    (!ts.isPropertyAccessExpression(node) || nameText(node) === nameText(property));
  return (
    !referencesToMember(project, property).some((name) => isWritten(name.parent) && isLate(name)) &&
    !instanceObserversOf(project, host).some(setsIt)
  );
}
