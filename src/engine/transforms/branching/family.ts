import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import {
  type Branching,
  byCallback,
  nameOfFunction,
  whyImmovable,
} from "../../patterns/branching/branchings";
import type { Constant } from "../../patterns/branching/constants";
import { Subject } from "../../patterns/branching/subject";
import { holderOf } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { contains, enclosingFunction, isStatic, refuse, statementOf, thisOwnerOf } from "../../syntax/nodes";
import type { Knowledge } from "../specialise/knowledge";
import { isSameCode } from "../specialise/specialise";
import { type CaseBody, caseBodyOf, type Operation } from "./case-body";
import { requireReadableKey } from "./key";
import { memberUsesOf } from "./member-uses";
import { regionOf } from "./region";
import { valuesOf } from "./values";

/** One class to be. */
export interface Case {
  /** Empty for the class that only takes unknown values. */
  readonly values: readonly Constant[];
  /** One for each operation. */
  readonly bodies: readonly CaseBody[];
}

/** Functions that branch on the same value, cut up by its values. */
export interface Family extends FamilyKind {
  readonly operations: readonly Operation[];
  /** Those of the operations, and of the functions that are left. */
  readonly subjects: readonly Subject[];
  readonly cases: readonly Case[];
  /** The case that does what an unknown value did. Absent for a boolean. */
  readonly fallback?: Case;
  /** Whether the values are all that the type has. */
  readonly isClosed: boolean;
  /** The class whose `this` the functions use. */
  readonly host?: ts.ClassLikeDeclaration;
  /** The statement that the new code belongs with. */
  readonly anchor: ts.Node;
  /** The functions that keep their branches. */
  readonly left: readonly { readonly node: ts.Node; readonly reason: string }[];
}

interface FamilyKind {
  /** Whether each value has an identity of its own, so that it gets a class even if it does what another does. */
  readonly isState: boolean;
}

/** Refuses if none of the functions can give up its branches. */
export function familyOf(project: Project, branchings: readonly Branching[], kind: FamilyKind): Family {
  const topic = `family of ${branchings.length} ${kind.isState}`;
  return project.rememberFor(topic, branchings[0]?.tests[0].read, () =>
    findFamily(project, branchings, kind),
  );
}

function findFamily(project: Project, branchings: readonly Branching[], { isState }: FamilyKind): Family {
  const subjects = branchings.flatMap((branching) => subjectsOf(project, branching));
  const { values, isClosed } = valuesOf(project, subjects, isState);
  const isBoolean =
    isClosed && values.length === 2 && values.every(({ value }) => typeof value === "boolean");
  const knowns: Knowledge[] = [
    ...values,
    ...(isBoolean ? [] : [{ excluded: values.map(({ value }) => value) }]),
  ];
  const operations: Operation[] = [];
  const left: { node: ts.Node; reason: string }[] = [];
  let firstRefusal: Refusal | undefined;
  // One context serves all operations, so they are all of the instance or all of the class.
  for (const subject of subjects.toSorted((a, b) => Number(isOfClass(a)) - Number(isOfClass(b)))) {
    try {
      const operation = operationOf(project, subject, knowns);
      const usesThis = ({ region }: Operation): boolean => region.fragment.captures.thisUses.length > 0;
      if (isOfClass(subject) && usesThis(operation) && operations.some((other) => !isOfClass(other.subject)))
        refuse(subject.owner, "It is static and uses `this`, while the others belong to an instance.");
      operations.push(operation);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const reason = `\`${nameOfFunction(subject.owner) ?? "The function"}\` keeps its branches. ${error.message}`;
      firstRefusal ??= new Refusal(reason, error.place);
      left.push({ node: holderOf(subject.owner), reason });
    }
  }
  operations.sort((a, b) => a.subject.owner.pos - b.subject.owner.pos);
  const last = operations.at(-1)?.subject;
  if (!last) throw firstRefusal ?? new Refusal("Nothing branches here.");

  const all = knowns.map((known, index): Case => ({
    values: "value" in known ? [known] : [],
    bodies: operations.flatMap(({ bodies }) => bodies[index] ?? []),
  }));
  const isAlike = (a: Case, b: Case): boolean =>
    operations.every(({ region }, index) => {
      const [one, other] = [a.bodies[index], b.bodies[index]];
      return (
        one && other && one.ending === other.ending && isSameCode(region.code, one.rewrites, other.rewrites)
      );
    });
  const cases: Case[] = [];
  let fallback: Case | undefined;
  for (const current of all) {
    const isUnknown = current.values.length === 0;
    const twin = isState && !isUnknown ? undefined : cases.find((other) => isAlike(current, other));
    const merged = twin ? { ...twin, values: [...twin.values, ...current.values] } : current;
    cases.splice(twin ? cases.indexOf(twin) : cases.length, 1, merged);
    if (isUnknown) fallback = merged;
  }
  return {
    operations,
    subjects,
    cases,
    fallback,
    isClosed,
    isState,
    host: hostOf(last),
    anchor: anchorOf(last),
    left,
  };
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

function operationOf(project: Project, subject: Subject, knowns: readonly Knowledge[]): Operation {
  if (!subject.isRepeatable)
    refuse(
      subject.source,
      `Reading \`${subject.key}\` has effects, and one lookup would read it less often.`,
    );
  const region = regionOf({ project, subject, knowns, anchor: anchorOf(subject) });
  const bodies = knowns.map((known) => caseBodyOf(project, subject, region, known));
  const { on, reason } = region.widenedFor ?? {
    on: subject.tests[0].node,
    reason: `\`${subject.key}\` may change before it is tested, or is compared with a variable.`,
  };
  if (!bodies.some(({ isSpecial }) => isSpecial)) refuse(on, reason);
  const operation = { subject, region, bodies };
  const alive = new Set(bodies.flatMap((body) => [...body.alive]));
  for (const node of alive) {
    const reason = whyImmovable(node, subject.owner);
    if (reason) refuse(node, reason);
  }
  memberUsesOf(project, subject.owner, alive);
  requireReadableKey(project, operation);
  return operation;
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
