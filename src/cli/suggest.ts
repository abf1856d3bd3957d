import { diffChars } from "diff";

/** ` Did you mean "x"?` when one of `known` is close to what was typed, else nothing. */
export function didYouMean(typed: string, known: readonly string[]): string {
  const [nearest] = known
    .map((candidate) => ({ candidate, distance: distanceBetween(typed, candidate) }))
    .filter(
      ({ candidate, distance }) => distance <= Math.max(2, candidate.length / 3) || isPart(typed, candidate),
    )
    .sort((a, b) => a.distance - b.distance);
  return nearest ? ` Did you mean "${nearest.candidate}"?` : "";
}

function isPart(typed: string, candidate: string): boolean {
  return typed.replace(/^-+/, "").length >= 3 && candidate.includes(typed);
}

/** The number of characters to add and remove. */
function distanceBetween(from: string, to: string): number {
  const changes = diffChars(from, to, { ignoreCase: true, maxEditLength: to.length });
  return (
    changes?.reduce((sum, change) => sum + (change.added || change.removed ? change.count : 0), 0) ?? Infinity
  );
}
