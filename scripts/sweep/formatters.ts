import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { writeFile } from "./cache";
import { installTool } from "./tools";

/** A formatter with a config, as a project would have it. It is run by its own command, never through the product. */
export interface SweptFormatter {
  readonly id: string;
  readonly configFile: string;
  readonly config: object;
  /** The script and the arguments that format files or folders in place. */
  command(): string[];
}

function prettier(id: string, config: object): SweptFormatter {
  const script = createRequire(__filename).resolve("prettier/bin/prettier.cjs");
  return { id, configFile: ".prettierrc.json", config, command: () => [script, "--write"] };
}

export const formatters: readonly SweptFormatter[] = [
  prettier("prettier", {}),
  prettier("prettier-wide", { printWidth: 120, useTabs: true, singleQuote: true, trailingComma: "es5" }),
  prettier("prettier-bare", {
    printWidth: 100,
    tabWidth: 4,
    semi: false,
    singleQuote: true,
    trailingComma: "none",
    bracketSpacing: false,
    arrowParens: "avoid",
  }),
  {
    id: "biome",
    configFile: "biome.json",
    config: {},
    command: () => [
      installTool("biome", "@biomejs/biome@2.6.9", "@biomejs/biome/bin/biome"),
      "format",
      "--write",
    ],
  },
];

/** Formats files or folders in `dir`, which gets the formatter's config. */
export function format(formatter: SweptFormatter, dir: string, paths: readonly string[]): void {
  writeFile(path.join(dir, formatter.configFile), JSON.stringify(formatter.config));
  execFileSync(process.execPath, [...formatter.command(), ...paths], { cwd: dir, stdio: "pipe" });
}

/** The texts as the formatter leaves them, by path. `dir` is for scratch. */
export function formatted(
  formatter: SweptFormatter,
  dir: string,
  texts: ReadonlyMap<string, string>,
): Map<string, string> {
  const paths = [...texts.keys()];
  for (const [file, text] of texts) writeFile(path.join(dir, file), text);
  format(formatter, dir, paths);
  return new Map(paths.map((file) => [file, fs.readFileSync(path.join(dir, file), "utf8")]));
}
