// Where fields come to exist by assignment, its order shows in `Object.keys` and in JSON.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { contains, isWritten, refuse } from "../../syntax/nodes";
import { keyObserverOf } from "../members/storage";
import type { Division, FactoryWork } from "./division";
import { definesFields } from "./fields";
import { type ConstructorInput, isPlainField, surelySets } from "./inputs";
import { accessesIn } from "./instance-needs";

/** Refuses code that may set the fields in another order than that of the inputs, in which the new constructor does. */
export function requireOneKeyOrder(
  project: Project,
  { owner, works }: Division,
  inputs: readonly ConstructorInput[],
): void {
  const isDefined = definesFields(project, owner.parent);
  const order = inputs
    .filter(isPlainField)
    .filter(({ declaration }) => !(isDefined && declaration) && !declaration?.initializer)
    .map(({ name }) => name);
  for (const work of works) {
    const writes = accessesIn(work.specialised, work.before).filter(
      (access) => isWritten(access) && order.includes(access.name.text),
    );
    const assigned = [...new Set(writes.map(({ name }) => name.text))];
    if (assigned.join() !== order.filter((name) => assigned.includes(name)).join())
      refuse(owner, "Its cases set the fields in different orders, which shows in the keys of the object.");
    const early = writes.find((write) => writes.some((other) => overtakes(work, write, other, order)));
    const observer = early && keyObserverOf(project, owner.parent, false);
    if (observer)
      refuse(
        early,
        `Its branches set the fields in different orders, which shows in the keys (${project.where(observer.node)}).`,
      );
  }
}

/** Whether `write` may come before the first write of a field that belongs ahead of its own. */
function overtakes(
  { specialised }: FactoryWork,
  write: ts.PropertyAccessExpression,
  other: ts.PropertyAccessExpression,
  order: readonly string[],
): boolean {
  return (
    write.pos < other.pos &&
    order.indexOf(other.name.text) < order.indexOf(write.name.text) &&
    mayLeadTo(write, other) &&
    !surelySets(specialised, statementsAbove(write, specialised.owner.body), other.name.text)
  );
}

/** Those that have surely run when the node is reached. */
function statementsAbove(node: ts.Node, body: ts.Node): ts.Node[] {
  if (node === body || !node.parent) return [];
  const siblings: readonly ts.Node[] = (node.parent as Partial<ts.Block>).statements ?? [];
  return [...statementsAbove(node.parent, body), ...siblings.filter(({ end }) => end <= node.pos)];
}

function mayLeadTo(first: ts.Node, second: ts.Node): boolean {
  const isInSwitch = !!ts.findAncestor(first, (above) => ts.isCaseBlock(above) && contains(above, second));
  let part = first;
  for (; !contains(part.parent, second); part = part.parent) {
    const last = (part.parent as Partial<ts.Block>).statements?.at(-1);
    if (last && (ts.isReturnStatement(last) || (ts.isBreakStatement(last) && isInSwitch))) return false;
  }
  return !ts.isIfStatement(part.parent) || part === part.parent.expression;
}
