import fs from "node:fs";
import { Refusal } from "../errors";
import { decode } from "./encoding";
import { absolute } from "./paths";

type Buffers = Readonly<Record<string, string>>;

const largestSource = 16 * 1024 * 1024;

function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function listingOf(entries: readonly fs.Dirent[]): string {
  return entries.map(({ name }) => name).join("/");
}

/** One consistent view of the disk and the open documents, which can tell when it is out of date. */
export class FileStore {
  private readonly stats = new Map<string, fs.Stats | undefined>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly listings = new Map<string, string>();
  private readonly watched = new Set<string>();

  constructor(private buffers: Buffers = {}) {}

  isFile(path: string): boolean {
    return path in this.buffers || (this.stat(path)?.isFile() ?? false);
  }

  /** The open documents that have no file on disk. */
  get newFiles(): string[] {
    return Object.keys(this.buffers).filter((path) => !this.stat(path));
  }

  isFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  exists(path: string): boolean {
    return this.isFile(path) || this.isFolder(path);
  }

  private sizeOf(path: string): number {
    return this.buffers[path]?.length ?? this.stat(path)?.size ?? 0;
  }

  read(path: string): string | undefined {
    if (!this.texts.has(path)) {
      this.watch(path);
      this.texts.set(path, this.buffers[path] ?? this.readDisk(path));
    }
    return this.texts.get(path);
  }

  /** As `read`, for a file that the compiler is to parse. */
  readSource(path: string): string | undefined {
    if (this.sizeOf(path) > largestSource) {
      throw new Refusal("The file is larger than 16 MB, which is the limit.", { path, line: 1, column: 1 });
    }
    return this.read(path);
  }

  entries(folder: string): fs.Dirent[] {
    this.watch(folder);
    const entries = entriesOf(folder);
    this.listings.set(folder, listingOf(entries));
    return entries;
  }

  realPath(path: string): string {
    try {
      return absolute(fs.realpathSync(path));
    } catch {
      return path;
    }
  }

  watch(path: string): void {
    this.stat(path);
    this.watched.add(path);
  }

  /** Catches up with the disk and the open documents, and returns the files and folders that changed. */
  refresh(buffers: Buffers = {}): string[] {
    const changed = new Set<string>();
    for (const path of [...Object.keys(this.buffers), ...Object.keys(buffers)]) {
      const known = this.buffers[path] ?? this.texts.get(path);
      const isUnread = known === undefined && this.isFile(path);
      if (!isUnread && known !== buffers[path]) changed.add(path);
    }
    this.buffers = buffers;
    for (const path of this.watched) {
      const stats = statOf(path);
      if (stampOf(stats) === stampOf(this.stats.get(path))) continue;
      this.stats.set(path, stats);
      // Saving a file by renaming touches its folder.
      if (this.listings.get(path) !== listingOf(entriesOf(path))) changed.add(path);
    }
    for (const path of changed) this.texts.delete(path);
    return [...changed];
  }

  private stat(path: string): fs.Stats | undefined {
    if (!this.stats.has(path)) this.stats.set(path, statOf(path));
    return this.stats.get(path);
  }

  private readDisk(path: string): string | undefined {
    try {
      return this.isFile(path) ? decode(fs.readFileSync(path)) : undefined;
    } catch {
      return undefined;
    }
  }
}
