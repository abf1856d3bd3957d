import fs from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import type { OptionValue, OptionValues } from "../../src/engine/api";
import { refactorings } from "../../src/refactorings";
import { formatters } from "./formatters";
import { packages, type SweptPackage } from "./packages";

export interface Settings {
  readonly refactorings: readonly string[];
  readonly packages: readonly SweptPackage[];
  readonly sample?: number;
  readonly seed: string;
  readonly target?: string;
  readonly options?: OptionValues;
  readonly jobs: number;
  readonly hints: boolean;
  readonly zodTestsOnly: boolean;
  readonly lint: boolean;
  readonly diffFolder?: string;
  readonly resumes: boolean;
}

interface Flags {
  refactoring?: string[];
  package?: string[];
  sample?: number;
  seed: string;
  target?: string;
  option?: OptionValues;
  jobs: number;
  hints?: boolean;
  zodTests?: boolean;
  formatter?: string;
  lint?: boolean;
  diffs?: string;
  resume?: boolean;
}

export function readSettings(): Settings {
  const refactoringIds: string[] = refactorings.map(({ id }) => id);
  const flags = new Command("npm run sweep --")
    .description("Tries each refactoring on every target in real packages, and judges each result.")
    .option("--refactoring <ids>", "only these, comma-separated", someOf(refactoringIds))
    .option("--package <ids>", "only these, comma-separated", someOf(packages.map(({ id }) => id)))
    .option("--sample <count>", "this many targets per refactoring", positiveInteger)
    .option("--seed <seed>", "decides the sample", "1")
    .option("--target <text>", "only targets whose path:line#Name contains this")
    .option("--option <name=value>", "an option for every target; may be repeated", addOption)
    .option("--jobs <count>", "worker processes", positiveInteger, 1)
    .option("--resume", "take over the results of earlier runs of the same code")
    .option("--hints", "try the fix of every hint, in place of every target")
    .option("--zod-tests", "only run Zod's tests on its refactored sources")
    .addOption(
      new Option("--formatter <id>", "use copies that this formatter keeps, and run it on each result")
        .choices(formatters.map(({ id }) => id))
        .conflicts("zodTests"),
    )
    .option("--lint", "count the new findings of typescript-eslint's strict and stylistic rules")
    .option(
      "--diffs <folder>",
      "save the applied diffs there, numbered in an order drawn by the seed",
      emptyFolder,
    )
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse()
    .opts<Flags>();
  const formatter = formatters.find(({ id }) => id === flags.formatter);
  return {
    refactorings: refactoringIds.filter((id) => flags.refactoring?.includes(id) ?? true),
    packages: packages
      .filter(({ id }) => flags.package?.includes(id) ?? true)
      .map((swept) => ({ ...swept, formatter, isLinted: flags.lint })),
    sample: flags.sample,
    seed: flags.seed,
    target: flags.target,
    options: flags.option,
    jobs: flags.jobs,
    hints: flags.hints ?? false,
    zodTestsOnly: flags.zodTests ?? false,
    lint: flags.lint ?? false,
    diffFolder: flags.diffs,
    resumes: flags.resume ?? false,
  };
}

function someOf(known: readonly string[]): (text: string) => string[] {
  return (text) => {
    const ids = text.split(",");
    if (ids.every((id) => known.includes(id))) return ids;
    throw new InvalidArgumentError(`Choose from ${known.join(", ")}.`);
  };
}

function emptyFolder(text: string): string {
  if (!fs.existsSync(text) || (fs.statSync(text).isDirectory() && fs.readdirSync(text).length === 0))
    return text;
  throw new InvalidArgumentError("Name a folder that is empty or does not exist yet.");
}

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number above 0.");
}

function addOption(text: string, earlier: OptionValues | undefined): OptionValues {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError("Write name=value.");
  return { ...earlier, [name]: optionValue(value) };
}

function optionValue(text: string): OptionValue {
  if (text === "true" || text === "false") return text === "true";
  return text.includes(",") ? text.split(",").filter(Boolean) : text;
}
