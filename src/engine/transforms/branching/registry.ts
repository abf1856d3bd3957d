// The declarations of the cases, and the table or function that finds them.
import { ts } from "ts-morph";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { lowerFirst, upperFirst } from "../../syntax/names";
import { baseTypeOf, classBodyOf, type Members, objectCode } from "./cases";
import type { Case, Family } from "./family";
import type { Lookup } from "./lookup";
import { caseWordFor, isNameless } from "./names";

/** In characters: a name that lists its values, as `RedOrGreen` does. */
const longestList = 30;

export interface Writing {
  readonly draft: Draft;
  readonly family: Family;
  readonly destination: Destination;
  readonly lookup: Lookup;
  readonly members: Members;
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
  const { draft, family, destination, members, name } = writing;
  const { cases, id, fallback } = family;
  const bare = isOnePerCase ? [] : cases.filter((owner) => members.distinct.get(owner)?.length === 0);
  const hasBase = members.base.length > 0;
  // A state has an identity of its own, but a strategy that only inherits is its base.
  const plain = hasBase && id !== "state" ? bare.find((owner) => owner === (fallback ?? owner)) : undefined;
  const baseNames = plain
    ? [`Default${upperFirst(id)}`, `Default${name}`]
    : [`Base${name}`, `Abstract${name}`];
  const declared = cases.filter((owner) => (hasBase ? owner !== plain : !bare.includes(owner)));
  const classNames = new Map(declared.map((owner) => [owner, writing.declare(namesFor(writing, owner))]));
  const base = hasBase ? writing.declare(baseNames) : "";
  const classes = declared.map((owner) => {
    const body = classBodyOf(draft, destination, members.distinct.get(owner) ?? [], members.base);
    const helpers = helpersOf(owner);
    const isEmpty = body.fields.length + body.methods.length + helpers.length === 0;
    return {
      name: classNames.get(owner),
      isUnknown: owner.values.length === 0,
      isEmpty,
      field: "",
      helpers,
      ...body,
    };
  });
  const { fields, methods } = classBodyOf(draft, destination, members.base);
  const codeOf = (owner: Case): string => {
    const className = classNames.get(owner) ?? base;
    return className ? `new ${className}()` : "{}";
  };
  return {
    base,
    isBaseAbstract: !plain,
    inherited: methods,
    inheritedFields: fields,
    classes,
    classNames,
    ...registryOf(writing, "", codeOf, (owner) => isLookedUpByCode(writing, owner)),
  };
}

/** `isNarrowed` if the table's type gives each entry its own member of a union. */
export function objectsOf(writing: Writing, isNarrowed: boolean): Registry {
  const { draft, family, destination, members, name } = writing;
  const { fallback } = family;
  const ownMembers = (owner: Case): Members["base"] => members.distinct.get(owner) ?? [];
  const isBase = (owner: Case): boolean => members.base.length > 0 && ownMembers(owner).length === 0;
  const baseNames =
    fallback && isBase(fallback) ? namesFor(writing, fallback) : [`Base${name}`, `Shared${name}`];
  const base = members.base.length > 0 ? writing.declare(baseNames.map(lowerFirst)) : "";
  // A formatter spreads a map's pair over many lines.
  const isLongInMap = ({ values }: Case): boolean =>
    writing.lookup.kind === "map" &&
    !values.some(isNameless) &&
    [...members.distinct.values()].some((codes) => codes.length > 1 || codes.some(({ result }) => !result));
  const needsName = (owner: Case): boolean =>
    !isBase(owner) && (isLookedUpByCode(writing, owner) || owner.values.length > 1 || isLongInMap(owner));
  const codeOf = (owner: Case): string => {
    const overridesAll = members.base.every((code) =>
      ownMembers(owner).some(({ name }) => name === code.name),
    );
    const form = { base: overridesAll ? "" : base, isNarrowed: isNarrowed && !needsName(owner) };
    return objectCode(draft, family, destination, ownMembers(owner), form);
  };
  const { constants, values } = registryOf(writing, name, codeOf, needsName);
  const shared = base && {
    name: base,
    type: baseTypeOf(name, members),
    value: objectCode(draft, family, destination, members.base),
  };
  return { constants: [...(shared ? [shared] : []), ...constants], values };
}

function registryOf(
  writing: Writing,
  type: string,
  codeOf: (owner: Case) => string,
  needsName: (owner: Case) => boolean,
): Registry {
  const { cases } = writing.family;
  const names = new Map(
    cases
      .filter(needsName)
      .map((owner) => [owner, writing.declare(namesFor(writing, owner).map(lowerFirst))]),
  );
  return {
    constants: [...names].map(([owner, name]) => ({ name, type, value: codeOf(owner) })),
    values: new Map(cases.map((owner) => [owner, names.get(owner) ?? codeOf(owner)])),
  };
}

/** What a function returns must be built ahead, or it would be at each call. */
function isLookedUpByCode({ family, lookup: { kind } }: Writing, owner: Case): boolean {
  return owner === family.fallback || kind === "switch" || kind === "boolean";
}

function namesFor({ family, name, noun }: Writing, owner: Case): string[] {
  const { id, isClosed, host } = family;
  const suffix = upperFirst(id);
  const present = owner.values.filter(
    ({ value }, index) => index === 0 || (value ?? undefined) !== undefined,
  );
  const all = present.map((value) => caseWordFor(value, noun));
  const isRest =
    id !== "command" && all.length > 1 && (all.length > 3 || all.join("Or").length > longestList);
  const words = id === "command" || isRest ? all.slice(0, 1) : all;
  const word =
    words.length === 0
      ? isClosed
        ? "Unknown"
        : "Default"
      : isRest && !isRestTaken(family, owner)
        ? "Default"
        : words.join("Or");
  const owning = host && ts.isClassDeclaration(host) ? (host.name?.text ?? "") : "";
  return [
    word.endsWith(suffix) && word !== suffix ? word : word + suffix,
    word + name,
    owning + word + suffix,
  ];
}

/** Whether another case has a better claim to be called the default. */
function isRestTaken({ cases, fallback }: Family, owner: Case): boolean {
  return fallback
    ? fallback !== owner
    : cases.some((other) => other !== owner && other.values.length >= owner.values.length);
}
