import fs from "node:fs";
import { dirname, join } from "../../engine/project/paths";
import { type ByteChange, changedSincePlan, readIfPresent, refusalAt } from "../byte-changes";
import {
  createFile,
  hashOf,
  isTaken,
  overwrite,
  removeFile,
  renameFile,
  retryingWhileLocked,
  tryLink,
} from "./disk";

/** What the journal keeps of one file. `before` and `after` are hashes. */
export interface Entry {
  readonly path: string;
  readonly before?: string;
  readonly after: string;
  /** A file with several hard links is written in place: a rename would part it from its other names. */
  readonly inPlace: boolean;
}

export function entryFor({ path, before, after }: ByteChange): Entry {
  return {
    path,
    before: before && hashOf(before),
    after: hashOf(after),
    inPlace: !!before && fs.statSync(path).nlink > 1,
  };
}

export function alreadyExists(path: string): Error {
  return refusalAt(path, "The file already exists, and is never overwritten.");
}

/** One file's way from its old bytes to its new ones and back. Both wait beside it, so no step needs more space. */
export class Replacement {
  private readonly staged: string;
  private readonly backup: string;
  /** The new bytes after a write in place, by which an undo that was cut short is recognised. */
  private readonly spent: string;

  constructor(
    readonly entry: Entry,
    scratchName: string,
  ) {
    this.staged = join(dirname(entry.path), `${scratchName}.new`);
    this.backup = join(dirname(entry.path), `${scratchName}.old`);
    this.spent = join(dirname(entry.path), `${scratchName}.spent`);
  }

  get isSwapped(): boolean {
    return !isTaken(this.staged);
  }

  /** "other" means that someone else has changed the file. */
  get holds(): "before" | "after" | "part of each" | "other" {
    const bytes = readIfPresent(this.entry.path);
    const hash = bytes && hashOf(bytes);
    if (hash === this.entry.before) return "before";
    if (hash === this.entry.after) return "after";
    return bytes && this.isTorn(bytes) ? "part of each" : "other";
  }

  stage({ path, before, after }: ByteChange): void {
    const like = before && fs.statSync(path);
    fs.mkdirSync(dirname(path), { recursive: true });
    createFile(this.staged, after, like);
    if (before && (this.entry.inPlace || !tryLink(path, this.backup))) createFile(this.backup, before, like);
  }

  swap(): void {
    const { path, before, inPlace } = this.entry;
    // Each try looks at the file again: whoever locked it may have changed it.
    retryingWhileLocked(() => {
      if (before === undefined) this.create();
      else if (this.holds === "other") throw changedSincePlan(path);
      else if (inPlace) overwrite(path, fs.readFileSync(this.staged));
      else fs.renameSync(this.staged, path);
    });
    if (!this.isSwapped) renameFile(this.staged, this.spent);
  }

  /** Leaves a file alone that someone else has changed. */
  undo(): void {
    const { path, before, inPlace } = this.entry;
    retryingWhileLocked(() => {
      if (["before", "other"].includes(this.holds)) return;
      if (before === undefined) fs.unlinkSync(path);
      else if (inPlace) overwrite(path, fs.readFileSync(this.backup));
      else if (this.isSwapped) fs.renameSync(this.backup, path);
    });
  }

  removeScratchFiles(): void {
    [this.staged, this.backup, this.spent].forEach(removeFile);
  }

  /** A link, unlike a rename, fails when the name was taken a moment ago. */
  private create(): void {
    const { path } = this.entry;
    if (this.holds === "after") return;
    if (isTaken(path)) throw alreadyExists(path);
    if (!tryLink(this.staged, path)) fs.renameSync(this.staged, path);
  }

  private isTorn(bytes: Buffer): boolean {
    if (!this.entry.inPlace) return false;
    const [before, after] = [
      readIfPresent(this.backup),
      readIfPresent(this.staged) ?? readIfPresent(this.spent),
    ];
    if (!before || !after || bytes.length < Math.min(before.length, after.length)) return false;
    return bytes.every((byte, index) => byte === before[index] || byte === after[index]);
  }
}
