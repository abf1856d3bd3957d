import { ts } from "ts-morph";
import { someDescendant, unwrap } from "../../engine/syntax/nodes";
import type { Division } from "../../engine/transforms/constructors/division";
import { type Constructor, storeAt, superCallAt } from "../../engine/transforms/constructors/fields";
import { isCallback, isPrototypeSetUp } from "../../engine/transforms/constructors/instance-needs";

/** Whether a constructor does more than store what it is given. Syntax only. */
export function doesWork({ body, parameters }: Constructor): boolean {
  return body.statements.some(isWork) || parameters.some(hasComputedDefault);
}

/** Whether the factory would take over any of that. */
export function movesWork({ owner, works }: Division): boolean {
  return (
    works.some(({ before, after }) => [...before, ...after].some(isWork)) ||
    owner.parameters.some(hasComputedDefault)
  );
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
  const computes = (node: ts.Node): boolean => ts.isCallExpression(node) || ts.isBinaryExpression(node);
  return !!initializer && !isCallback(initializer) && someDescendant(initializer, computes);
}
