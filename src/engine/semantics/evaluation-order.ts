import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isScopeLookup } from "../syntax/identifiers";
import { contains, descendants, isThis, someDescendant } from "../syntax/nodes";
import { isConditionalIn } from "../syntax/operands";
import { capturesOf } from "./captures";
import { commute, effectsOf, isDroppable } from "./effects";
import { symbolAt } from "./symbols";

/** What may be evaluated before a node, from the start of `within`. In a loop that is the whole loop. */
export function evaluatedBefore(node: ts.Node, within: ts.Node): ts.Node[] {
  const { parent } = node;
  if (node === within || !parent) return [];
  const isRepeated = ts.isIterationStatement(parent, false) && parent.statement === node;
  const otherBranch = ts.isIfStatement(parent)
    ? parent.thenStatement
    : ts.isConditionalExpression(parent) && parent.whenTrue;
  const earlier: ts.Node[] = isRepeated ? [parent] : [];
  if (!isRepeated)
    parent.forEachChild(
      (child) => void (child.end <= node.pos && child !== otherBranch && earlier.push(child)),
    );
  return [...evaluatedBefore(parent, within), ...earlier];
}

/** Whether the node is evaluated exactly once whenever `within` is, exceptions apart. */
export function isAlwaysEvaluated(project: Project, node: ts.Node, within: ts.Node): boolean {
  const { returns, jumps } = capturesOf(project, evaluatedBefore(node, within));
  return !isConditionalIn(node, within) && returns.length + jumps.length === 0;
}

/** Whether an expression may be evaluated, always, at the start of `within` instead of where it stands. */
export function mayRunFirst(project: Project, expression: ts.Node, within: ts.Node): boolean {
  const earlier = evaluatedBefore(expression, within);
  const effects = effectsOf(project, [expression]);
  const needsEarlier = capturesOf(project, [expression]).inputs.some(({ declaration }) =>
    earlier.some((code) => contains(code, declaration) && !ts.isParameter(code)),
  );
  if (needsEarlier || !commute(effects, effectsOf(project, earlier))) return false;
  return (
    (isDroppable(effects) || isAlwaysEvaluated(project, expression, within)) &&
    !isGuarded(project, expression, earlier)
  );
}

/** Whether earlier code tests an object whose property is read. Its type may not show that it can be absent. */
export function isGuarded(project: Project, expression: ts.Node, earlier: readonly ts.Node[]): boolean {
  const { checker } = project;
  const dereferences = (node: ts.Node): node is ts.AccessExpression =>
    (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) && !node.questionDotToken;
  return descendants(expression, dereferences).some(({ expression: holder }) => {
    if (isThis(holder)) return false;
    const symbol = symbolAt(project, holder);
    const declared = symbol && checker.getTypeOfSymbol(symbol);
    const isNarrowed = declared && !checker.isTypeAssignableTo(declared, checker.getTypeAtLocation(holder));
    const isTest = (node: ts.Node): boolean =>
      node.kind === holder.kind &&
      node.getText() === holder.getText() &&
      !isPropertyName(node) &&
      !dereferences(node.parent);
    return isNarrowed || earlier.some((code) => !ts.isParameter(code) && someDescendant(code, isTest));
  });
}

function isPropertyName(node: ts.Node): boolean {
  return ts.isIdentifier(node) && !isScopeLookup(node);
}
