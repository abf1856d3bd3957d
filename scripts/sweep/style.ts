// What a project's formatter and linter would say about a result.
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { type Change, unifiedDiff } from "./changes";
import { formatted, type SweptFormatter } from "./formatters";

/** How many more comments turn off a rule for a line. */
export function newSuppressions(changes: readonly Change[]): number {
  const countIn = (text = ""): number => text.split("eslint-disable").length;
  return changes.reduce((total, { before, after }) => total + countIn(after) - countIn(before), 0);
}

export interface Finding {
  readonly rule: string;
  readonly text: string;
  /** Whether the changed files broke this rule before, so that their project cannot be enforcing it. */
  readonly wasBroken: boolean;
}

/** The formatter's own diff of the result; empty if it has nothing to change. `dir` is for scratch. */
export function leftToFormat(formatter: SweptFormatter, dir: string, changes: readonly Change[]): string {
  const texts = formatted(formatter, dir, new Map(changes.map(({ path, after }) => [path, after])));
  return unifiedDiff(
    changes
      .map(({ path, after }) => ({ path, before: after, after: texts.get(path) ?? "" }))
      .filter(({ before, after }) => before !== after),
  );
}

/** The same rules, as the config that a linted copy shows to the product. */
export const lintConfigFile = {
  name: "eslint.config.mjs",
  text: `import tseslint from "typescript-eslint";\n\nexport default [...tseslint.configs.strict, ...tseslint.configs.stylistic];\n`,
};

const lintConfig = [
  ...tseslint.configs.strict,
  ...tseslint.configs.stylistic,
  { linterOptions: { reportUnusedDisableDirectives: "off" } },
] as Linter.Config[];

/** Each old finding excuses one of its rule in any of the changed files, as code moves between them. */
export function newFindings(changes: readonly Change[]): Finding[] {
  const before = changes.flatMap(({ path, before }) => findingsIn(path, before ?? ""));
  const excuses = [...before];
  const isNew = (finding: Linted, key: "rule" | "code"): boolean => {
    const excuse = excuses.findIndex((old) => old.rule === finding.rule && old[key] === finding[key]);
    if (excuse >= 0) excuses.splice(excuse, 1);
    return excuse < 0;
  };
  return changes
    .flatMap(({ path, after }) => findingsIn(path, after))
    .filter((finding) => isNew(finding, "code"))
    .filter((finding) => isNew(finding, "rule"))
    .map(({ rule, place, code }) => ({
      rule,
      text: `${rule} at ${place}: ${code}`,
      wasBroken: before.some((old) => old.rule === rule),
    }));
}

interface Linted {
  readonly rule: string;
  readonly place: string;
  readonly code: string;
}

function findingsIn(path: string, text: string): Linted[] {
  const lines = text.split("\n");
  return new Linter().verify(text, lintConfig, path).map(({ ruleId, message, line }) => ({
    rule: ruleId ?? message,
    place: `${path}:${line}`,
    code: lines[line - 1]?.trim() ?? "",
  }));
}
