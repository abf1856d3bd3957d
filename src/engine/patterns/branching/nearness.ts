import { ts } from "ts-morph";
import { type Cursor, isOnHead } from "../../semantics/cursor";
import { contains } from "../../syntax/nodes";

/** Whether the cursor is on a declaration's head or in a condition. It spares the lightbulb an analysis elsewhere. */
export function isOnHeadOrCondition(cursor: Cursor): boolean {
  const holder = ts.findAncestor(
    cursor.node,
    (node) => ts.isStatement(node) || ts.isClassElement(node) || ts.isConditionalExpression(node),
  );
  if (!holder || ts.isBlock(holder)) return false;
  if (ts.isIfStatement(holder)) return contains(holder.expression, cursor.node);
  if (ts.isConditionalExpression(holder)) return contains(holder.condition, cursor.node);
  if (ts.isSwitchStatement(holder)) return cursor.offset <= holder.expression.end;
  if (ts.isVariableStatement(holder)) return ts.isSourceFile(holder.parent);
  return (
    ts.isPropertyDeclaration(holder) ||
    ts.findAncestor(cursor.node, ts.isParameter)?.parent === holder ||
    ((ts.isClassLike(holder) || ts.isFunctionLike(holder)) && isOnHead(cursor, holder))
  );
}
