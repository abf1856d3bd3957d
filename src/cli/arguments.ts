import { parseArgs } from "node:util";
import { kebabCase } from "change-case";
import type { OptionKind, OptionValue } from "../engine/api";
import { UsageError } from "../engine/errors";
import type { Arguments, Command, Flags } from "./command";
import { didYouMean } from "./suggest";

interface Spelling {
  readonly option: string;
  readonly kind: OptionKind;
  readonly isNegated?: boolean;
}

interface FlagUse {
  readonly rawName: string;
  readonly value?: string;
  readonly inlineValue?: boolean;
}

export function asksForHelp(args: readonly string[]): boolean {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.slice(0, end).some((arg) => arg === "--help" || arg === "-h");
}

export function parseArguments(
  args: readonly string[],
  command: Pick<Command, "operands" | "flags">,
): Arguments {
  const spellings = spellingsOf(command.flags);
  const options = Object.fromEntries(
    [...spellings].map(([name, { kind }]) => [
      name.slice(2),
      { type: kind === "flag" ? "boolean" : "string" } as const,
    ]),
  );
  const operands: string[] = [];
  // No prototype: one option is named `constructor`.
  const values = Object.create(null) as Record<string, OptionValue>;
  for (const token of parseArgs({ args: [...args], options, strict: false, tokens: true }).tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const spelling = spellings.get(token.rawName);
    if (!spelling) {
      const typed = args[token.index]?.replace(/=.*/s, "") ?? token.rawName;
      throw new UsageError(`There is no option ${typed}.${didYouMean(typed, [...spellings.keys()])}`);
    }
    values[spelling.option] = valueOf(token, spelling, values[spelling.option]);
  }
  checkOperands(operands, command.operands);
  return { operands, values };
}

function spellingsOf(flags: Flags): Map<string, Spelling> {
  const spellings = new Map<string, Spelling>();
  for (const [option, { kind }] of Object.entries(flags)) {
    spellings.set(`--${kebabCase(option)}`, { option, kind });
    if (kind === "flag") spellings.set(`--no-${kebabCase(option)}`, { option, kind, isNegated: true });
  }
  return spellings;
}

function valueOf(
  { rawName, value, inlineValue }: FlagUse,
  spelling: Spelling,
  earlier?: OptionValue,
): OptionValue {
  if (spelling.kind === "flag") {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return !spelling.isNegated;
  }
  if (value === undefined || (!inlineValue && value.startsWith("--"))) {
    throw new UsageError(`${rawName} needs a value.`);
  }
  const earlierItems = typeof earlier === "object" ? earlier : [];
  switch (spelling.kind) {
    case "list":
      return [...earlierItems, ...value.split(",").flatMap((item) => item.trim() || [])];
    case "repeated":
    case "groups":
      return [...earlierItems, value];
    case "text":
    case "file":
    case "choice":
      if (earlier !== undefined) throw new UsageError(`${rawName} is given twice.`);
      return value;
  }
}

function checkOperands(given: readonly string[], declared: readonly string[]): void {
  const missing = declared[given.length];
  if (missing?.startsWith("<")) throw new UsageError(`${missing} is missing.`);
  const extra = given[declared.length];
  if (extra !== undefined && !declared.at(-1)?.includes("...")) {
    throw new UsageError(`Unexpected argument "${extra}". Quote a value that holds spaces.`);
  }
}
