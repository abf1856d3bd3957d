import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { shapedRefactorings } from "./shape";

export const repository = path.join(__dirname, "../..");

export interface Settings {
  readonly refactoring: readonly string[];
  readonly seed: number;
  readonly count: number;
  readonly jobs: number;
  readonly engine: string;
  readonly shrink: number;
  readonly shrinkRefusals?: boolean;
}

export function readSettings(): Settings {
  return new Command("npm run fuzz --")
    .description("Refactors generated programs, and compares what they print before and after.")
    .option("--refactoring <ids>", "only these, comma-separated", refactoringIds, shapedRefactorings)
    .option("--seed <number>", "each refactoring's first seed; the next ones count up", atLeast(0), 1)
    .option("--count <number>", "programs in all, dealt to the refactorings in turn", atLeast(1), 10_000)
    .option("--jobs <number>", "worker processes", atLeast(1), 1)
    .option("--engine <folder>", "the checkout whose engine is tried", repository)
    .option("--shrink <number>", "how many failures to shrink per refactoring", atLeast(0), 2)
    .option("--shrink-refusals", "count refusals among the failures to shrink")
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse()
    .opts<Settings>();
}

function refactoringIds(text: string): string[] {
  const ids = text.split(",");
  if (ids.every((id) => shapedRefactorings.includes(id))) return ids;
  throw new InvalidArgumentError(`Choose from ${shapedRefactorings.join(", ")}.`);
}

function atLeast(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  };
}
