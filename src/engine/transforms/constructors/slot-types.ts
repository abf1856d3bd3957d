import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { printType } from "../../codegen/printing/print-type";
import { codeOf } from "../../syntax/code";
import { isInJavaScript } from "../../syntax/nodes";
import { orUndefined } from "../../syntax/type-text";
import type { Slot } from "./slots";

/** The type of the value, as code in the class. Empty in JavaScript. */
export function typeOfSlot(draft: Draft, slot: Slot, at: ts.Node): string {
  const { checker } = draft.project;
  if (isInJavaScript(at)) return "";
  if (slot.kind === "field") {
    const { declaration, symbol, mayBeAbsent } = slot;
    const inferred = symbol ? checker.getTypeOfSymbol(symbol) : checker.getAnyType();
    const type = declaration?.type ? codeOf(declaration.type) : printType(draft, inferred, at);
    return mayBeAbsent || declaration?.questionToken ? orUndefined(type) : type;
  }
  if (slot.kind === "super") {
    const variable = ts.isIdentifier(slot.argument)
      ? checker.getSymbolAtLocation(slot.argument)?.valueDeclaration
      : undefined;
    if (variable) return typeOfVariable(draft, variable, slot.argument, at);
    const expected = checker.getContextualType(slot.argument) ?? checker.getAnyType();
    const actual = checker.getTypeAtLocation(slot.argument);
    const present = expected.getNonNullableType();
    return printType(
      draft,
      checker.isTypeAssignableTo(actual, present) && !(expected.flags & ts.TypeFlags.Unknown)
        ? present
        : expected,
      at,
    );
  }
  return typeOfVariable(draft, slot.declaration, slot.use, at);
}

/** As it is written, unless the code has narrowed it by then. */
function typeOfVariable(draft: Draft, declaration: ts.Node, use: ts.Node, at: ts.Node): string {
  const { checker } = draft.project;
  const { type, name, questionToken } = declaration as ts.ParameterDeclaration;
  const declared = checker.getTypeAtLocation(name);
  const narrowed = checker.getTypeAtLocation(use);
  if (!type || ts.isFunctionDeclaration(declaration) || !checker.isTypeAssignableTo(declared, narrowed))
    return printType(draft, narrowed.isLiteral() ? checker.getBaseTypeOfLiteralType(narrowed) : narrowed, at);
  return questionToken ? orUndefined(codeOf(type)) : codeOf(type);
}

/** Whether the expression would get another type without the field's. */
export function takesTypeFromContext(value: ts.Expression): boolean {
  if (ts.isParenthesizedExpression(value)) return takesTypeFromContext(value.expression);
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].some(takesTypeFromContext);
  if (ts.isBinaryExpression(value)) return takesTypeFromContext(value.right);
  if (ts.isNewExpression(value))
    return !value.typeArguments && /^(Weak)?(Map|Set)$|^(Array|Promise)$/.test(value.expression.getText());
  if (ts.isCallExpression(value))
    return /^JSON\.parse$|\.map$/.test(value.expression.getText()) && !ts.isIdentifier(value.expression);
  return (
    ts.isArrayLiteralExpression(value) ||
    ts.isObjectLiteralExpression(value) ||
    ts.isFunctionLike(value) ||
    value.kind === ts.SyntaxKind.NullKeyword
  );
}
