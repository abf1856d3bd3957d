// What a project's linter would say about a result.
import fs from "node:fs";
import { join } from "node:path";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import type { Change } from "./changes";

export interface Finding {
  readonly rule: string;
  readonly text: string;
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
export function newFindings(changes: readonly Change[], heedsComments = true): Finding[] {
  const before = changes.flatMap(({ path, before }) => findingsIn(path, before ?? "", heedsComments));
  const excuses = [...before];
  const isNew = (finding: Linted, key: "rule" | "code"): boolean => {
    const excuse = excuses.findIndex((old) => old.rule === finding.rule && old[key] === finding[key]);
    if (excuse >= 0) excuses.splice(excuse, 1);
    return excuse < 0;
  };
  return changes
    .flatMap(({ path, after }) => findingsIn(path, after, heedsComments))
    .filter((finding) => isNew(finding, "code"))
    .filter((finding) => isNew(finding, "rule"))
    .map(({ rule, line, path, code }) => ({ rule, text: `${rule} at ${path}:${line}: ${code}` }));
}

interface Linted {
  readonly rule: string;
  readonly path: string;
  readonly line: number;
  readonly code: string;
}

function findingsIn(path: string, text: string, allowInlineConfig: boolean): Linted[] {
  const lines = text.split("\n");
  return new Linter()
    .verify(text, lintConfig, { filename: path, allowInlineConfig })
    .map(({ ruleId, message, line }) => ({
      rule: ruleId ?? message,
      path,
      line,
      code: lines[line - 1]?.trim() ?? "",
    }));
}

/** Turns each rule off where the sources in `dir` break it, as a project does that has to pass its linter. */
export function excuseFindings(dir: string): void {
  const paths = fs.readdirSync(join(dir, "src"), { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((name) => name.endsWith(".ts"))) {
    const file = join(dir, "src", path);
    const text = fs.readFileSync(file, "utf8");
    const findings = findingsIn(path, text, true);
    const lines = text.split("\n");
    for (const line of [...new Set(findings.map((finding) => finding.line))].sort((a, b) => b - a)) {
      const rules = [
        ...new Set(findings.flatMap((finding) => (finding.line === line ? finding.rule : []))),
      ].join(", ");
      const [above = "", code = ""] = [lines[line - 2], lines[line - 1]];
      // A comment that is about the next line has to stay next to it.
      if (/@ts-|eslint-disable-next-line|prettier-ignore|biome-ignore/.test(above))
        lines[line - 1] = `${code} // eslint-disable-line ${rules}`;
      else lines.splice(line - 1, 0, `${/^\s*/.exec(code)?.[0]}// eslint-disable-next-line ${rules}`);
    }
    fs.writeFileSync(file, lines.join("\n"));
  }
}
