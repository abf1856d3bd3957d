import { ts } from "ts-morph";
import { constantAt } from "../../engine/patterns/branching/constants";
import { Subject } from "../../engine/patterns/branching/subject";
import type { Project } from "../../engine/project/project";
import { localSymbolAt } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { enclosingFunction, isConst, isWritten, unwrap } from "../../engine/syntax/nodes";
import { bindsTightly } from "../../engine/syntax/operands";
import { kept, survivorsOf } from "../../engine/transforms/branching/fates";
import { pruneLocals } from "../../engine/transforms/branching/prune";
import { Specialiser } from "../../engine/transforms/branching/specialise";
import type { Knowledge } from "../../engine/transforms/branching/values";
import { type Constructor, isOwnAccess, parameterBehind } from "../../engine/transforms/constructors/fields";
import { Variant } from "../../engine/transforms/constructors/variant";
import type { TypeTests } from "./type-tests";

/** What one case knows of the constructor's arguments, by parameter. */
export interface Given {
  readonly values: ReadonlyMap<ts.Node, Knowledge>;
  readonly types: ReadonlyMap<ts.Node, TypeTests>;
  readonly count?: number;
}

/** The constructor's body without what cannot run for such arguments. */
export function variantFor(project: Project, owner: Constructor, given: Given): Variant {
  const specialiser = new ArgumentSpecialiser(project, owner, given);
  const { statements } = owner.body;
  const completes = specialiser.visitAll(statements);
  const { fates, reads, settled } = specialiser;
  for (const [read, known] of reads) {
    if ("value" in known && !fates.has(read)) fates.set(read, { kind: "value", known, isPinned: false });
  }
  for (const node of survivorsOf(statements, fates)) specialiser.simplify(node);
  pruneLocals(project, statements, fates);
  return new Variant(owner, fates, settled, completes);
}

class ArgumentSpecialiser extends Specialiser {
  constructor(
    project: Project,
    private readonly owner: Constructor,
    private readonly given: Given,
  ) {
    // There is no one value to follow, so the subject is one that nothing reads.
    const read = owner as ts.Node as ts.Expression;
    super(
      project,
      new Subject(project, owner, [{ key: "", root: read, node: read, read, origin: read, constants: [] }]),
      {},
    );
  }

  /** Drops the casts and fallbacks that a parameter's narrower type makes needless. */
  simplify(node: ts.Node): void {
    const { checker } = this.project;
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken) {
      const isAbsent = this.compared(node.left, "==", undefined);
      if (isAbsent !== undefined) this.replace(node, isAbsent ? node.right : node.left);
    } else if (ts.isNonNullExpression(node) && this.compared(node.expression, "==", undefined) === false) {
      this.replace(node, node.expression);
    } else if (ts.isAssertionExpression(node)) {
      const type = this.testsOf(node.expression)?.type;
      if (type && checker.isTypeAssignableTo(type, checker.getTypeAtLocation(node)))
        this.replace(node, node.expression);
    }
  }

  protected override knownAt(node: ts.Node): Knowledge | undefined {
    if (
      ts.isPropertyAccessExpression(node) &&
      node.getText() === "arguments.length" &&
      enclosingFunction(node) === this.owner
    )
      return this.given.count === undefined ? undefined : { value: this.given.count };
    const parameter = this.parameterAt(node);
    return (parameter && this.given.values.get(parameter)) ?? super.knownAt(node);
  }

  /** An absent `other` stands for `undefined`. */
  protected override compared(
    read: ts.Expression,
    operator: string,
    other: ts.Expression | undefined,
  ): boolean | undefined {
    const operand = unwrap(read);
    const constant = other ? constantAt(this.project, other) : { value: undefined };
    let isEqual: boolean | undefined;
    if (constant && /^[=!]=/.test(operator)) {
      const { value } = constant;
      const known = this.knownAt(ts.isTypeOfExpression(operand) ? unwrap(operand.expression) : operand);
      const own = known && "value" in known ? known : undefined;
      if (ts.isTypeOfExpression(operand))
        isEqual = own
          ? typeof own.value === value
          : this.testsOf(operand.expression)?.hasTypeof(String(value));
      else if (value === undefined || value === null) {
        const kinds = operator.length === 2 ? ["null", "undefined"] : [String(value)];
        isEqual = own
          ? own.value == null && kinds.includes(String(own.value))
          : this.testsOf(operand)?.isAbsent(kinds);
      }
    }
    if (isEqual !== undefined) return isEqual !== operator.startsWith("!");
    return other && super.compared(read, operator, other);
  }

  protected override truthOf(node: ts.Node, isCondition: boolean): boolean | undefined {
    return this.truthByType(node, isCondition) ?? super.truthOf(node, isCondition);
  }

  private truthByType(node: ts.Node, isCondition: boolean): boolean | undefined {
    if (ts.isCallExpression(node) && node.expression.getText() === "Array.isArray" && node.arguments[0])
      return this.testsOf(node.arguments[0])?.isArray();
    if (!ts.isBinaryExpression(node))
      return isCondition && ts.isIdentifier(node) ? this.testsOf(node)?.isTruthy() : undefined;
    const { left, operatorToken, right } = node;
    if (operatorToken.kind === ts.SyntaxKind.InKeyword && ts.isStringLiteralLike(left))
      return this.testsOf(right)?.hasProperty(left.text);
    if (operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword) return undefined;
    const { checker } = this.project;
    const prototype = checker.getTypeAtLocation(right).getProperty("prototype");
    return prototype && this.testsOf(left)?.isInstanceOf(checker.getTypeOfSymbol(prototype));
  }

  private testsOf(node: ts.Expression): TypeTests | undefined {
    const parameter = this.parameterAt(unwrap(node));
    return parameter && this.given.types.get(parameter);
  }

  /** The parameter that a node reads: by name, through a constant that copies it, or from the field that stores it. */
  private parameterAt(node: ts.Node): ts.Node | undefined {
    if (isOwnAccess(node) && !isWritten(node) && enclosingFunction(node) === this.owner)
      return parameterBehind(this.owner, node);
    const declaration =
      isScopeLookup(node) && !isWritten(node) && !ts.isTypeQueryNode(node.parent)
        ? localSymbolAt(this.project, node)?.valueDeclaration
        : undefined;
    const isCopy =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      isConst(declaration) &&
      enclosingFunction(declaration) === this.owner;
    return isCopy && declaration.initializer
      ? this.parameterAt(unwrap(declaration.initializer))
      : declaration;
  }

  private replace(node: ts.Node, part: ts.Expression): void {
    const isBare = ts.isParenthesizedExpression(node.parent) && bindsTightly(part);
    this.fates.set(isBare ? node.parent : node, kept(part));
  }
}
