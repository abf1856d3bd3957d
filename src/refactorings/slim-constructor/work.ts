import { ts } from "ts-morph";
import { someDescendant, unwrap } from "../../engine/syntax/nodes";
import type { Division } from "../../engine/transforms/constructors/division";
import { type Constructor, storeAt, superCallAt } from "../../engine/transforms/constructors/fields";
import { isCallback, isPrototypeSetUp } from "../../engine/transforms/constructors/instance-needs";

/** Whether a constructor does more than store what it is given. Syntax only. */
export function doesWork({ body, parameters }: Constructor): boolean {
  return body.statements.some(isWork) || parameters.some(hasComputedDefault);
}

/** Whether the factory would take over any of that. Where work stays behind, mere reading is not worth a factory. */
export function movesWork({ owner, works, tail }: Division): boolean {
  const counts = (step: ts.Node): boolean =>
    isWork(step) && (tail.length === 0 || (superCallAt(step)?.arguments ?? [step]).some(computes));
  return (
    works.some(({ before, after }) => [...before, ...after].some(counts)) ||
    owner.parameters.some(hasComputedDefault)
  );
}

function computes(code: ts.Node): boolean {
  const isComputation = (node: ts.Node): boolean =>
    ts.isCallOrNewExpression(node) ||
    ts.isIfStatement(node) ||
    ts.isSwitchStatement(node) ||
    ts.isConditionalExpression(node) ||
    ts.isTemplateExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken);
  return isComputation(code) || someDescendant(code, isComputation);
}

function isWork(step: ts.Node): boolean {
  const store = storeAt(step);
  const values = store ? [store.value] : superCallAt(step)?.arguments;
  return values ? !values.every(isGiven) : !isPrototypeSetUp(step) && !ts.isEmptyStatement(step);
}

function isGiven(value: ts.Expression): boolean {
  const node = unwrap(ts.isSpreadElement(value) ? value.expression : value);
  return (
    node.getChildCount() === 0 ||
    isCallback(node) ||
    /^(\[\]|\{\}|-\d+|new (Map|Set)(<.*>)?\(\))$/.test(node.getText())
  );
}

export function hasComputedDefault({ initializer }: ts.ParameterDeclaration): boolean {
  const isOperation = (node: ts.Node): boolean => ts.isCallExpression(node) || ts.isBinaryExpression(node);
  return !!initializer && !isCallback(initializer) && someDescendant(initializer, isOperation);
}
