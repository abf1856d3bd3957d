import { ts } from "ts-morph";
import { comparisonAt, isLogical, isNullish } from "../../patterns/branching/comparisons";
import { constantAt } from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";
import { localNamed } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { isNeverMinusZero } from "../../semantics/constants";
import { effectsOf, hasNoEffects, isDroppable } from "../../semantics/effects";
import { isScopeLookup } from "../../syntax/identifiers";
import { isAssignment, isConst, isWritten, unwrap } from "../../syntax/nodes";
import { bindsTightly } from "../../syntax/operands";
import { type Assumptions, compare, type Knowledge } from "./knowledge";
import { kept, type Rewrites, standInFor } from "./rewrites";
import { outcomeOfTest, type TypeTest, typeTestAt } from "./type-tests";

/** What holds of the subject at a point of the code. */
export interface Flow {
  /** Absent once the subject may have changed. */
  readonly known?: Knowledge;
  /** Whether the compiler has narrowed it by an assignment. */
  readonly isAssigned?: boolean;
}

/** Where two ways meet. An absent flow is a way that has ended. */
export function join(a: Flow | undefined, b: Flow | undefined): Flow | undefined {
  if (!a || !b) return a ?? b;
  return { known: a.known === b.known ? a.known : undefined, isAssigned: a.isAssigned && b.isAssigned };
}

/** Goes through expressions in the order of their evaluation, and settles the tests that it can. */
export abstract class ExpressionFolder {
  readonly rewrites: Rewrites = new Map();
  /** The switches and expressions that are settled. */
  readonly settled = new Set<ts.Node>();
  /** The reads of the subject, or of a copy, whose value is known. */
  readonly reads = new Map<ts.Node, Knowledge>();
  /** Such as `check() || true`, whose first operand still has to run. */
  protected readonly outcomesAfterEffects = new Map<ts.Node, boolean>();
  private readonly copies = new Map<ts.Node, Knowledge>();
  private readonly verdicts = new Map<ts.Node, boolean>();
  protected readonly key: Subject | undefined;
  protected flow: Flow;

  constructor(
    protected readonly project: Project,
    private readonly assumptions: Assumptions,
  ) {
    this.key = assumptions.key;
    this.flow = { known: assumptions.known };
  }

  /** Drops the casts and fallbacks that what is known makes needless. */
  simplify(node: ts.Node): void {
    const { checker } = this.project;
    const keep = (part: ts.Expression): void => {
      const isBare = ts.isParenthesizedExpression(node.parent) && bindsTightly(part);
      this.rewrites.set(isBare ? node.parent : node, kept(part));
    };
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken) {
      const isAbsent = this.passes(node.left, isNullish);
      if (isAbsent !== undefined) keep(isAbsent ? node.right : node.left);
    } else if (ts.isNonNullExpression(node)) {
      if (this.passes(node.expression, isNullish) === false) keep(node.expression);
    } else if (ts.isAssertionExpression(node)) {
      const type = this.knownAt(unwrap(node.expression))?.type;
      if (type && checker.isTypeAssignableTo(type, checker.getTypeAtLocation(node))) keep(node.expression);
    }
  }

  /** Goes through a function that is declared here and may run at any time. */
  protected abstract visitFunction(node: ts.Node): void;

  /** Gives the truth of an expression if that is settled and nothing of it needs to run. */
  protected fold(node: ts.Node, isCondition = false): boolean | undefined {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return undefined;
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return void this.visitFunction(node);
    if (ts.isParenthesizedExpression(node)) return this.foldParentheses(node, isCondition);
    if (ts.isConditionalExpression(node)) return this.foldChoice(node, isCondition);
    if (ts.isVariableDeclaration(node)) return void this.visitVariable(node);
    if (isLogical(node)) return this.foldLogical(node, isCondition);
    const truth = this.truthOf(node, isCondition);
    if (truth !== undefined) return this.settle(node, truth);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
      const operand = this.fold(node.operand, true);
      return operand === undefined ? undefined : this.settle(node, !operand);
    }
    const known = this.knownAt(node);
    if (known) this.reads.set(node, known);
    else if (isAssignment(node)) this.visitAssignment(node);
    else {
      if (ts.isBinaryExpression(node) && /^[=!]=/.test(node.operatorToken.getText()))
        for (const operand of [node.left, node.right]) this.widen(operand);
      node.forEachChild((child) => void this.fold(child));
      if (ts.isBinaryExpression(node)) this.dropNeutralOperand(node);
      if (this.key?.mayChangeAt(node)) this.forget();
    }
    return undefined;
  }

  /** `price * 1` and `name + ""`, where a settled choice gave the constant. */
  private dropNeutralOperand(node: ts.BinaryExpression): void {
    const { left, right, operatorToken } = node;
    const operator = operatorToken.getText();
    const isNeutral = (operand: ts.Expression, other: ts.Expression): boolean => {
      const value = standInFor(operand, this.rewrites);
      if (value === operand) return false;
      if (ts.isStringLiteralLike(value))
        return operator === "+" && value.text === "" && this.hasType(other, ts.TypeFlags.StringLike);
      if (!ts.isNumericLiteral(value) || !this.hasType(other, ts.TypeFlags.NumberLike)) return false;
      if (value.text === "1") return operator === "*" || (operator === "/" && operand === right);
      return (
        value.text === "0" &&
        (operator === "-" ? operand === right : operator === "+" && isNeverMinusZero(other))
      );
    };
    if (isNeutral(right, left)) this.rewrites.set(node, kept(left));
    else if (isNeutral(left, right)) this.rewrites.set(node, kept(right));
  }

  private knownAt(node: ts.Node): Knowledge | undefined {
    if (ts.isIdentifier(node) && !isScopeLookup(node)) return undefined;
    if (this.key?.isReadBy(node)) return isWritten(node) ? undefined : this.flow.known;
    const assumed = this.assumptions.knownAt?.(node);
    if (assumed) return assumed;
    return this.copies.size > 0 && ts.isIdentifier(node)
      ? this.copies.get(localNamed(node) ?? node)
      : undefined;
  }

  /** The holder of a key whose value is known is there, so reading its other properties cannot fail. */
  protected isDroppable(expression: ts.Node): boolean {
    const { key, project } = this;
    const { known } = this.flow;
    if (!key?.isElement || !known || !("value" in known) || known.value === undefined)
      return hasNoEffects(project, expression);
    return isDroppable(effectsOf(project, [expression], (node) => key.isSiblingReadBy(node)));
  }

  protected forget(): void {
    this.flow = { isAssigned: this.flow.isAssigned };
  }

  /** The compiler would take this read for the value last assigned, although a call may have changed it. */
  protected widen(operand: ts.Expression): void {
    if (this.flow.isAssigned && !this.flow.known && this.key?.isReadBy(operand))
      this.rewrites.set(operand, { kind: "cast", type: this.key.type });
  }

  private settle(node: ts.Node, truth: boolean): boolean {
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
    this.settled.add(node);
    this.rewrites.set(node, {
      kind: "text",
      text: isShorthand ? `${node.getText()}: ${truth}` : String(truth),
    });
    return truth;
  }

  private truthOf(node: ts.Node, isCondition: boolean): boolean | undefined {
    const typeTest = typeTestAt(this.project.checker, node, isCondition);
    const outcome = typeTest && this.passes(...typeTest);
    if (outcome !== undefined) return outcome;
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      if (!/^([=!]==?|[<>]=?)$/.test(operator)) return undefined;
      const mirrored = operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<"));
      return this.compared(node.left, operator, node.right) ?? this.compared(node.right, mirrored, node.left);
    }
    const membership = comparisonAt(node);
    if (membership) {
      const outcomes = membership.values.map((item) => this.compared(membership.key, "===", item));
      return outcomes.includes(undefined) ? undefined : outcomes.includes(true);
    }
    if (this.verdicts.size > 0 && ts.isIdentifier(node) && isScopeLookup(node)) {
      const verdict = this.verdicts.get(localNamed(node) ?? node);
      if (verdict !== undefined) return verdict;
    }
    const { known: ofKey } = this.flow;
    if (
      isCondition &&
      ofKey &&
      "value" in ofKey &&
      ofKey.value !== undefined &&
      this.key?.tellsPresenceOf(node)
    )
      return true;
    const known = isCondition ? this.knownAt(node) : undefined;
    return known && "value" in known ? Boolean(known.value) : undefined;
  }

  protected compared(read: ts.Expression, operator: string, other: ts.Expression): boolean | undefined {
    const operand = unwrap(read);
    const known = this.knownAt(ts.isTypeOfExpression(operand) ? unwrap(operand.expression) : operand);
    const constant = known && constantAt(this.project, other);
    if (!constant) return undefined;
    const spelling = String(constant.value);
    const equalKind = ts.isTypeOfExpression(operand)
      ? (kind: string) => (kind === "null" ? "object" : kind) === spelling
      : constant.value == null &&
        ((kind: string) => (operator.length === 2 ? isNullish(kind) : kind === spelling));
    if (equalKind && /^[=!]=/.test(operator)) {
      const isEqual = outcomeOfTest(this.project.checker, known, equalKind);
      if (isEqual !== undefined) return isEqual !== operator.startsWith("!");
    }
    if (ts.isTypeOfExpression(operand)) return undefined;
    const isNumeric = typeof constant.value === "number" && this.hasType(read, ts.TypeFlags.NumberLike);
    return compare(known, isNumeric ? operator.replace(/^[=!]=$/, "$&=") : operator, constant.value);
  }

  private passes(operand: ts.Expression, test: TypeTest): boolean | undefined {
    const known = this.knownAt(unwrap(operand));
    return known && outcomeOfTest(this.project.checker, known, test);
  }

  private hasType(node: ts.Node, flags: ts.TypeFlags): boolean {
    const type = this.project.checker.getTypeAtLocation(node);
    return (type.isUnion() ? type.types : [type]).every((part) => part.flags & flags);
  }

  private foldParentheses(node: ts.ParenthesizedExpression, isCondition: boolean): boolean | undefined {
    const truth = this.fold(node.expression, isCondition);
    if (truth !== undefined) return this.settle(node, truth);
    const inner = standInFor(node.expression, this.rewrites);
    const isTight =
      ts.isIdentifier(inner) ||
      ts.isStringLiteralLike(inner) ||
      ts.isTemplateExpression(inner) ||
      (!ts.isPropertyAccessExpression(node.parent) && ts.isNumericLiteral(inner)) ||
      (ts.isBinaryExpression(node.parent) &&
        (ts.isCallExpression(inner) || ts.isPropertyAccessExpression(inner)));
    if (inner !== node.expression && isTight) this.rewrites.set(node, kept(node.expression));
    return undefined;
  }

  private foldChoice(node: ts.ConditionalExpression, isCondition: boolean): boolean | undefined {
    const truth = this.fold(node.condition, true);
    if (truth !== undefined) {
      const branch = truth ? node.whenTrue : node.whenFalse;
      this.rewrites.set(node, kept(branch));
      return this.fold(branch, isCondition);
    }
    const before = this.flow;
    this.fold(node.whenTrue, isCondition);
    const afterFirst = this.flow;
    this.flow = before;
    this.fold(node.whenFalse, isCondition);
    this.flow = join(afterFirst, this.flow) ?? {};
    return undefined;
  }

  private foldLogical(node: ts.BinaryExpression, isCondition: boolean): boolean | undefined {
    const decisive = node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
    const isBoolean = isCondition || this.hasType(node.left, ts.TypeFlags.BooleanLike);
    const left = this.fold(node.left, isBoolean);
    if (left === decisive) return this.settle(node, left);
    const right = this.fold(node.right, isCondition);
    if (left !== undefined) {
      const operand =
        isCondition && /^!![\w$]/.test(node.right.getText()) && negatedBy(negatedBy(node.right));
      this.rewrites.set(node, kept(operand && right === undefined ? operand : node.right));
      return right;
    }
    if (right === undefined || !isBoolean) return undefined;
    if (right !== decisive) this.rewrites.set(node, kept(node.left));
    else if (this.isDroppable(node.left)) return this.settle(node, right);
    else this.outcomesAfterEffects.set(node, right);
    return undefined;
  }

  private visitVariable(node: ts.VariableDeclaration): void {
    const { name, initializer } = node;
    const { known } = this.flow;
    const truth = initializer && this.fold(initializer);
    if (!ts.isIdentifier(name)) this.fold(name);
    if (!initializer || !isConst(node)) return;
    if (truth !== undefined) this.verdicts.set(node, truth);
    for (const declaration of ts.isIdentifier(name) ? [node] : name.elements) {
      if (known && this.key?.isCopiedBy(declaration)) this.copies.set(declaration, known);
    }
    const chosen = standInFor(initializer, this.rewrites) as ts.Expression;
    const constant = chosen === initializer ? undefined : constantAt(this.project, chosen);
    if (constant) this.copies.set(node, constant);
  }

  private visitAssignment(node: ts.BinaryExpression): void {
    const isDirect = this.key?.isReadBy(unwrap(node.left));
    const before = this.flow;
    this.fold(node.right);
    if (!isDirect) {
      // The target is evaluated before the value, but written after it.
      if (before.known !== this.flow.known) this.forget();
      return void this.fold(node.left);
    }
    const isCertain =
      node.operatorToken.kind === ts.SyntaxKind.EqualsToken && ts.isExpressionStatement(node.parent);
    const value = standInFor(node.right, this.rewrites) as ts.Expression;
    const known = isCertain && this.key?.isPlain ? constantAt(this.project, value) : undefined;
    this.flow = { known, isAssigned: this.project.checker.getTypeAtLocation(value) !== this.key?.type };
  }
}

/** The operand of a `!`. */
function negatedBy(node: ts.Node | undefined): ts.Expression | undefined {
  return node && ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken
    ? node.operand
    : undefined;
}

/** The call in `check()` or `!check()`, which can stand as a statement. */
export function callIn(node: ts.Expression): ts.CallExpression | undefined {
  const operand = negatedBy(node) ?? node;
  return ts.isCallExpression(operand) && /^[\w$]/.test(operand.getText()) ? operand : undefined;
}
