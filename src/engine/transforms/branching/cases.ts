// Writes one case, or what several inherit, as a class or as an object.
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { stringLiteral } from "../../syntax/names";
import type { Family } from "./family";
import type { MemberCode } from "./methods";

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

/** `bases` name the objects that it starts from. `isNarrowed` if its type gives each parameter's. */
export function objectCode(
  draft: Draft,
  { id }: Family,
  at: Destination,
  members: readonly MemberCode[],
  { bases = [], isNarrowed = false }: { bases?: readonly string[]; isNarrowed?: boolean } = {},
): string {
  if (members.length === 0 && bases.length < 2) return bases[0] ?? "{}";
  const parts = members.map(({ name, constant, result, body, objectHead }) => {
    const { modifiers, signature } = objectHead(isNarrowed);
    const arrow = result && `${modifiers}${signature} => ${result.startsWith("{") ? `(${result})` : result}`;
    return { name, value: constant ?? arrow ?? "", head: modifiers + name + signature, body };
  });
  const isBrief = parts.every(({ value }) => value && !value.includes("\n"));
  return draft.render(`${id}/object`, { bases, members: parts, isBrief }, at);
}

/** The type of an object that has only some members of the interface. */
export function partialType(name: string, members: readonly MemberCode[]): string {
  return `Pick<${name}, ${members.map((code) => stringLiteral(code.name)).join(" | ")}>`;
}
