import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { printType } from "../../codegen/printing/print-type";
import { codeOf } from "../../syntax/code";
import { isInJavaScript } from "../../syntax/nodes";
import { orUndefined } from "../../syntax/type-text";
import type { ConstructorInput } from "./inputs";

/** The type of the value, as code in the class. Empty in JavaScript. */
export function typeOfInput(draft: Draft, input: ConstructorInput, at: ts.Node): string {
  const { checker } = draft.project;
  if (isInJavaScript(at)) return "";
  if (input.kind === "field") {
    const { declaration, symbol, mayBeAbsent } = input;
    const inferred = symbol ? checker.getTypeOfSymbol(symbol) : checker.getAnyType();
    const type = declaration?.type ? codeOf(declaration.type) : printType(draft, inferred, at);
    return mayBeAbsent || declaration?.questionToken ? orUndefined(type) : type;
  }
  if (input.kind === "super") {
    const variable = ts.isIdentifier(input.argument)
      ? checker.getSymbolAtLocation(input.argument)?.valueDeclaration
      : undefined;
    if (variable) return typeOfVariable(draft, variable, input.argument, at);
    const expected = checker.getContextualType(input.argument) ?? checker.getAnyType();
    const actual = checker.getTypeAtLocation(input.argument);
    const present = expected.getNonNullableType();
    return printType(
      draft,
      checker.isTypeAssignableTo(actual, present) && !(expected.flags & ts.TypeFlags.Unknown)
        ? present
        : expected,
      at,
    );
  }
  return typeOfVariable(draft, input.declaration, input.use, at);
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
