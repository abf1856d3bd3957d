import { ts } from "ts-morph";
import { namesDeclaredIn } from "../../engine/choices/fingerprint";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { isWritten, someDescendant } from "../../engine/syntax/nodes";
import { type ConstructionChoice } from "./choice";
import type { Hole } from "./holes";

/** Whether syntax alone shows that the refactoring will not refuse the choice. It errs towards no. */
export function movesPlainly({ moved, holes, variable, fork, roles }: ConstructionChoice): boolean {
  const own = new Set([...namesDeclaredIn(moved), variable?.name.getText()]);
  const isTied = (node: ts.Node): boolean =>
    ts.isYieldExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isMetaProperty(node) ||
    ts.isFunctionLike(node) ||
    (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) ||
    (ts.isReturnStatement(node) && !node.expression) ||
    (ts.isIdentifier(node) &&
      isScopeLookup(node) &&
      (node.text === "arguments" || (isWritten(node) && !own.has(node.text))));
  const followsCall = ({ usage: [statement], expression }: Hole): boolean =>
    !!statement &&
    someDescendant(
      statement,
      (node) =>
        node.end <= expression.pos &&
        (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isAwaitExpression(node)),
    );
  const isWhole = !fork || fork.arms.some(({ isDefault }) => isDefault);
  const yieldsOnlyInstances = holes.every(({ sites }) => sites.length > 0);
  return (
    !moved.some((part) => someDescendant(part, isTied)) &&
    holes.every((hole) => !followsCall(hole)) &&
    (yieldsOnlyInstances || (isWhole && [...roles.values()].every(({ kind }) => kind === "product")))
  );
}
