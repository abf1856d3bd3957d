import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { absolute, dirname } from "./paths";

export type Entry = Pick<fs.Dirent, "name" | "isDirectory" | "isSymbolicLink">;
export type Stats = Pick<fs.Stats, "isFile" | "isDirectory" | "ino" | "size" | "mtimeMs" | "ctimeMs">;

/** What the engine asks of a file system. What is missing or cannot be read gives nothing, and never throws. */
export interface Disk {
  stat(path: string): Stats | undefined;
  read(path: string): Buffer | undefined;
  entries(folder: string): Entry[];
  /** Where the path leads. Some systems correct its case, and some do not. */
  followLinks(path: string): string | undefined;
  /** The files that git tracks although it is told to ignore them, from the repository's root. */
  trackedIgnoredFiles(repository: string): string[];
}

export const realDisk: Disk = {
  stat: (path) => unlessFailing(() => fs.statSync(path, { throwIfNoEntry: false })),
  read: (path) => unlessFailing(() => fs.readFileSync(path)),
  entries: (folder) => unlessFailing(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [],
  // The native call also sees through short names and mapped drives, but may name a host that VS Code bars.
  followLinks: (path) =>
    reachable(() => fs.realpathSync.native(path)) ?? reachable(() => fs.realpathSync(path)),
  trackedIgnoredFiles: (repository) => unlessFailing(() => listTrackedIgnored(repository)) ?? [],
};

function listTrackedIgnored(repository: string): string[] {
  // Nothing of the workspace may run: not the monitor that its settings name, nor a git.exe that lies in it.
  const safely = ["-c", "core.fsmonitor=", "-C", repository];
  const query = ["ls-files", "-z", "--cached", "--ignored", "--exclude-standard"];
  const output = execFileSync("git", [...safely, ...query], {
    cwd: dirname(absolute(process.execPath)),
    // A hook's variables point at the repository that it runs in.
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined },
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "ignore"],
    timeout: 30_000,
    windowsHide: true,
  });
  return output.split("\0").filter(Boolean);
}

function reachable(find: () => string): string | undefined {
  const path = unlessFailing(find);
  return path !== undefined && realDisk.stat(path) ? absolute(path) : undefined;
}

function unlessFailing<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
