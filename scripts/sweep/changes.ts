import path from "node:path";
import { createTwoFilesPatch } from "diff";
import type { Plan } from "../../src/engine/api";
import { remove, writeFile } from "./cache";

/** A file of a plan, with its path relative to the package so that it fits any copy. */
export interface Change {
  readonly path: string;
  readonly before?: string;
  readonly after: string;
}

export function changesOf(plan: Plan, dir: string): Change[] {
  return plan.files.map((file) => ({
    path: path.relative(dir, file.path),
    before: file.before,
    after: file.after,
  }));
}

export function applyChanges(changes: readonly Change[], dir: string): void {
  for (const change of changes) writeFile(path.join(dir, change.path), change.after);
}

export function revertChanges(changes: readonly Change[], dir: string): void {
  for (const change of changes) {
    const file = path.join(dir, change.path);
    if (change.before === undefined) remove(file);
    else writeFile(file, change.before);
  }
}

export function unifiedDiff(changes: readonly Change[]): string {
  return changes
    .map(({ path, before, after }) =>
      createTwoFilesPatch(before === undefined ? "/dev/null" : `a/${path}`, `b/${path}`, before ?? "", after),
    )
    .join("");
}
