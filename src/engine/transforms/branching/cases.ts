// Writes the cases as classes or as objects. What most of them share is written once, as their base.
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { stringLiteral } from "../../syntax/names";
import type { Case, Family } from "./family";
import type { MemberCode } from "./methods";

/** How many repeats of an empty method or a constant are worth a base. */
const fewestTrivialRepeats = 4;

export interface Members {
  readonly base: readonly MemberCode[];
  /** Whether the base has every member that the interface requires. */
  readonly isBaseComplete: boolean;
  /** What each case has beside those, or in their place. */
  readonly distinct: ReadonlyMap<Case, readonly MemberCode[]>;
}

/** `required` is the number of members that every case has. */
export function membersOf(codes: ReadonlyMap<Case, readonly MemberCode[]>, required: number): Members {
  const all = [...codes.values()].flat();
  const commonest = [...new Set(all.map(({ name }) => name))].flatMap((member) => {
    const candidates = all.filter(({ name, baseHead }) => name === member && baseHead);
    const tallies = candidates.map((code) => {
      const repeats = candidates.filter(({ body }) => body === code.body).length - 1;
      return { code, repeats, saving: repeats * (code.isTrivial ? 1 : code.body.length) };
    });
    return tallies.toSorted((a, b) => b.saving - a.saving).find(({ repeats }) => repeats > 0) ?? [];
  });
  const isWorthIt =
    commonest.some(({ code }) => !code.isTrivial) ||
    commonest.reduce((sum, { repeats }) => sum + repeats, 0) >= fewestTrivialRepeats;
  const base = isWorthIt ? commonest.map(({ code }) => code) : [];
  const isInherited = (code: MemberCode): boolean =>
    !!code.baseHead && base.some(({ name, body }) => name === code.name && body === code.body);
  return {
    base,
    isBaseComplete: base.length > 0 && base.length === required,
    distinct: new Map(
      [...codes].map(([owner, members]) => [owner, members.filter((code) => !isInherited(code))]),
    ),
  };
}

interface ClassBody {
  readonly fields: readonly string[];
  readonly methods: readonly { readonly head: string; readonly body: string }[];
}

/** `base` are the members that the class inherits. Without them it is the base itself. */
export function classBodyOf(
  draft: Draft,
  at: Destination,
  members: readonly MemberCode[],
  base?: readonly MemberCode[],
): ClassBody {
  const { noImplicitOverride } = draft.project.optionsOf(at.path);
  const modifier = (code: MemberCode): string =>
    noImplicitOverride && base?.some(({ name }) => name === code.name) ? "override " : "";
  const headOf = (code: MemberCode): string => modifier(code) + (base ? code.head : code.baseHead);
  return {
    fields: members.flatMap((code) => (code.constant ? `${headOf(code)} = ${code.constant}` : [])),
    methods: members.flatMap((code) => (code.constant ? [] : { head: headOf(code), body: code.body })),
  };
}

/** `base` is the name of the object that it starts from, or empty. `isNarrowed` if its type gives each parameter's. */
export function objectCode(
  draft: Draft,
  { id }: Family,
  at: Destination,
  members: readonly MemberCode[],
  { base = "", isNarrowed = false } = {},
): string {
  if (members.length === 0) return base || "{}";
  const parts = members.map(({ name, constant, result, body, objectHead }) => {
    const { modifiers, signature } = objectHead(isNarrowed);
    const arrow = result && `${modifiers}${signature} => ${result.startsWith("{") ? `(${result})` : result}`;
    return { name, value: constant ?? arrow ?? "", head: modifiers + name + signature, body };
  });
  const isBrief = parts.every(({ value }) => value && !value.includes("\n"));
  return draft.render(`${id}/object`, { base, members: parts, isBrief }, at);
}

/** The type of the object that the others start from. `name` is the interface. */
export function baseTypeOf(name: string, { base, isBaseComplete }: Members): string {
  return isBaseComplete ? name : `Pick<${name}, ${base.map((code) => stringLiteral(code.name)).join(" | ")}>`;
}
