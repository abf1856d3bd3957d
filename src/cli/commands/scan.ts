import { kebabCase } from "change-case";
import type { Place } from "../../engine/api";
import { UsageError } from "../../engine/errors";
import { absolute, relative } from "../../engine/project/paths";
import { Session } from "../../engine/session/session";
import { type Hint, ruleIds, rules } from "../../hints/api";
import { scan as scanPaths } from "../../hints/scan";
import { type Command, exitCodes } from "../command";
import { toJson } from "../report";
import { savedHintSettings } from "../saved-settings";
import { shellCommand } from "../shell-words";
import { didYouMean } from "../suggest";
import { type Row, table } from "../table";

export const scan: Command = {
  name: "scan",
  summary: "Lists the places that call for a pattern, each with the command that refactors it.",
  operands: ["[path...]"],
  flags: {
    json: { kind: "flag", description: "Print the hints as one JSON object." },
    failOn: { kind: "list", description: "Exit with 1 if any of these rules has a hint." },
    project: { kind: "file", description: "The tsconfig to use.", default: "the nearest one" },
  },
  details: `Rules:\n${table(
    ruleIds.map((rule): Row => [rule, rules[rule].sees]),
    "  ",
  )}`,
  run({ operands, values }, { cwd, stdout, stderr, session = new Session(), onProgress }) {
    const failing = failingRules(values.failOn);
    const request = {
      paths: (operands.length > 0 ? operands : ["."]).map((path) => absolute(cwd, path)),
      settings: savedHintSettings(cwd),
      cwd,
      tsconfig: typeof values.project === "string" ? absolute(cwd, values.project) : undefined,
    };
    let hints: Hint[];
    try {
      hints = scanPaths(session, request, onProgress);
    } finally {
      onProgress?.("");
    }
    stdout.write(
      values.json
        ? toJson({ hints: hints.map((hint) => asJson(hint, cwd)) })
        : hints.map((hint) => asText(hint, cwd)).join(""),
    );
    stderr.write(`${hints.length === 0 ? "No" : hints.length} ${hints.length === 1 ? "hint" : "hints"}.\n`);
    return hints.some(({ rule }) => failing.includes(rule)) ? exitCodes.refused : exitCodes.done;
  },
};

function failingRules(given: unknown): string[] {
  const names = [given ?? []]
    .flat()
    .flatMap((name) => String(name).split(","))
    .map((name) => name.trim());
  const unknown = names.find((name) => !Object.hasOwn(rules, name));
  if (unknown !== undefined)
    throw new UsageError(`There is no rule "${unknown}".${didYouMean(unknown, ruleIds)}`);
  return names;
}

function targetOf({ path, line, column }: Place, cwd: string): string {
  return `${relative(cwd, path)}:${line}:${column}`;
}

function asJson(hint: Hint, cwd: string): object {
  const { rule, path, line, column, message, refactoring, fixes, related } = hint;
  return {
    rule,
    path: relative(cwd, path),
    line,
    column,
    message,
    refactoring,
    target: targetOf(hint, cwd),
    options: fixes[0]?.options ?? {},
    related: related.map((other) => ({ path: relative(cwd, other.path), line: other.line })),
  };
}

function asText(hint: Hint, cwd: string): string {
  const flags = Object.entries(hint.fixes[0]?.options ?? {}).flatMap(([name, value]) =>
    value === true ? `--${kebabCase(name)}` : [`--${kebabCase(name)}`, String(value)],
  );
  const command = shellCommand(["patternsmith", hint.refactoring, targetOf(hint, cwd), ...flags]);
  return `${relative(cwd, hint.path)}:${hint.line}: ${hint.message} [${hint.rule}]\n  ${command}\n`;
}
