import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { occurrences } from "../syntax/identifiers";
import { hasModifier, isAssignment, isConst, isStatic, isWritten, nameText, unwrap } from "../syntax/nodes";
import { isBuiltIn } from "./built-ins";
import { qualified, referencesToMember } from "./references";
import { symbolAt } from "./symbols";

/** Whether a name or a property always holds the same value. `readonly` alone does not make it so. */
export function isConstant(project: Project, node: ts.Node): boolean {
  const symbol = symbolAt(project, node);
  if (!symbol) return false;
  const { Class, Function, Enum, EnumMember, ValueModule, Method } = ts.SymbolFlags;
  const declaration = symbol.valueDeclaration;
  if (!declaration) return symbol.name === "undefined" || symbol.name === "globalThis";
  if (symbol.flags & (Class | Function | Enum | EnumMember | ValueModule | Method)) return true;
  if (ts.isPropertyAssignment(declaration)) {
    const isFrozen = (above: ts.Node): boolean =>
      ts.isAsExpression(above) && ts.isConstTypeReference(above.type);
    return ts.findAncestor(declaration, isFrozen) !== undefined;
  }
  if (isConst(declaration)) return true;
  if (ts.isPropertyAccessExpression(node)) {
    const isOfClass =
      isStatic(declaration) || (isBuiltIn(project, node) && /^(Math|Number|Symbol)\./.test(node.getText()));
    return isOfClass && hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
  }
  return project.isLibrary(declaration.getSourceFile()) || assignmentsTo(project, declaration).length === 0;
}

/** Where a variable or parameter is written to, after its declaration. */
export function assignmentsTo(project: Project, declaration: ts.Node): ts.Node[] {
  return occurrences(declaration.getSourceFile(), nameText(declaration) ?? "").filter(
    (name) => isWritten(name) && symbolAt(project, name)?.valueDeclaration === declaration,
  );
}

export function isPrimitive({ checker }: Project, value: ts.Node): boolean {
  const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, VoidLike, Null } = ts.TypeFlags;
  const primitive = StringLike | NumberLike | BooleanLike | BigIntLike | ESSymbolLike | VoidLike | Null;
  return alternativesOf(checker, checker.getTypeAtLocation(value)).every(({ flags }) => flags & primitive);
}

/** The members of a union, or the type itself. A type parameter stands for its constraint. */
export function alternativesOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() ? bound.types : [bound];
}

/** What a member is initialised with or set to, anywhere. */
export function valuesAssignedTo(project: Project, member: ts.Declaration): ts.Expression[] {
  const { initializer } = member as ts.PropertyDeclaration;
  const targets: ts.Node[] = [...referencesToMember(project, member).map(qualified), member];
  const writes = targets.map((target) =>
    isAssignment(target) ? target : isWritten(target) ? target.parent : undefined,
  );
  const values = writes.flatMap((write) => (write && isAssignment(write) ? write.right : []));
  return [...(initializer ? [initializer] : []), ...values].map(unwrap);
}

/** Whether adding 0 leaves a number as it is, which it does not for -0. */
export function isNeverMinusZero(operand: ts.Expression): boolean {
  const node = unwrap(operand);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return isNeverMinusZero(node.left) || isNeverMinusZero(node.right);
  if (ts.isCallExpression(node) && node.expression.getText() === "Math.max")
    return node.arguments.some(ts.isNumericLiteral);
  return ts.isNumericLiteral(node) || (ts.isPropertyAccessExpression(node) && node.name.text === "length");
}

/** By its syntax alone, as a type may hide an `undefined`: that of an array's element does. */
export function isNeverUndefined(value: ts.Expression): boolean {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].every(isNeverUndefined);
  if (ts.isBinaryExpression(node))
    return /^([=!]==?|[<>]=?|[-+*/%]|in|instanceof)$/.test(node.operatorToken.getText());
  return (
    ts.isLiteralExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isNewExpression(node) ||
    /^(true|false|null)$/.test(node.getText())
  );
}
