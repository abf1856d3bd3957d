// What a project's formatter would say about a result.
import { type Change, unifiedDiff } from "./changes";
import { formatted, type SweptFormatter } from "./formatters";

/** The formatter's own diff of the result; empty if it has nothing to change. `dir` is for scratch. */
export function leftToFormat(formatter: SweptFormatter, dir: string, changes: readonly Change[]): string {
  const texts = formatted(formatter, dir, new Map(changes.map(({ path, after }) => [path, after])));
  return unifiedDiff(
    changes
      .map(({ path, after }) => ({ path, before: after, after: texts.get(path) ?? "" }))
      .filter(({ before, after }) => before !== after),
  );
}
