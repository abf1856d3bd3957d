// What several cases share is written once: in a base of them all, or of a group of them.
import type { Case } from "./family";
import type { MemberCode } from "./methods";

/** How many repeats of an empty method or a constant are worth a base. */
const fewestTrivialRepeats = 4;
/** In characters: a group costs about as much. */
const leastSaving = 60;

export interface Group {
  readonly members: readonly MemberCode[];
  readonly cases: readonly Case[];
  readonly parent?: Group;
}

export interface Inheritance {
  /** What all cases start from. */
  readonly base: readonly MemberCode[];
  /** Whether the base has every member that the interface requires. */
  readonly isBaseComplete: boolean;
  /** Each comes behind its parent. */
  readonly groups: readonly Group[];
  /** The smallest group that a case is in. */
  readonly groupOf: ReadonlyMap<Case, Group>;
  /** What each case has beside what it inherits, or in its place. */
  readonly distinct: ReadonlyMap<Case, readonly MemberCode[]>;
}

/** `required` is the number of members that every case has. The default of an open type completes a base. */
export function inheritanceOf(
  codes: ReadonlyMap<Case, readonly MemberCode[]>,
  required: number,
  allowsGroups: boolean,
  openFallback?: Case,
): Inheritance {
  const shared = baseOf([...codes.values()].flat(), allowsGroups);
  const lacking = (shared.length > 0 && allowsGroups && openFallback && codes.get(openFallback)) || [];
  const base = [
    ...shared,
    ...lacking.filter(
      (code) => code.baseHead && !code.isOptional && !shared.some(({ name }) => name === code.name),
    ),
  ];
  const distinct = new Map([...codes].map(([owner, members]) => [owner, without(members, base)]));
  const groups: Group[] = [];
  const groupOf = new Map<Case, Group>();
  for (
    let group = allowsGroups && nextGroup(distinct, groupOf);
    group;
    group = nextGroup(distinct, groupOf)
  ) {
    groups.push(group);
    for (const owner of group.cases) {
      groupOf.set(owner, group);
      distinct.set(owner, without(distinct.get(owner) ?? [], group.members));
    }
  }
  return { base, isBaseComplete: base.length > 0 && base.length === required, groups, groupOf, distinct };
}

/** Of each member, the default, or else the version that a third of the cases have. Groups take the rarer ones. */
function baseOf(all: readonly MemberCode[], allowsGroups: boolean): MemberCode[] {
  const weight = allowsGroups ? 2 : leastSaving;
  const commonest = [...new Set(all.map(({ name }) => name))].flatMap((member) => {
    const versions = all.filter(({ name, isOptional }) => name === member && !isOptional);
    const tallies = versions.map((code) => {
      const repeats = versions.filter((other) => isSame(code, other)).length - 1;
      return { code, repeats, saving: repeats * (code.isTrivial ? 1 : weight) };
    });
    const best = tallies.toSorted((a, b) => b.saving - a.saving || b.code.body.length - a.code.body.length);
    const shared = best.filter(({ repeats }) => repeats > 0);
    if (!allowsGroups) return shared[0] ?? [];
    return (
      shared.find(({ code }) => code.isDefault) ??
      shared.find(({ repeats }) => (repeats + 1) * 3 >= versions.length) ??
      []
    );
  });
  const isWorthIt =
    commonest.some(({ code }) => !code.isTrivial) ||
    commonest.reduce((sum, { repeats }) => sum + repeats, 0) >= fewestTrivialRepeats;
  return isWorthIt ? commonest.map(({ code }) => code) : [];
}

/** The most cases of one parent that still repeat a member, with all that they have in common. */
function nextGroup(
  distinct: ReadonlyMap<Case, readonly MemberCode[]>,
  groupOf: ReadonlyMap<Case, Group>,
): Group | undefined {
  const has = (owner: Case, code: MemberCode): boolean =>
    !!distinct.get(owner)?.some((other) => isSame(code, other));
  const candidates = [...distinct].flatMap(([owner, members]) =>
    members.flatMap((code) => {
      const parent = groupOf.get(owner);
      const cases = [...distinct.keys()].filter((other) => groupOf.get(other) === parent && has(other, code));
      if (code.isTrivial || (cases.length - 1) * code.body.length < leastSaving) return [];
      return {
        parent,
        cases,
        members: members.filter((member) => cases.every((other) => has(other, member))),
      };
    }),
  );
  return candidates.toSorted((a, b) => b.cases.length - a.cases.length)[0];
}

function without(members: readonly MemberCode[], inherited: readonly MemberCode[]): MemberCode[] {
  return members.filter((code) => !inherited.some((other) => isSame(code, other)));
}

/** Code that is of use only to its own case is the same as no other. */
function isSame(a: MemberCode, b: MemberCode): boolean {
  return !!a.baseHead && !!b.baseHead && a.name === b.name && a.body === b.body;
}
