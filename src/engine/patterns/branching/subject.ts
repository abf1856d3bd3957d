import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { calledName, isKnownBuiltIn, mutators } from "../../semantics/built-ins";
import { possibleAccessors, possibleCallees } from "../../semantics/callees";
import { effectsOf, isRepeatable, mayWrite } from "../../semantics/effects";
import { constructionCodeOf, extendsOf } from "../../semantics/hierarchy";
import { instanceObserversOf, type Observer } from "../../semantics/observers";
import { referencesTo, referencesToMember } from "../../semantics/references";
import { declarationAt, symbolAt } from "../../semantics/symbols";
import {
  enclosingFunction,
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
import { isSamePath, type Path, pathAt, pathCopiedBy, type Test } from "./tests";

/** The value that one function branches on, and what can change it while the function runs. */
export class Subject implements Path {
  readonly key: string;
  readonly root: ts.Node;
  /** The expression that fetches it, or the first test's read of a destructured copy. */
  readonly source: ts.Expression;
  /** As it is where it is first tested. */
  readonly type: ts.Type;
  /** The parameter, variable or property that it is. */
  readonly declaration: ts.Declaration | undefined;
  /** Whether it keeps its value throughout, also in callbacks that run later. */
  readonly isStable: boolean;
  /** The accessors that may run when it is read or written. */
  readonly accessors: readonly ts.AccessorDeclaration[];
  private readonly properties: readonly string[];
  private readonly isChangedElsewhere: boolean;
  private readonly verdicts = new Map<ts.Node, boolean>();

  constructor(
    private readonly project: Project,
    readonly owner: FunctionNode,
    readonly tests: readonly [Test, ...Test[]],
  ) {
    const { checker } = project;
    const [{ key, root, read, origin }] = tests;
    this.key = key;
    this.root = root;
    this.type = checker.getTypeAtLocation(read);
    this.source = ts.isVariableDeclaration(origin) ? unwrap(origin.initializer ?? read) : read;
    this.properties = this.isComputed ? [] : key.split(".").slice(1);
    const links = this.isComputed ? [] : linksOf(project, ts.isBindingElement(origin) ? origin : this.source);
    this.declaration = this.isComputed
      ? undefined
      : (links[0]?.symbol ?? symbolAt(project, this.source))?.valueDeclaration;
    this.accessors = links.flatMap(({ holder, name }) => possibleAccessors(project, holder, name) ?? []);
    const writes = this.isLocal ? referencesTo(project, root).filter(isWritten) : [];
    this.isChangedElsewhere =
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
    const getters = this.accessors.filter(ts.isGetAccessor);
    return getters.every((getter) => isRepeatable(effectsOf(this.project, [getter.body ?? getter])));
  }

  isReadBy(node: ts.Node): boolean {
    if (this.isComputed) return node === this.root;
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    return ts.isMemberName(name) && this.key.endsWith(name.text) && isSamePath(this, pathAt(node));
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
    if (ts.isIdentifier(node) && isWritten(node) && pathAt(node)?.root === this.root) return true;
    if (!this.isChangedElsewhere) return false;
    // Recursion is taken to change it, which at worst leaves a test in place.
    if (!this.verdicts.has(node)) this.verdicts.set(node, true).set(node, this.mayOperationChange(node));
    return this.verdicts.get(node) ?? true;
  }

  private mayOperationChange(node: ts.Node): boolean {
    const { project } = this;
    const { checker } = project;
    const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
    const name = isAccess ? nameText(node) : undefined;
    if (name !== undefined && isWritten(node) && this.properties.includes(name)) return true;
    if (!mayWrite(effectsOf(project, [node], ({ parent }) => parent === node))) return false;
    // A getter may compute it from anything.
    if (this.accessors.length > 0) return true;
    if (ts.isCallOrNewExpression(node)) return this.mayCallChange(node);
    if (!isAccess) return !ts.isIdentifier(node);
    const holder = checker.getTypeAtLocation(node.expression).getNonNullableType();
    if (name === undefined) return !checker.isArrayLikeType(holder);
    const run = possibleAccessors(project, holder, name)?.filter(
      (code) => isWritten(node) || ts.isGetAccessor(code),
    );
    return (isWritten(node) && !this.isPlain) || !!run?.some((code) => this.mayChangeIn(code));
  }

  private mayCallChange(call: ts.CallExpression | ts.NewExpression): boolean {
    const { project } = this;
    const callee = unwrap(call.expression);
    const name = calledName(call);
    if (/^((set|clear)(Timeout|Interval)|queueMicrotask)$/.test(callee.getText())) return false;
    if (isKnownBuiltIn(project, callee)) {
      const callbacks = call.arguments?.filter(isFunctionNode) ?? [];
      if (callbacks.length > 0) return callbacks.some((callback) => this.mayChangeIn(callback));
      return !mutators.test(name) || /^(assign|define|sort)/.test(name);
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
  readonly holder: ts.Type;
  readonly name: string;
  readonly symbol?: ts.Symbol;
}

/** The properties of a path, the last first. */
function linksOf(project: Project, node: ts.Node): Link[] {
  const { checker } = project;
  if (ts.isBindingElement(node)) {
    const holder = checker.getTypeAtLocation(node.parent);
    const name = (node.propertyName ?? node.name).getText();
    const { initializer } = node.parent.parent;
    return [
      { holder, name, symbol: holder.getProperty(name) },
      ...(initializer ? linksOf(project, unwrap(initializer)) : []),
    ];
  }
  if (!ts.isPropertyAccessExpression(node)) return [];
  const holder = checker.getTypeAtLocation(node.expression).getNonNullableType();
  return [
    { holder, name: node.name.text, symbol: symbolAt(project, node) },
    ...linksOf(project, unwrap(node.expression)),
  ];
}

/** Whether a property keeps the value that its object was made with. `readonly` alone does not see to that. */
function isFixed(project: Project, property: ts.Declaration): boolean {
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
