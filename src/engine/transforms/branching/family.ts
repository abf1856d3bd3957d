import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { type Branching, byCallback, nameOfFunction } from "../../patterns/branching/branchings";
import { type Constant, constantAt } from "../../patterns/branching/constants";
import { Subject } from "../../patterns/branching/subject";
import { holderOf } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import {
  contains,
  enclosingFunction,
  isStatic,
  isWithin,
  placeOf,
  statementOf,
  thisOwnerOf,
} from "../../syntax/nodes";
import type { Knowledge } from "../specialise/knowledge";
import { type CaseBody, isDefault, type Operation } from "./case-body";
import { drawbackOf } from "./drawbacks";
import { localsToGather } from "./loop-locals";
import { dispatchOperationsOf, operationsOf } from "./operations";
import { type Rejection, treatmentOfOthers } from "./other-values";
import type { Setting } from "./region";
import { valuesOf } from "./values";

/** One class or object to be. */
export interface Case {
  /** Empty for the one that only takes other values. */
  readonly values: readonly Constant[];
  /** One for each operation. */
  readonly bodies: readonly CaseBody[];
}

export type PatternId = "state" | "strategy" | "command";

/** Functions that branch on the same value, cut up by its values. */
export interface Family {
  readonly id: PatternId;
  readonly operations: readonly Operation[];
  /** Those of the operations, and of the functions that are left. */
  readonly subjects: readonly Subject[];
  readonly cases: readonly Case[];
  /** The case that does what any other value did. */
  readonly fallback?: Case;
  /** Or the code that throws for any other value. */
  readonly rejection?: Rejection;
  /** Whether the values are all that the type has. */
  readonly isClosed: boolean;
  /** The class whose `this` the functions use. */
  readonly host?: ts.ClassLikeDeclaration;
  /** The statement that the new code belongs with. */
  readonly anchor: ts.Node;
  /** For some functions, the locals that become one object. */
  readonly gathered: readonly (readonly [ts.VariableDeclaration, ...ts.VariableDeclaration[]])[];
  /** The functions that keep their branches. */
  readonly left: readonly { readonly node: ts.Node; readonly reason: string }[];
}

/** Refuses if none of the functions can give up its branches. `keepsUnknown` asks for a fallback whatever the type. */
export function familyOf(
  project: Project,
  branchings: readonly Branching[],
  id: PatternId,
  keepsUnknown = false,
): Family {
  const { knowns, ...family } = project.rememberFor(
    `${id} family of ${branchings.map(({ owner }) => owner.pos).join()}`,
    branchings[0]?.tests[0].read,
    () => cutUp(project, branchings, id),
  );
  const { hasFallback, rejection } = treatmentOfOthers(project, family, keepsUnknown);
  const served = knowns.filter((known) => hasFallback || "value" in known);
  const operations = family.operations.map((operation) => ({
    ...operation,
    bodies: operation.bodies.slice(0, served.length),
  }));
  const cases: Case[] = [];
  let fallback: Case | undefined;
  const tested = operations
    .flatMap(({ subject }) => subject.tests.flatMap(({ constants }) => constants))
    .map((node) => constantAt(project, node)?.value);
  for (const [index, known] of served.entries()) {
    const values = "value" in known ? [known] : [];
    const bodies = operations.flatMap((operation) => operation.bodies[index] ?? []);
    // Of an open type's values, one that only the tests that stay name needs no entry.
    const isNeedless = "value" in known && !tested.includes(known.value) && bodies.every(isDefault);
    if (isNeedless && hasFallback && !family.isClosed && id !== "state") continue;
    // Each state has an identity of its own, even if it does what another does.
    const twin =
      id === "state" && values.length > 0
        ? undefined
        : cases.find((other) => other.bodies.every((body, at) => body === bodies[at]));
    const merged = { values: [...(twin?.values ?? []), ...values], bodies };
    cases.splice(twin ? cases.indexOf(twin) : cases.length, 1, merged);
    if (values.length === 0) fallback = merged;
  }
  return { ...family, operations, cases, fallback, rejection };
}

function cutUp(
  project: Project,
  branchings: readonly Branching[],
  id: PatternId,
): Omit<Family, "cases"> & { knowns: Knowledge[] } {
  const subjects = branchings.flatMap((branching) => subjectsOf(project, branching));
  const { values, isClosed } = valuesOf(project, subjects, id === "state");
  const isBoolean =
    isClosed && values.length === 2 && values.every(({ value }) => typeof value === "boolean");
  const knowns: Knowledge[] = [
    ...values,
    ...(isBoolean ? [] : [{ excluded: values.map(({ value }) => value) }]),
  ];
  const operations: Operation[] = [];
  const left: { node: ts.Node; reason: string }[] = [];
  const gathered: Family["gathered"][number][] = [];
  let firstRefusal: Refusal | undefined;
  // One context serves all operations, so they are all of the instance or all of the class.
  for (const subject of subjects.toSorted((a, b) => Number(isOfClass(a)) - Number(isOfClass(b)))) {
    const setting = { project, subject, knowns, anchor: anchorOf(subject) };
    const isMisfit = ({ region }: Operation): boolean =>
      isOfClass(subject) &&
      region.fragment.captures.thisUses.length > 0 &&
      operations.some((other) => !isOfClass(other.subject));
    const isAlone = !subjects.some(
      (other) =>
        other !== subject && (contains(subject.owner, other.owner) || contains(other.owner, subject.owner)),
    );
    const { outcomes, locals } = outcomesOf(setting, id, isAlone);
    if (locals[0]) gathered.push([locals[0], ...locals.slice(1)]);
    for (const outcome of outcomes) {
      if (!(outcome instanceof Refusal) && !isMisfit(outcome)) {
        operations.push(outcome);
        continue;
      }
      const { message, place } =
        outcome instanceof Refusal
          ? outcome
          : {
              message: "It is static and uses `this`, while the others belong to an instance.",
              place: placeOf(subject.owner),
            };
      const kept = outcomes.length > 1 ? "some of its branches" : "its branches";
      const reason = `\`${nameOfFunction(subject.owner) ?? "The function"}\` keeps ${kept}. ${message}`;
      firstRefusal ??= new Refusal(reason, place);
      left.push({ node: holderOf(subject.owner), reason });
    }
  }
  const passing = operations.filter((operation) => drawbackOf(project, operation));
  for (const operation of passing.length < operations.length ? passing : []) {
    const { key, tests } = operation.subject;
    operations.splice(operations.indexOf(operation), 1);
    left.push({
      node: tests[0].node,
      reason: `This test of \`${key}\` stays, as ${drawbackOf(project, operation)}.`,
    });
  }
  operations.sort((a, b) => a.region.fragment.end - b.region.fragment.end);
  const last = operations.at(-1)?.subject;
  if (!last) throw firstRefusal ?? new Refusal("Nothing branches here.");
  return {
    id,
    operations,
    subjects,
    knowns,
    isClosed,
    host: hostOf(last),
    anchor: anchorOf(last),
    left,
    gathered,
  };
}

/** One function's operations, with the locals of its loop in one object if that spares each round a result. */
function outcomesOf(
  setting: Setting,
  id: PatternId,
  mayGather: boolean,
): { outcomes: (Operation | Refusal)[]; locals: ts.VariableDeclaration[] } {
  const cut = (gathered: readonly ts.Node[]): (Operation | Refusal)[] =>
    (id === "command" ? dispatchOperationsOf : operationsOf)({ ...setting, gathered });
  const operationsAmong = (all: readonly (Operation | Refusal)[]): Operation[] =>
    all.filter((outcome): outcome is Operation => !(outcome instanceof Refusal));
  const outcomes = cut([]);
  const locals = mayGather ? localsToGather(setting.project, operationsAmong(outcomes)) : [];
  const others = locals.length > 0 ? cut(locals) : [];
  const leavesLocals = ({ region }: Operation): boolean =>
    !locals.some((local) => isWithin(region.code, local));
  const isBetter = others.length > 0 && operationsAmong(others).filter(leavesLocals).length === others.length;
  return isBetter ? { outcomes: others, locals } : { outcomes, locals: [] };
}

/** A callback that tests a changing field delegates by itself, unless it lies among branches that move. */
function subjectsOf(project: Project, branching: Branching): Subject[] {
  const whole = new Subject(project, branching.owner, branching.tests);
  if (whole.isStable || whole.isComputed) return [whole];
  // A getter with effects has to run as often as it did, so only what one read of it decides can move.
  const once = whole.isRepeatable
    ? undefined
    : branching.tests.find(({ node, origin, read }) => ts.isSwitchStatement(node) && origin === read);
  if (once)
    return [
      new Subject(project, enclosingFunction(once.node) ?? branching.owner, [{ ...once, root: once.read }]),
    ];
  const parts = byCallback(branching);
  return parts
    .filter((part) => !parts.some((other) => other !== part && contains(other.owner, part.owner)))
    .map(({ owner, tests }) => new Subject(project, owner, tests));
}

function isOfClass({ owner }: Subject): boolean {
  return isStatic(thisOwnerOf(owner.body ?? owner) ?? owner);
}

function hostOf({ owner }: Subject): ts.ClassLikeDeclaration | undefined {
  const member = thisOwnerOf(owner.body ?? owner);
  return member && ts.isClassLike(member.parent) ? member.parent : undefined;
}

function anchorOf(subject: Subject): ts.Node {
  const isTopLevel = ({ parent }: ts.Node): boolean => ts.isSourceFile(parent) || ts.isModuleBlock(parent);
  const host = hostOf(subject);
  return host ? statementOf(host) : (ts.findAncestor(subject.owner, isTopLevel) ?? subject.owner);
}
