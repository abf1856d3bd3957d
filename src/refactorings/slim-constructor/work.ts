import { ts } from "ts-morph";
import { someDescendant, unwrap } from "../../engine/syntax/nodes";
import type { Division } from "../../engine/transforms/constructors/division";
import {
  type Constructor,
  defaultingAt,
  storeAt,
  superCallAt,
} from "../../engine/transforms/constructors/fields";
import { isCallback, isPrototypeSetUp } from "../../engine/transforms/constructors/instance-needs";

/** Whether a constructor does more than store what it is given. Syntax only. */
export function doesWork({ body, parameters }: Constructor): boolean {
  return body.statements.some(isWork) || parameters.some(hasComputedDefault);
}

/** Whether the factory would take over any of that. Mere reading is not worth going ahead of the set-up of listeners. */
export function movesWork(division: Division): boolean {
  const { owner, keptSteps } = division;
  const addsListener = keptSteps.some((step) => !storeAt(step) && !isPrototypeSetUp(step));
  if (addsListener) return movesComputation(division);
  return movedSteps(division).some(isWork) || owner.parameters.some(hasComputedDefault);
}

/** Whether it would do more than read values and put them together. */
export function movesComputation(division: Division): boolean {
  return (
    movedSteps(division).some(
      (step) => isWork(step) && (superCallAt(step)?.arguments ?? [step]).some(computes),
    ) || division.owner.parameters.some(hasComputedDefault)
  );
}

/** Whether a store such as `this.options = options ?? {}` stays in the constructor. */
export function keepsDefault({ keptSteps }: Division): boolean {
  return keptSteps.flatMap((step) => storeAt(step) ?? []).some(({ value }) => defaultingAt(value));
}

function movedSteps({ works }: Division): ts.Node[] {
  return works.flatMap(({ before, after }) => [...before, ...after]);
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
