import type { Command, Flag } from "./command";
import { flagSyntax } from "./flag-syntax";
import { type Row, table } from "./table";

export function toolHelp(refactorings: readonly Command[], others: readonly Command[]): string {
  return paragraphs(
    "Refactors TypeScript into design patterns, and checks the result before it writes.",
    "Usage: patternsmith <refactoring> <target> [options] [--write] [--json] [--project <tsconfig>]",
    `Refactorings:\n${table(refactorings.map(({ name, summary }) => [name, summary]))}`,
    `Other commands:\n${table([
      ...others.map(({ name, operands, summary }): Row => [[name, ...operands].join(" "), summary]),
      ["<command> --help", "Shows a command's options."],
      ["--version", "Prints the version."],
    ])}`,
    "Exit codes: 0 done, 1 refused, 2 wrong call, 3 internal error.",
  );
}

export function commandHelp({ name, summary, operands, flags, details }: Command): string {
  const rows = Object.entries(flags).map(([option, flag]): Row => [flagSyntax(option, flag), describe(flag)]);
  return paragraphs(
    summary,
    ["Usage: patternsmith", name, ...operands, ...(rows.length > 0 ? ["[options]"] : [])].join(" "),
    rows.length > 0 ? `Options:\n${table(rows)}` : undefined,
    details,
  );
}

function describe(flag: Flag): string {
  return flag.default === undefined ? flag.description : `${flag.description} Default: ${flag.default}.`;
}

function paragraphs(...texts: (string | undefined)[]): string {
  return `${texts.filter(Boolean).join("\n\n")}\n`;
}
