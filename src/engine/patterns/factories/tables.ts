// Whether a table of creators still holds what it was written with.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { callAt, mentionsOfFunction } from "../../semantics/callees";
import { declarationAt } from "../../semantics/symbols";
import { readsOf } from "../../semantics/value-flow";
import { enclosingFunction, isAssignment, isWritten, nameText, wrapped } from "../../syntax/nodes";
import { valueOfKey } from "./entries";

/** The `table.set(key, value)` or `table[key] = value` that an expression is. */
export function storeAt(
  node: ts.Node,
): { table: ts.Expression; key: ts.Expression; value: ts.Expression } | undefined {
  if (isAssignment(node) && ts.isElementAccessExpression(node.left))
    return { table: node.left.expression, key: node.left.argumentExpression, value: node.right };
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const [key, value] = node.arguments;
  return key && value && node.expression.name.text === "set"
    ? { table: node.expression.expression, key, value }
    : undefined;
}

/**
 * Whether no code changes the entry that `lookup` reads from a variable's or a field's table.
 * A cache counts as unchanged: the function that reads it may store under the same key.
 */
export function keepsEntry(project: Project, holder: ts.Node, key: unknown, lookup: ts.Node): boolean {
  const isOtherKey = (expression: ts.Node | undefined): boolean => {
    const value = expression && valueOfKey(project, expression);
    if (value !== undefined) return String(value) !== String(key);
    // `register(kind, creator)` stores under the keys that its callers name.
    const parameter = expression && declarationAt(project, expression);
    if (!parameter || !ts.isParameter(parameter)) return false;
    const index = parameter.parent.parameters.indexOf(parameter);
    return mentionsOfFunction(project, parameter.parent).every((mention) => {
      const passed = callAt(mention)?.arguments[index];
      return passed && ![undefined, key].includes(valueOfKey(project, passed));
    });
  };
  return readsOf(project, holder).every((read) => {
    const { parent } = wrapped(read);
    const store = storeAt(parent.parent);
    if (store?.table === wrapped(read)) {
      const isCached =
        enclosingFunction(read) === enclosingFunction(lookup) && store.key.getText() === lookup.getText();
      return isCached || isOtherKey(store.key);
    }
    if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent))
      return !isWritten(parent) && !/^(delete|clear)$/.test(nameText(parent) ?? "");
    const isInspected =
      ts.isCallExpression(parent) &&
      /^Object\.(keys|values|entries|hasOwn)$/.test(parent.expression.getText());
    return isInspected || (ts.isBinaryExpression(parent) && parent.operatorToken.getText() === "in");
  });
}
