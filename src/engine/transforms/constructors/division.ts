// Divides a constructor's work between a static factory and a constructor that only stores.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { mayRunAtOnce } from "../../semantics/callees";
import { capturesOf } from "../../semantics/captures";
import { assignmentsTo } from "../../semantics/constants";
import { commute, effectsOf, isMovableInTime } from "../../semantics/effects";
import { extendsOf } from "../../semantics/hierarchy";
import { contains, nameText, refuse } from "../../syntax/nodes";
import {
  type Constructor,
  defaultingAt,
  effectsOfDefaults,
  fieldsComeFirst,
  type Initialised,
  initialisedFieldsOf,
  storeAt,
  superCallAt,
} from "./fields";
import { movedInitialisers } from "./initialisers";
import {
  accessesIn,
  helperCalledAt,
  instanceUses,
  isCallback,
  isListenerSetUp,
  isPrototypeSetUp,
} from "./instance-needs";
import type { SpecialisedBody } from "./specialised-body";
import { mayFollowConstruction, requireOwnChecks, splitPointOf } from "./split-point";

export interface FactoryWork {
  readonly specialised: SpecialisedBody;
  /** What the factory does before the `new`. Of a `super` call, that is computing its arguments. */
  readonly before: readonly ts.Node[];
  /** What it does with the new instance. */
  readonly after: readonly ts.Node[];
}

export interface Division {
  readonly owner: Constructor;
  readonly works: readonly FactoryWork[];
  readonly superStep: ts.Node | undefined;
  /** Stores of constants and callbacks, and the set-up of the prototype and of listeners, which stay in the constructor. */
  readonly keptSteps: readonly ts.Node[];
  /** The last statements, if they need the instance and stay. */
  readonly tail: readonly ts.Node[];
  /** The fields whose initial values the factory has to compute as well. */
  readonly initialised: readonly Initialised[];
  /** The methods that become static. */
  readonly helpers: readonly ts.MethodDeclaration[];
}

export function divide(project: Project, owner: Constructor, bodies: readonly SpecialisedBody[]): Division {
  const [early] = instanceUses(bodies[0]?.nodesIn(owner.parameters) ?? [], owner);
  if (early) refuse(early, "A default value uses the instance, which a static method does not have.");
  const odd = bodies
    .flatMap((specialised) => specialised.returnsIn(specialised.steps))
    .find(({ expression }) => expression);
  if (odd) refuse(odd, "The constructor returns an object of its own.");
  const defaults = effectsOfDefaults(project, owner.parameters);
  const overtaken = initialisedFieldsOf(owner.parent).find(
    ({ initializer }) =>
      fieldsComeFirst(project, owner.parent) && !commute(defaults, effectsOf(project, [initializer])),
  );
  if (overtaken)
    refuse(
      overtaken,
      `\`${overtaken.name.getText()}\` gets its value before the default values are computed, and would come after them.`,
    );
  const superStep = owner.body.statements.find(superCallAt);
  if (extendsOf(owner.parent) && !superStep)
    refuse(owner, "The call of `super` is inside another statement.");

  const isCommon = (step: ts.Node): boolean =>
    step.parent === owner.body &&
    bodies.every(
      ({ steps, settled }) => steps.includes(step) && ![...settled].some((test) => contains(step, test)),
    );
  const staying = owner.body.statements.filter((step) => isCommon(step) && mayStay(project, step, bodies));
  const splitPoints = bodies.map((specialised) => splitPointOf(project, specialised, staying, superStep));
  const [{ rest } = { rest: [] }] = splitPoints;
  const canStay = splitPoints.every(
    (other) => other.rest.length === rest.length && other.rest.every(isCommon),
  );
  const canMove = splitPoints.every((other) => mayFollowConstruction(other, staying));
  const isSealing = rest.every((step) =>
    /^Object\.(freeze|seal|preventExtensions)\(this\)/.test(step.getText()),
  );
  const mayBeSkipped = splitPoints.some(
    ({ specialised, before }) => specialised.returnsIn(before).length > 0,
  );
  const stays = canStay && (!canMove || (!mayBeSkipped && (bodies.length > 1 || isSealing)));
  for (const { rest: remaining } of splitPoints) {
    const [first] = remaining;
    if (first && !stays && !canMove)
      refuse(first, "A case needs the instance before all its fields are set.");
    if (first && stays && mayBeSkipped)
      refuse(first, "It needs the instance, and an earlier `return` may skip it.");
  }
  for (const part of splitPoints) requireOwnChecks(project, part);
  const works = splitPoints.map(({ specialised, before, rest: remaining }) => ({
    specialised,
    before,
    after: stays ? [] : remaining,
  }));
  const initialised = movedInitialisers(project, owner, works, superStep);
  const moved = works.flatMap(({ specialised, before }) =>
    instanceUses(specialised.nodesIn([...before, ...initialised]), owner),
  );
  return {
    owner,
    works,
    superStep,
    keptSteps: staying.filter((step) => splitPoints.every((other) => !other.rest.includes(step))),
    tail: stays ? rest : [],
    initialised,
    helpers: [...new Set(moved.flatMap((use) => helperCalledAt(project, use, owner) ?? []))],
  };
}

function mayStay(project: Project, step: ts.Node, bodies: readonly SpecialisedBody[]): boolean {
  const store = storeAt(step);
  const mayBeSkipped = bodies.some((specialised) =>
    specialised.returnsIn(specialised.steps).some(({ pos }) => pos < step.pos),
  );
  if (mayBeSkipped) return false;
  if (isPrototypeSetUp(step) || isListenerSetUp(project, step)) return true;
  if (!store) return false;
  const others = bodies
    .flatMap((specialised) => accessesIn(specialised, specialised.steps))
    .filter((access) => access.name.text === store.name && !contains(step, access));
  const { inputs, thisUses, functionBound } = capturesOf(project, [store.value]);
  if (isCallback(store.value)) return thisUses.length > 0 && !others.some(({ pos }) => pos < step.pos);
  const isConstant =
    inputs.every(({ declaration }) => ts.isTypeParameterDeclaration(declaration)) &&
    thisUses.length + functionBound.length === 0;
  const isShared = others.some((access) => mayRunAtOnce(access, step.parent));
  return (
    (isConstant || isDefaultForBaseArgument(project, store.value, step)) &&
    !isShared &&
    isMovableInTime(effectsOf(project, [step]))
  );
}

/** `options ?? {}`, where the constructor needs `options` anyway, for `super`. */
function isDefaultForBaseArgument(project: Project, value: ts.Expression, step: ts.Node): boolean {
  const { name, fallback } = defaultingAt(value) ?? {};
  if (!/^(\{\}|\[\]|null|true|false|\d+)$/.test(fallback?.getText() ?? "")) return false;
  const { statements, parent } = step.parent as ts.Block;
  const parameter = (parent as Constructor).parameters.find((other) => nameText(other) === name);
  return (
    !!parameter &&
    assignmentsTo(project, parameter).length === 0 &&
    statements.some((other) => superCallAt(other)?.arguments.some((argument) => argument.getText() === name))
  );
}
