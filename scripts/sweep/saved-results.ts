import path from "node:path";
import { hash, writeFile } from "./cache";
import type { Result } from "./result";
import { labelOf } from "./target";

/** Saves the diff or the refusal where a reader can browse by refactoring, outcome and package. */
export function saveResult(runDir: string, result: Result): void {
  const { task, outcome } = result;
  writeFile(path.join(runDir, task.refactoring, outcome, task.packageId, fileNameOf(result)), textOf(result));
}

/** Numbers the applied diffs in rounds of one per refactoring, so that the first N are a draw across all of them. */
export function saveDrawnDiffs(folder: string, results: readonly Result[], seed: string): void {
  const rankOf = ({ task }: Result): string =>
    hash(seed, task.refactoring, task.packageId, labelOf(task.target));
  const drawn = results
    .filter(({ outcome }) => outcome === "clean")
    .sort((a, b) => (rankOf(a) < rankOf(b) ? -1 : 1));
  const roundOf = (result: Result): number =>
    drawn.filter(({ task }) => task.refactoring === result.task.refactoring).indexOf(result);
  drawn
    .map((result) => ({ result, round: roundOf(result) }))
    .sort((a, b) => a.round - b.round)
    .forEach(({ result }, index) => {
      const name = [
        String(index + 1).padStart(3, "0"),
        result.task.refactoring,
        result.task.packageId,
        fileNameOf(result),
      ];
      writeFile(path.join(folder, name.join("-")), textOf(result));
    });
}

function fileNameOf({ task, diff }: Result): string {
  return `${labelOf(task.target)
    .replace(/^src\//, "")
    .replace(/[^\w.$]+/g, "-")}.${diff ? "diff" : "txt"}`;
}

function textOf({
  task,
  reason,
  remarks = [],
  findings = [],
  bareFindings = [],
  diff = "",
  leftToFormat,
}: Result): string {
  const heading = [
    labelOf(task.target),
    task.hint?.message,
    reason,
    ...remarks,
    ...findings.map(({ text }) => `Lint: ${text}`),
    ...bareFindings.map(({ text }) => `Lint, without comments: ${text}`),
  ];
  const unformatted = leftToFormat ? `\nLeft to format:\n${leftToFormat}` : "";
  return `${heading.filter(Boolean).join("\n")}\n\n${diff}${unformatted}`;
}
