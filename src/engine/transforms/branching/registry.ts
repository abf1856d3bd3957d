// The declarations of the cases, and the table or function that finds them.
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { lowerFirst, upperFirst } from "../../syntax/names";
import { groupNamesFor, namesFor } from "./case-names";
import { classBodyOf, objectCode, partialType } from "./cases";
import type { Case, Family } from "./family";
import type { Group, Inheritance } from "./inheritance";
import type { Lookup } from "./lookup";
import type { MemberCode } from "./methods";
import { isNameless } from "./names";

export interface Writing {
  readonly draft: Draft;
  readonly family: Family;
  readonly destination: Destination;
  readonly lookup: Lookup;
  readonly inheritance: Inheritance;
  /** The interface. */
  readonly name: string;
  /** What the value is called. */
  readonly noun: string;
  /** Reserves the first of the names that is free. */
  declare(preferredNames: readonly string[]): string;
}

export interface Registry {
  /** The cases that need a name, as several places lead to them. */
  readonly constants: readonly { readonly name: string; readonly type: string; readonly value: string }[];
  /** The expression for each case. */
  readonly values: ReadonlyMap<Case, string>;
}

export interface Classes {
  readonly base: string;
  readonly isBaseAbstract: boolean;
  readonly inherited: readonly object[];
  readonly inheritedFields: readonly string[];
  readonly classes: readonly object[];
  readonly classNames: ReadonlyMap<Case, string>;
}

/** With `isOnePerCase`, a case gets a class even if that would be empty. */
export function classesOf(
  writing: Writing,
  helpersOf: (owner: Case) => string[],
  isOnePerCase: boolean,
): Classes & Registry {
  const { draft, family, destination, inheritance, name } = writing;
  const { cases, id, fallback } = family;
  const { distinct, groups, groupOf, isBaseComplete } = inheritance;
  const hasBase = inheritance.base.length > 0;
  const bare = isOnePerCase
    ? []
    : cases.filter((owner) => distinct.get(owner)?.length === 0 && !groupOf.has(owner));
  // A state has an identity of its own, but a strategy that only inherits is its base.
  const plain = hasBase && id !== "state" ? bare.find((owner) => owner === (fallback ?? owner)) : undefined;
  const declared = cases.filter((owner) => (hasBase ? owner !== plain : !bare.includes(owner)));
  const classNames = new Map(
    declared.map((owner) => [owner, writing.declare(namesFor(writing, owner, !!plain))]),
  );
  const baseNames = plain
    ? [`Default${upperFirst(id)}`, `Default${name}`]
    : [`Base${name}`, `Abstract${name}`];
  const base = hasBase ? writing.declare(baseNames) : "";
  const groupNames = new Map(groups.map((group) => [group, writing.declare(groupNamesFor(writing, group))]));
  const classOf = (members: readonly MemberCode[], parent?: Group, helpers: string[] = []): object => ({
    ...classBodyOf(draft, destination, members, inheritance.base),
    parent: parent ? groupNames.get(parent) : base,
    isEmpty: members.length + helpers.length === 0,
    isAbstract: false,
    isUnknown: false,
    namesInterface: false,
    field: "",
    helpers,
  });
  const classes = [
    ...groups.map((group) => ({
      ...classOf(group.members, group.parent),
      name: groupNames.get(group),
      isAbstract: true,
    })),
    ...declared.map((owner) => ({
      ...classOf(distinct.get(owner) ?? [], groupOf.get(owner), helpersOf(owner)),
      name: classNames.get(owner),
      isUnknown: owner.values.length === 0,
      namesInterface: !isBaseComplete,
    })),
  ];
  const { fields, methods } = classBodyOf(draft, destination, inheritance.base);
  const classNameOf = (owner: Case): string => classNames.get(owner) ?? base;
  const codeOf = (owner: Case): string => (classNameOf(owner) ? `new ${classNameOf(owner)}()` : "{}");
  return {
    base,
    isBaseAbstract: !plain,
    inherited: methods,
    inheritedFields: fields,
    classes,
    classNames,
    ...registryOf(writing, "", codeOf, (owner) => isLookedUpByCode(writing, owner), classNameOf),
  };
}

/** `isNarrowed` if the table's type gives each entry its own member of a union. */
export function objectsOf(writing: Writing, isNarrowed: boolean): Registry {
  const { draft, family, destination, inheritance, name } = writing;
  const { base, distinct, groups, groupOf } = inheritance;
  const { fallback } = family;
  const ownMembers = (owner: Case): readonly MemberCode[] => distinct.get(owner) ?? [];
  const isBase = (owner: Case): boolean =>
    base.length > 0 && ownMembers(owner).length === 0 && !groupOf.has(owner);
  const baseNames =
    fallback && isBase(fallback)
      ? namesFor(writing, fallback)
      : [`Base${upperFirst(family.id)}`, `Base${name}`];
  const isComplete = (members: readonly MemberCode[]): boolean =>
    members === base ? inheritance.isBaseComplete : members.length === family.operations.length;
  const constantOf = (members: readonly MemberCode[], names: string[]): Registry["constants"][number] => ({
    name: writing.declare(names.map(lowerFirst)),
    type: isComplete(members) ? name : partialType(name, members),
    value: objectCode(draft, family, destination, members),
  });
  const common = base.length > 0 ? [constantOf(base, baseNames)] : [];
  const ofGroups = new Map(
    groups.map((group) => [group, constantOf(group.members, groupNamesFor(writing, group))]),
  );
  // A formatter spreads a map's pair over many lines.
  const isLongInMap = ({ values }: Case): boolean =>
    writing.lookup.kind === "map" &&
    !values.some(isNameless) &&
    [...distinct.values()].some((codes) => codes.length > 1 || codes.some(({ result }) => !result));
  const needsName = (owner: Case): boolean =>
    !isBase(owner) && (isLookedUpByCode(writing, owner) || owner.values.length > 1 || isLongInMap(owner));
  const codeOf = (owner: Case): string => {
    const above = groups.filter(({ cases }) => cases.includes(owner));
    const written = [...ownMembers(owner), ...above.flatMap(({ members }) => members)];
    const overridesAll = base.every((code) => written.some((other) => other.name === code.name));
    const bases = [...(overridesAll ? [] : common), ...above.flatMap((group) => ofGroups.get(group) ?? [])];
    const form = {
      bases: bases.map((constant) => constant.name),
      isNarrowed: isNarrowed && !needsName(owner),
    };
    return objectCode(draft, family, destination, ownMembers(owner), form);
  };
  const { constants, values } = registryOf(writing, name, codeOf, needsName);
  return { constants: [...common, ...ofGroups.values(), ...constants], values };
}

function registryOf(
  writing: Writing,
  type: string,
  codeOf: (owner: Case) => string,
  needsName: (owner: Case) => boolean,
  classNameOf: (owner: Case) => string = () => "",
): Registry {
  const { cases } = writing.family;
  const names = new Map(
    cases
      .filter(needsName)
      .map((owner) => [
        owner,
        writing.declare([classNameOf(owner), ...namesFor(writing, owner)].filter(Boolean).map(lowerFirst)),
      ]),
  );
  return {
    constants: [...names].map(([owner, name]) => {
      const value = codeOf(owner);
      return { name, type: value === "{}" ? writing.name : type, value };
    }),
    values: new Map(cases.map((owner) => [owner, names.get(owner) ?? codeOf(owner)])),
  };
}

/** What a function returns must be built ahead, or it would be at each call. */
function isLookedUpByCode({ family, lookup: { kind } }: Writing, owner: Case): boolean {
  return owner === family.fallback || kind === "switch" || kind === "boolean";
}
