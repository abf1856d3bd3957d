import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { subclassesOf } from "../../semantics/hierarchy";
import { referencesTo, referencesToMember } from "../../semantics/references";
import { declarationAt, symbolAt } from "../../semantics/symbols";
import {
  enclosingFunction,
  type FunctionNode,
  hasDecorators,
  hasModifier,
  isConst,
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
  /** As it is where it is first tested. */
  readonly type: ts.Type;
  /** The parameter, variable or property that it is. */
  readonly declaration: ts.Declaration | undefined;
  /** Whether it keeps its value throughout, also in callbacks that run later. */
  readonly isStable: boolean;
  private readonly properties: readonly string[];
  private readonly isChangedElsewhere: boolean;
  private readonly verdicts = new Map<ts.Node, boolean>();

  constructor(
    private readonly project: Project,
    readonly owner: FunctionNode,
    readonly tests: readonly [Test, ...Test[]],
  ) {
    const [{ key, root, read, origin }] = tests;
    this.key = key;
    this.root = root;
    this.type = project.checker.getTypeAtLocation(read);
    const source = ts.isVariableDeclaration(origin) ? unwrap(origin.initializer ?? read) : read;
    const symbol = ts.isBindingElement(origin)
      ? project.checker.getTypeAtLocation(origin.parent).getProperty(key.slice(key.lastIndexOf(".") + 1))
      : symbolAt(project, source);
    this.declaration = this.isComputed ? undefined : symbol?.valueDeclaration;
    this.properties = this.isComputed ? [] : key.split(".").slice(1);
    const writes = this.isLocal ? referencesTo(project, root).filter(isWritten) : [];
    this.isChangedElsewhere =
      writes.some((write) => enclosingFunction(write) !== owner) ||
      (this.properties.length > 0 && !this.hasFixedProperties(source, symbol));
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
    const { declaration } = this;
    return !declaration || !(ts.isAccessor(declaration) || hasDecorators(declaration));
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
    if (ts.isIdentifier(node)) return isWritten(node) && pathAt(node)?.root === this.root;
    if (!this.isChangedElsewhere) return false;
    if (ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isAwaitKeyword(node)) return true;
    if (ts.isElementAccessExpression(node)) {
      const { checker } = this.project;
      return isWritten(node) && !checker.isArrayLikeType(checker.getTypeAtLocation(node.expression));
    }
    if (ts.isPropertyAccessExpression(node)) {
      if (isWritten(node) && (this.properties.includes(node.name.text) || !this.isPlain)) return true;
      const accessors = symbolAt(this.project, node)?.declarations?.filter(ts.isAccessor) ?? [];
      const run = accessors.filter((accessor) => isWritten(node) || ts.isGetAccessor(accessor));
      return run.some((accessor) => accessor.body && this.mayRunChange(accessor));
    }
    if (ts.isTaggedTemplateExpression(node)) return true;
    return (ts.isCallExpression(node) || ts.isNewExpression(node)) && this.mayCallChange(node);
  }

  private mayCallChange(call: ts.CallExpression | ts.NewExpression): boolean {
    const { program, checker } = this.project;
    const callee = unwrap(call.expression);
    const text = callee.getText();
    if (/^(console\.\w+|(set|clear)(Timeout|Interval)|queueMicrotask)$/.test(text)) return false;
    const declaration = declarationAt(this.project, callee);
    if (!declaration) return true;
    const file = declaration.getSourceFile();
    if (program.isSourceFileDefaultLibrary(file) && file.fileName.includes("/lib.es")) {
      if (/\.(call|apply|next|assign|defineProperty)$|^Reflect\./.test(text)) return true;
      return (call.arguments ?? []).some((argument) =>
        isFunctionNode(argument)
          ? this.mayChangeIn(argument)
          : checker.getTypeAtLocation(argument).getCallSignatures().length > 0,
      );
    }
    if (ts.isClassLike(declaration)) {
      const base = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
      const parts = declaration.members.filter((member) => !ts.isMethodDeclaration(member));
      return (
        file.isDeclarationFile ||
        (base !== undefined && !/^extends \w*Error$/.test(base.getText())) ||
        parts.some((member) => this.mayRunChange(member))
      );
    }
    const value = isConst(declaration) ? (declaration as ts.VariableDeclaration).initializer : declaration;
    return !value || !isFunctionNode(value) || this.mayRunChange(value);
  }

  private mayRunChange(code: ts.Node): boolean {
    const known = this.verdicts.get(code);
    if (known !== undefined) return known;
    // Recursion is taken to change it, which at worst leaves a test in place.
    this.verdicts.set(code, true);
    const overrides = ts.isClassLike(code.parent)
      ? subclassesOf(this.project, code.parent)
          .flatMap(({ members }) => members)
          .filter((member) => nameText(member) === nameText(code))
      : [];
    const verdict = hasDecorators(code) || [code, ...overrides].some((node) => this.mayChangeIn(node));
    this.verdicts.set(code, verdict);
    return verdict;
  }

  private hasFixedProperties(source: ts.Expression, symbol: ts.Symbol | undefined): boolean {
    const symbols = [symbol];
    for (let node = source; ts.isPropertyAccessExpression(node); node = unwrap(node.expression))
      symbols.push(symbolAt(this.project, node));
    const isFixed = (declaration: ts.Declaration): boolean => {
      if (hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword)) return true;
      // The tag of a union's member has no other value to change to.
      if (
        ts.isPropertySignature(declaration) &&
        this.project.checker.getTypeAtLocation(declaration).isLiteral()
      )
        return true;
      const isField = ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration);
      const isSetByName = /\bthis\[|\.assign\(this\b/.test(declaration.getSourceFile().text);
      return (
        isField &&
        !isSetByName &&
        accessibilityOf(declaration) === "private" &&
        !isReassigned(this.project, declaration)
      );
    };
    return symbols.every((other) => other?.declarations?.every(isFixed));
  }
}

/** Whether anything but a constructor assigns to a field. */
function isReassigned(project: Project, field: ts.Node): boolean {
  return referencesToMember(project, field).some((name) => {
    const writer = enclosingFunction(name);
    return isWritten(name.parent) && !(writer && ts.isConstructorDeclaration(writer));
  });
}
