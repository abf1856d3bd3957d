import { ts } from "ts-morph";
import { looksConstant } from "../../engine/patterns/branching/constants";
import { parametersOf } from "../../engine/patterns/factories/forwarder";

/**
 * The key for which a factory does nothing but return this `new`, made from its further arguments in their order.
 * It knows a switch over the first parameter, and one over the first item of a rest parameter. Syntax only.
 */
export function keyOf(site: ts.NewExpression): ts.Expression | undefined {
  const result = site.parent;
  const clause = ts.isBlock(result.parent) ? result.parent.parent : result.parent;
  if (!ts.isReturnStatement(result) || !ts.isCaseClause(clause)) return undefined;
  const choice = clause.parent.parent;
  const body = choice.parent;
  const code = body.parent;
  if (!ts.isBlock(body) || !ts.isFunctionLike(code) || !isPlain(code) || !isFirstWithItsKey(clause))
    return undefined;

  const [first, ...rest] = parametersOf(code as ts.FunctionDeclaration);
  const textsBefore = (statement: ts.Statement): string =>
    (statement.parent as ts.Block).statements
      .filter(({ pos }) => pos < statement.pos)
      .map((earlier) => earlier.getText().replace(/;$/, ""))
      .join(";");
  const passed = (site.arguments ?? []).map((argument) => argument.getText());
  const subject = choice.expression.getText();
  const request = first?.name.getText();
  if (first?.dotDotDotToken) {
    const unpacking = passed.length === 0 ? "" : `const [, ${passed.join(", ")}] = ${request}`;
    const isUnpacked =
      textsBefore(choice) === `const [${subject}] = ${request}` && textsBefore(result) === unpacking;
    return isUnpacked ? clause.expression : undefined;
  }
  const forwarded = rest.map(({ dotDotDotToken, name, initializer }) =>
    initializer ? "" : (dotDotDotToken ? "..." : "") + name.getText(),
  );
  const isDirect = subject === request && textsBefore(choice) + textsBefore(result) === "";
  return isDirect && forwarded.join() === passed.join() ? clause.expression : undefined;
}

function isPlain(code: ts.SignatureDeclaration): boolean {
  const isAsync = (ts.getCombinedModifierFlags(code) & ts.ModifierFlags.Async) !== 0;
  return !isAsync && !(code as ts.FunctionDeclaration).asteriskToken;
}

function isFirstWithItsKey(clause: ts.CaseClause): boolean {
  const { expression } = clause;
  const first = clause.parent.clauses.find(
    (caseOrDefaultClause) =>
      ts.isCaseClause(caseOrDefaultClause) &&
      caseOrDefaultClause.expression.getText() === expression.getText(),
  );
  return looksConstant(expression) && first === clause;
}
