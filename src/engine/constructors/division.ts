// Divides a constructor's work between a static factory and a constructor that only stores.
import { ts } from "ts-morph";
import { capturesOf } from "../analysis/captures";
import { commute, footprintOf, isTimeless } from "../analysis/footprint";
import { extendsOf } from "../analysis/hierarchy";
import type { Project } from "../project";
import { contains, hasModifier, isWritten, refuse } from "../syntax/nodes";
import {
  baseFootprint,
  type Constructor,
  fieldNamed,
  type Initialised,
  mayBeInherited,
  runsAtOnce,
  storeAt,
  superCallAt,
} from "./fields";
import { movedInitialisers } from "./initialisers";
import {
  accessesIn,
  helperCalledAt,
  instanceUses,
  isCallback,
  isUpkeep,
  plainAccessAt,
} from "./instance-needs";
import type { Variant } from "./variant";

export interface Share {
  readonly variant: Variant;
  /** What the factory does before the `new`. Of a `super` call, that is computing its arguments. */
  readonly before: readonly ts.Node[];
  /** What it does with the new instance. */
  readonly after: readonly ts.Node[];
}

export interface Division {
  readonly owner: Constructor;
  readonly shares: readonly Share[];
  readonly superStep: ts.Node | undefined;
  /** Stores of constants and callbacks, and upkeep, which stay in the constructor. */
  readonly residents: readonly ts.Node[];
  /** The last statements, if they need the instance and stay. */
  readonly tail: readonly ts.Node[];
  /** The fields whose initial values the factory has to compute as well. */
  readonly initialised: readonly Initialised[];
  /** The methods that become static. */
  readonly helpers: readonly ts.MethodDeclaration[];
}

export function divide(project: Project, owner: Constructor, variants: readonly Variant[]): Division {
  const [early] = instanceUses(variants[0]?.nodesIn(owner.parameters) ?? [], owner);
  if (early) refuse(early, "A default value uses the instance, which a static method does not have.");
  const odd = variants
    .flatMap((variant) => variant.returnsIn(variant.steps))
    .find(({ expression }) => expression);
  if (odd) refuse(odd, "The constructor returns an object of its own.");
  const superStep = owner.body.statements.find(superCallAt);
  if (extendsOf(owner.parent) && !superStep)
    refuse(owner, "The call of `super` is inside another statement.");

  const isCommon = (step: ts.Node): boolean =>
    step.parent === owner.body &&
    variants.every(
      ({ steps, settled }) => steps.includes(step) && ![...settled].some((test) => contains(step, test)),
    );
  const staying = owner.body.statements.filter((step) => isCommon(step) && mayStay(project, step, variants));
  const cuts = variants.map((variant) => cut(project, variant, staying, superStep));
  const [{ rest } = { rest: [] }] = cuts;
  const canStay = cuts.every((own) => own.rest.length === rest.length && own.rest.every(isCommon));
  const canMove = cuts.every((own) => mayFollowConstruction(own, staying));
  const isSealing = rest.every((step) =>
    /^Object\.(freeze|seal|preventExtensions)\(this\)/.test(step.getText()),
  );
  const stays = canStay && (variants.length > 1 || !canMove || isSealing);
  for (const { variant, before, rest: own } of cuts) {
    const [first] = own;
    if (first && !stays && !canMove)
      refuse(first, "A case needs the instance before all its fields are set.");
    if (first && variant.returnsIn(before).length > 0)
      refuse(first, "It needs the instance, and an earlier `return` may skip it.");
  }
  const shares = cuts.map(({ variant, before, rest: own }) => ({ variant, before, after: stays ? [] : own }));
  const initialised = movedInitialisers(project, owner, shares, superStep);
  const moved = shares.flatMap(({ variant, before }) =>
    instanceUses(variant.nodesIn([...before, ...initialised]), owner),
  );
  return {
    owner,
    shares,
    superStep,
    residents: staying.filter((step) => cuts.every((own) => !own.rest.includes(step))),
    tail: stays ? rest : [],
    initialised,
    helpers: [...new Set(moved.flatMap((use) => helperCalledAt(project, use, owner) ?? []))],
  };
}

function mayStay(project: Project, step: ts.Node, variants: readonly Variant[]): boolean {
  const store = storeAt(step);
  const mayBeSkipped = variants.some((variant) =>
    variant.returnsIn(variant.steps).some(({ pos }) => pos < step.pos),
  );
  if (mayBeSkipped || isUpkeep(step) || !store) return !mayBeSkipped && isUpkeep(step);
  const others = variants
    .flatMap((variant) => accessesIn(variant, variant.steps))
    .filter((access) => access.name.text === store.name && !contains(step, access));
  const { inputs, thisUses, functionBound } = capturesOf(project, [store.value]);
  if (isCallback(store.value)) return thisUses.length > 0 && !others.some(({ pos }) => pos < step.pos);
  const isConstant =
    inputs.every(({ declaration }) => ts.isTypeParameterDeclaration(declaration)) &&
    thisUses.length + functionBound.length === 0;
  const isShared = others.some((access) => runsAtOnce(access, step.parent));
  return isConstant && !isShared && isTimeless(footprintOf(project, [step]));
}

interface Cut {
  readonly variant: Variant;
  readonly before: readonly ts.Node[];
  readonly rest: readonly ts.Node[];
}

/** Cuts before the first step that needs the instance, or has to wait for the base's constructor. */
function cut(
  project: Project,
  variant: Variant,
  staying: readonly ts.Node[],
  superStep: ts.Node | undefined,
): Cut {
  const { owner, steps } = variant;
  const base = baseFootprint(project, owner);
  const stored = new Set<string>();
  const resident = new Set<string | undefined>();
  const before: ts.Node[] = [];
  for (const [index, step] of steps.entries()) {
    const store = storeAt(step);
    if (staying.includes(step)) {
      resident.add(store?.name);
      continue;
    }
    const isPlain = (use: ts.Node): boolean => {
      const access = plainAccessAt(project, use, step, owner);
      if (!access) return helperCalledAt(project, use, owner) !== undefined;
      const name = access.name.text;
      const isOnlySet =
        ts.isBinaryExpression(access.parent) &&
        access.parent.left === access &&
        access.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      return (
        !resident.has(name) && (stored.has(name) || isOnlySet || !mayBeInherited(project, owner.parent, name))
      );
    };
    const code = superCallAt(step)?.arguments ?? [step];
    const isBehindSuper = superStep !== undefined && step.pos >= superStep.end;
    const mayGo =
      instanceUses(variant.nodesIn(code), owner).every(isPlain) &&
      (!isBehindSuper || commute(base, variant.footprintOf(project, [step])));
    if (!mayGo && superStep && !isBehindSuper)
      refuse(step, "It uses `new.target`, which a static method does not have.");
    if (!mayGo) return { variant, before, rest: steps.slice(index) };
    if (store) stored.add(store.name);
    before.push(step);
  }
  return { variant, before, rest: [] };
}

/** Whether the rest does the same to a finished instance from outside, and leaves no field for later. */
function mayFollowConstruction({ variant, before, rest }: Cut, staying: readonly ts.Node[]): boolean {
  const { owner } = variant;
  const set = accessesIn(variant, [...before, ...staying.filter((step) => !rest.includes(step))]).filter(
    isWritten,
  );
  const mayBeSetLater = ({ name }: ts.PropertyAccessExpression): boolean => {
    if (
      owner.parent.members.some((member) => ts.isSetAccessor(member) && member.name.getText() === name.text)
    )
      return true;
    const field = fieldNamed(owner.parent, name.text);
    if (!field || hasModifier(field, ts.SyntaxKind.ReadonlyKeyword)) return false;
    const isExcused =
      ts.isParameter(field) || field.initializer || field.questionToken || field.exclamationToken;
    return !!isExcused || set.some((own) => own.name.text === name.text);
  };
  return (
    instanceUses(variant.nodesIn(rest), owner).every(({ kind }) => kind === ts.SyntaxKind.ThisKeyword) &&
    variant.returnsIn(rest).length === 0 &&
    accessesIn(variant, rest).filter(isWritten).every(mayBeSetLater)
  );
}
