import fs from "node:fs";
import { Refusal } from "../../engine/errors";
import { dirname } from "../../engine/project/paths";
import { RealPaths } from "../../engine/project/real-paths";
import { type ByteChange, changedSincePlan, readIfPresent, refusalAt } from "../byte-changes";
import { codeOf, isTaken } from "./disk";
import { Journal } from "./journal";
import { anotherRunIsWriting } from "./recover";
import { alreadyExists, entryFor } from "./replacement";
import { uninterrupted } from "./signals";

const causes: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would pass the limit on file size",
  EROFS: "the file system is read-only",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has locked it",
  ENOTDIR: "a part of its path is not a folder",
  ENAMETOOLONG: "its name is too long",
};

/** Changes all of the files or none. After a kill, `recover` makes that true. */
export function writeFiles(requested: readonly ByteChange[]): void {
  const realPaths = new RealPaths();
  const changes = withoutAliases(
    requested.map((change) => writing(change.path, () => checked(change, realPaths))),
  );
  if (changes.length === 0) return;
  const journal = Journal.of(changes.map(entryFor));
  uninterrupted(() => {
    try {
      writing(journal.path, () => journal.save());
      stage(journal, changes);
      writing(journal.path, () => journal.setSwapping(true));
      for (const replacement of journal.replacements)
        writing(replacement.entry.path, () => replacement.swap());
      writing(journal.path, () => journal.setSwapping(false));
    } catch (error) {
      undo(journal);
      throw error;
    } finally {
      tidy(journal);
    }
  });
}

/** The same change, to the file that the path leads to. */
function checked(change: ByteChange, realPaths: RealPaths): ByteChange {
  const { path, before } = change;
  if (!before && isTaken(path)) throw alreadyExists(path);
  if (before && !readIfPresent(path)?.equals(before)) throw changedSincePlan(path);
  if (before) {
    // Root may write any file, and a rename asks only the folder, so neither would notice.
    if (!(fs.statSync(path).mode & 0o222))
      throw refusalAt(path, "The file is read-only. Nothing was changed.");
    fs.accessSync(path, fs.constants.W_OK);
  }
  return { ...change, path: realPaths.of(path) };
}

/** A file that the project holds under two linked names is written once. */
function withoutAliases(changes: readonly ByteChange[]): ByteChange[] {
  const byIdentity = new Map<string, ByteChange>();
  for (const change of changes) {
    const stats = change.before && fs.statSync(change.path, { bigint: true });
    const identity = stats && stats.nlink > 1 ? `${stats.dev} ${stats.ino}` : change.path;
    if (byIdentity.get(identity)?.after.equals(change.after) === false) {
      throw refusalAt(change.path, "The file is linked under two names, which would need different changes.");
    }
    byIdentity.set(identity, change);
  }
  return [...byIdentity.values()];
}

function stage(journal: Journal, changes: readonly ByteChange[]): void {
  const rival = Journal.findFrom(dirname(journal.path)).find((other) => other.belongsToAnotherRun);
  if (rival) throw anotherRunIsWriting(rival);
  changes.forEach((change, index) => writing(change.path, () => journal.replacements[index]?.stage(change)));
}

function undo(journal: Journal): void {
  if (!journal.isSwapping) return;
  try {
    for (const replacement of journal.replacements) replacement.undo();
    journal.setSwapping(false);
  } catch (cause) {
    throw new Error(
      `The write failed, and so did undoing it (${String(cause)}). The next run will undo it.`,
      { cause },
    );
  }
}

function tidy(journal: Journal): void {
  try {
    if (!journal.isSwapping) journal.remove();
  } catch {
    // The outcome stands, and the next run removes what is left.
  }
}

function writing<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const code = codeOf(error);
    if (error instanceof Refusal || code === undefined) throw error;
    if (code === "EEXIST" && isTaken(path)) throw alreadyExists(path);
    throw refusalAt(
      path,
      `The file cannot be written: ${causes[code] ?? (error as Error).message}. Nothing was changed.`,
    );
  }
}
