import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { type Constant, enumObjectOf } from "../../patterns/branching/constants";
import { stringLiteral } from "../../syntax/names";
import { negationOf, oppositeOf } from "../../syntax/opposites";
import type { InsertionPoint } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { refer } from "../imports/refer";
import { quoted } from "../templates/restyle";
import { copyCode } from "./copy-code";

export function constantCode(draft: Draft, { value, spelling }: Constant, at: InsertionPoint): string {
  if (spelling) return "kind" in spelling ? copyCode(draft, spelling, at) : memberCode(draft, spelling, at);
  return typeof value === "string" ? quoted(stringLiteral(value), draft.styleAt(at).quote) : String(value);
}

/** The value as a type. */
export function constantType(draft: Draft, { value, spelling }: Constant, at: InsertionPoint): string {
  return spelling && !("kind" in spelling) && spelling.flags & ts.SymbolFlags.EnumMember
    ? memberCode(draft, spelling, at, "type")
    : constantCode(draft, { value }, at);
}

/** A word for the value that can start a class's name. `noun` is what it is a value of. */
export function wordFor({ value, spelling }: Constant, noun: string): string {
  const subject = pascalCase(noun).replace(/^Is(?=\p{Lu})|^Has(?=\p{Lu}\p{Ll}+ed$)/u, "");
  if (typeof value === "boolean" && !spelling)
    return value ? subject : (oppositeOf(subject) ?? negationOf(subject));
  if (value === undefined || value === null || value === "") return `No${subject}`;
  const name = !spelling ? String(value) : "kind" in spelling ? spelling.getText() : spelling.name;
  const last = spelling ? name.slice(name.lastIndexOf(".") + 1) : name;
  const word =
    signs[last] ?? pascalCase(last.replace(/^-(?=\d)/, "minus "), { mergeAmbiguousCharacters: true });
  return /^\p{L}/u.test(word) ? word : subject + word;
}

const signs: Readonly<Record<string, string | undefined>> = Object.assign(Object.create(null) as object, {
  "+": "Plus",
  "-": "Minus",
  "*": "Times",
  "/": "Divide",
  "%": "Remainder",
  "**": "Power",
  "=": "Equal",
  "==": "Equal",
  "!=": "NotEqual",
  "<": "Less",
  "<=": "LessOrEqual",
  ">": "Greater",
  ">=": "GreaterOrEqual",
});

function memberCode(
  draft: Draft,
  member: ts.Symbol,
  at: InsertionPoint,
  use: "value" | "type" = "value",
): string {
  const owner = refer(draft, enumObjectOf(member) ?? member, at, use);
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(member.name)
    ? `${owner}.${member.name}`
    : `${owner}[${stringLiteral(member.name)}]`;
}
