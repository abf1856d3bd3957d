// Code that compiles only because the tests have narrowed the key, or the object that holds it.
import { ts } from "ts-morph";
import { siblingsOf } from "../../engine/patterns/branching/ladders";
import type { ValueChoice } from "../../engine/patterns/value-choices";
import type { Project } from "../../engine/project/project";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { descendants, isThis, unwrap } from "../../engine/syntax/nodes";

/** What runs for a key without an entry: the default, and the code that the other branches return ahead of. */
export function codeForOthers({ code, uses, otherValues = [], otherCode }: ValueChoice): ts.Node[] {
  const last = code.at(-1) as ts.Statement;
  const below = uses[0]?.operator === "return" ? siblingsOf(last).filter(({ pos }) => pos >= last.end) : [];
  return [
    ...(otherCode.length > 0 ? otherCode : otherValues),
    ...below.filter((statement) => !ts.isFunctionDeclaration(statement)),
  ];
}

/** The reads of the key or its holder for which the type that it has ahead of the tests would not do. */
export function narrowedReadsIn(
  { checker }: Project,
  { key }: ValueChoice,
  code: readonly ts.Node[],
): ts.Expression[] {
  const tested = unwrap(key);
  const holder = ts.isPropertyAccessExpression(tested) || ts.isTypeOfExpression(tested);
  return [tested, ...(holder ? [unwrap(tested.expression)] : [])].flatMap((original) => {
    const wide = checker.getTypeAtLocation(original);
    const isRead = (node: ts.Node): node is ts.Expression =>
      node.kind === original.kind &&
      node.getText() === original.getText() &&
      (!ts.isIdentifier(node) || isScopeLookup(node) || isThis(node));
    const needsNarrowType = (read: ts.Expression): boolean => {
      const { parent } = read;
      if (checker.isTypeAssignableTo(wide, checker.getTypeAtLocation(read))) return false;
      if (ts.isPropertyAccessExpression(parent)) {
        const property = checker.getApparentType(wide).getProperty(parent.name.text);
        const isSame =
          property &&
          checker.isTypeAssignableTo(checker.getTypeOfSymbol(property), checker.getTypeAtLocation(parent));
        return !isSame && parent.getText() !== tested.getText();
      }
      if (ts.isTemplateSpan(parent) || ts.isAssertionExpression(parent)) return false;
      const expected = checker.getContextualType(read);
      return expected
        ? !checker.isTypeAssignableTo(wide, expected)
        : !(ts.isBinaryExpression(parent) && /^([=!]=|\+$)/.test(parent.operatorToken.getText()));
    };
    return code.flatMap((part) => descendants(part, isRead)).filter(needsNarrowType);
  });
}
