// How much longer a plan makes the code.
import type { FileChange } from "../api";

export interface Growth {
  /** In lines, without blank ones and imports. */
  readonly replaced: number;
  readonly written: number;
}

const mostTimes = 3;

/** The code that a plan takes out. One that only adds code, and redirects calls to it, replaces nothing. */
export function replacedCodeOf(files: readonly FileChange[]): string[] {
  return files
    .flatMap(({ before = "", edits }) => edits.map(({ start, end }) => before.slice(start, end)))
    .filter((text) => /\S\s*[\r\n]\s*\S|[=!]==?|^\s*if\b/.test(text));
}

/** Absent unless the changes make `code` over three times as long, and over `allowance` lines longer. */
export function excessiveGrowthOf(
  files: readonly FileChange[],
  code: readonly string[],
  allowance: number,
): Growth | undefined {
  const replaced = linesOf(code.join("\n"));
  const added = files.reduce((sum, { before = "", after }) => sum + linesOf(after) - linesOf(before), 0);
  const isExcessive = replaced > 0 && added > Math.max((mostTimes - 1) * replaced, allowance);
  return isExcessive ? { replaced, written: replaced + added } : undefined;
}

function linesOf(text: string): number {
  return text.split(/[\r\n]/).filter((line) => !/^\s*($|import\b.*["'];?\s*$)/.test(line)).length;
}
