import fs from "node:fs";
import type { FileChange, Plan } from "../engine/api";
import { Refusal } from "../engine/errors";
import { changedBytes, decode } from "../engine/project/encoding";

/** A file as it is on disk and as it will be. */
export interface ByteChange {
  readonly path: string;
  /** Absent for a new file. */
  readonly before?: Buffer;
  readonly after: Buffer;
}

export function refusalAt(path: string, message: string): Refusal {
  return new Refusal(message, { path, line: 1, column: 1 });
}

export function changedSincePlan(path: string): Refusal {
  return refusalAt(path, "The file changed while the refactoring was being planned. Run it again.");
}

export function readIfPresent(path: string): Buffer | undefined {
  return fs.existsSync(path) ? fs.readFileSync(path) : undefined;
}

/** Refuses when a file no longer holds the text that the plan was made from. */
export function byteChanges(plan: Pick<Plan, "files">): ByteChange[] {
  return plan.files.map(byteChange);
}

function byteChange(change: FileChange): ByteChange {
  const { path } = change;
  if (change.before === undefined) return { path, after: Buffer.from(change.after) };
  const before = readIfPresent(path);
  if (!before || decode(before) !== change.before) throw changedSincePlan(path);
  return { path, before, after: changedBytes(before, change) };
}
