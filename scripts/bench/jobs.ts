// What each refactoring is aimed at in each project.
import fs from "node:fs";
import path from "node:path";
import { kebabCase } from "change-case";
import type { OptionValues } from "../../src/engine/api";
import { root } from "../paths";
import { parseSources } from "../sweep/syntax";
import { targetSetOf } from "../sweep/target";
import { sample } from "../sweep/tasks";
import type { Subject } from "./subjects";

export interface Job {
  readonly refactoring: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly options: OptionValues;
}

/** These are aimed at the subject's class, on which most of the project depends. */
const centralRefactorings: Readonly<Record<string, OptionValues>> = {
  "static-factory": {},
  "factory-class": {},
  "extract-interface": { use: true },
};

const candidatesPerRefactoring = 6;

/** Gives a refactoring's targets in the order in which they are tried, until one is not refused. */
export function candidatesIn(subject: Subject): (refactoring: string) => Job[] {
  const sources = subject.isGenerated ? [] : parseSources(subject.dir);
  return (refactoring) => {
    const options = centralRefactorings[refactoring];
    if (options) return [{ refactoring, options, ...placeOfClass(subject) }];
    if (subject.isGenerated) return exampleOf(refactoring, subject);
    const tasks = targetSetOf(refactoring)
      .find(sources)
      .map((target) => ({ refactoring, packageId: subject.id, target }));
    return sample(tasks, candidatesPerRefactoring, "1").flatMap(
      ({ target: { file, position, options = {} } }) =>
        position && "line" in position
          ? {
              refactoring,
              file: path.join(subject.dir, file),
              line: position.line,
              column: position.column ?? 1,
              options,
            }
          : [],
    );
  };
}

export function placeOfClass({ file, className }: Subject): Pick<Job, "file" | "line" | "column"> {
  return placeOf(file, new RegExp(`(?<=class )${className}\\b`));
}

/** Where examples/README.md puts the cursor. */
function exampleOf(refactoring: string, { dir }: Subject): Job[] {
  const table = fs.readFileSync(path.join(root, "examples/README.md"), "utf8");
  const [, file, word] = new RegExp(`\\[(${refactoring}/.+?)\\].*? \\| \`(.+?)\``).exec(table) ?? [];
  if (!file) return [];
  const afterImports = new RegExp(`(?<=^(?!import )\\S[^]*?)\\b${word}\\b`, "m");
  return [{ refactoring, options: {}, ...placeOf(path.join(dir, "src/examples", file), afterImports) }];
}

function placeOf(file: string, pattern: RegExp): Pick<Job, "file" | "line" | "column"> {
  const text = fs.readFileSync(file, "utf8");
  const lines = text.slice(0, text.search(pattern)).split("\n");
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export function argumentsOf({ refactoring, file, line, column, options }: Job): string[] {
  const flags = Object.entries(options).flatMap(([name, value]) =>
    typeof value === "boolean"
      ? `--${value ? "" : "no-"}${kebabCase(name)}`
      : [value].flat().map((item) => `--${kebabCase(name)}=${item}`),
  );
  return [refactoring, `${file}:${line}:${column}`, ...flags, "--json"];
}
