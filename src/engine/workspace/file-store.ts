import fs from "node:fs";
import { decode } from "./encoding";
import { absolute } from "./paths";

type Buffers = Readonly<Record<string, string>>;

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

/** One consistent view of the disk and the open documents, which can tell when it is out of date. */
export class FileStore {
  private readonly stats = new Map<string, fs.Stats | undefined>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly watched = new Set<string>();

  constructor(private readonly buffers: Buffers = {}) {}

  isFile(path: string): boolean {
    return path in this.buffers || (this.stat(path)?.isFile() ?? false);
  }

  isFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  exists(path: string): boolean {
    return this.isFile(path) || this.isFolder(path);
  }

  sizeOf(path: string): number {
    return this.buffers[path]?.length ?? this.stat(path)?.size ?? 0;
  }

  read(path: string): string | undefined {
    if (!this.texts.has(path)) {
      this.watch(path);
      this.texts.set(path, this.buffers[path] ?? this.readDisk(path));
    }
    return this.texts.get(path);
  }

  entries(folder: string): fs.Dirent[] {
    this.watch(folder);
    try {
      return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch {
      return [];
    }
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

  isCurrent(buffers: Buffers = {}): boolean {
    const sameBuffers =
      Object.keys(this.buffers).every((path) => path in buffers) &&
      Object.entries(buffers).every(([path, text]) => !this.texts.has(path) || this.texts.get(path) === text);
    return (
      sameBuffers &&
      [...this.watched].every((path) => stampOf(statOf(path)) === stampOf(this.stats.get(path)))
    );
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
