import { createHash } from "node:crypto";
import fs from "node:fs";

/** The pauses between tries, in milliseconds. */
const pauses = [10, 20, 50, 100, 200, 400, 800, 1400];

/** Windows refuses to replace or remove a file for as long as a virus scanner or an indexer has it open. */
export function retryingWhileLocked<T>(action: () => T): T {
  for (const pause of pauses) {
    try {
      return action();
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return action();
}

export function renameFile(from: string, to: string): void {
  retryingWhileLocked(() => fs.renameSync(from, to));
}

/** Also true for a symbolic link that leads nowhere. */
export function isTaken(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

export function hashOf(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Never replaces a file. With `like`, the new one gets that mode and, where allowed, that owner. */
export function createFile(path: string, bytes: Buffer, like?: fs.Stats): void {
  withFile(fs.openSync(path, "wx", like ? 0o600 : 0o666), (file) => {
    fs.writeFileSync(file, bytes);
    if (!like) return;
    unlessUnsupported(() => fs.fchownSync(file, like.uid, like.gid));
    unlessUnsupported(() => fs.fchmodSync(file, like.mode));
  });
}

/** Keeps the file's identity, and never empties it first. */
export function overwrite(path: string, bytes: Buffer): void {
  withFile(fs.openSync(path, "r+"), (file) => {
    fs.writeFileSync(file, bytes);
    fs.ftruncateSync(file, bytes.length);
  });
}

/** False on a file system without hard links. */
export function tryLink(existing: string, path: string): boolean {
  return unlessUnsupported(() => fs.linkSync(existing, path));
}

export function removeFile(path: string): void {
  if (isTaken(path)) retryingWhileLocked(() => fs.unlinkSync(path));
}

export function removeFolderIfEmpty(folder: string): void {
  if (isTaken(folder) && fs.readdirSync(folder).length === 0) retryingWhileLocked(() => fs.rmdirSync(folder));
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function withFile(file: number, write: (file: number) => void): void {
  try {
    write(file);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

function unlessUnsupported(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (["EPERM", "ENOTSUP", "ENOSYS", "EINVAL", "EISDIR"].includes(codeOf(error) ?? "")) return false;
    throw error;
  }
}
