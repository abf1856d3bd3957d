// How much longer a plan makes the code.
import type { FileChange } from "../api";

export interface Growth {
  /** In lines, without blank ones and imports. */
  readonly replaced: number;
  readonly written: number;
}

const mostTimes = 3;

/** Absent unless the new code is over three times as long as what it replaces, and over `allowance` lines longer. */
export function excessiveGrowthOf(files: readonly FileChange[], allowance: number): Growth | undefined {
  const removals = files.flatMap(({ before = "", edits }) =>
    edits.map(({ start, end }) => before.slice(start, end)),
  );
  // A plan that only adds code, and redirects calls to it, replaces nothing.
  const replaced = removals.filter((text) => /\S\s*\n\s*\S|[=!]==?|^\s*if\b/.test(text)).map(linesOf);
  const added = files.map(({ before = "", after }) => linesOf(after) - linesOf(before));
  const growth = { replaced: sum(replaced), written: sum([...replaced, ...added]) };
  const most = Math.max(mostTimes * growth.replaced, growth.replaced + allowance);
  return growth.replaced > 0 && growth.written > most ? growth : undefined;
}

function linesOf(text: string): number {
  return text.split("\n").filter((line) => !/^\s*($|import\b.*["'];?\s*$)/.test(line)).length;
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}
