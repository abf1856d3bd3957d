import fs from "node:fs";
import { absolute, ancestors, dirname, isInside, join, relative } from "../../engine/project/paths";
import { RealPaths } from "../../engine/project/real-paths";
import { isShared } from "../../engine/project/roots";
import { codeOf, createFile, isTaken, removeFile, removeFolderIfEmpty, renameFile } from "./disk";
import { type Entry, Replacement } from "./replacement";

interface Contents {
  readonly entries: readonly Entry[];
  /** Those that the write creates, deepest first. */
  readonly folders: readonly string[];
}

const journalName = /^\.patternsmith-(\d+)\.(journal|swapping)$/;

/** No write takes this long, so an older journal whose process id is in use belongs to a dead process all the same. */
const longestWriteMs = 10 * 60_000;

/**
 * The record of a write in progress, from which a later run can settle it. It is named `.swapping` for as long as
 * some files may be changed and others not.
 */
export class Journal {
  readonly replacements: readonly Replacement[];

  private constructor(
    private readonly folder: string,
    readonly pid: number,
    private readonly contents: Contents,
  ) {
    this.replacements = contents.entries.map(
      (entry, index) => new Replacement(entry, `.patternsmith-${pid}-${index}`),
    );
  }

  /** A journal for this process, not yet on disk. */
  static of(entries: readonly Entry[]): Journal {
    const missing = entries.flatMap(({ path }) =>
      ancestors(dirname(path)).filter((folder) => !isTaken(folder)),
    );
    const folders = [...new Set(missing)].sort((a, b) => b.length - a.length);
    return new Journal(homeOf(entries), process.pid, { entries, folders });
  }

  /** The user's journals in and above a folder. */
  static findFrom(start: string): Journal[] {
    return ancestors(start).flatMap((folder) =>
      namesIn(folder).flatMap((name) => {
        const pid = journalName.exec(name)?.[1];
        const contents = pid && readContents(folder, name);
        return contents ? [new Journal(folder, Number(pid), contents)] : [];
      }),
    );
  }

  get path(): string {
    return this.pathWhen(this.isSwapping);
  }

  get isSwapping(): boolean {
    return isTaken(this.pathWhen(true));
  }

  get belongsToAnotherRun(): boolean {
    const created = fs.statSync(this.path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    return this.pid !== process.pid && isRunning(this.pid) && Date.now() - created < longestWriteMs;
  }

  save(): void {
    const contents = withPaths(this.contents, (path) => relative(this.folder, path));
    createFile(this.path, Buffer.from(JSON.stringify(contents)));
  }

  setSwapping(isSwapping: boolean): void {
    if (this.isSwapping !== isSwapping) renameFile(this.path, this.pathWhen(isSwapping));
  }

  /** Removes every trace of the write, the journal last. */
  remove(): void {
    this.setSwapping(false);
    for (const replacement of this.replacements) replacement.removeScratchFiles();
    this.contents.folders.forEach(removeFolderIfEmpty);
    removeFile(this.path);
  }

  private pathWhen(isSwapping: boolean): string {
    return join(this.folder, `.patternsmith-${this.pid}.${isSwapping ? "swapping" : "journal"}`);
  }
}

/** The root of the project, where a run from any of its folders finds the journal. */
function homeOf(entries: readonly Entry[]): string {
  const above = ancestors(dirname(entries[0]?.path ?? "/")).filter(
    (folder) => entries.every(({ path }) => isInside(path, folder)) && isTaken(folder),
  );
  const realPaths = new RealPaths();
  const unshared = above.filter((folder) => !isShared(realPaths, folder));
  const has =
    (...names: string[]) =>
    (folder: string) =>
      names.some((name) => isTaken(join(folder, name)));
  return (
    unshared.find(has(".git")) ??
    unshared.findLast(has("package.json", "tsconfig.json", "jsconfig.json")) ??
    above[0] ??
    "/"
  );
}

function withPaths({ entries, folders }: Contents, convert: (path: string) => string): Contents {
  return {
    entries: entries.map((entry) => ({ ...entry, path: convert(entry.path) })),
    folders: folders.map(convert),
  };
}

/** A journal may have come with a download, so one that reaches out of its folder is not acted on. */
function readContents(folder: string, name: string): Contents | undefined {
  const file = join(folder, name);
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.uid !== (process.getuid?.() ?? stats.uid)) return undefined;
  try {
    const contents = withPaths(JSON.parse(fs.readFileSync(file, "utf8")) as Contents, (path) =>
      absolute(folder, path),
    );
    const paths = [...contents.entries.map(({ path }) => path), ...contents.folders];
    const realPaths = new RealPaths();
    return paths.every((path) => isInside(realPaths.of(path), folder)) ? contents : undefined;
  } catch {
    // It was cut short, before any other file was touched.
    return { entries: [], folders: [] };
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
