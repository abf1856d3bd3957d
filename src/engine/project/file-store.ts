import { Refusal } from "../errors";
import { type Disk, type Entry, realDisk, type Stats } from "./disk";
import { decode } from "./encoding";
import { RealPaths } from "./real-paths";

type Buffers = Readonly<Record<string, string>>;

const largestSource = 16 * 1024 * 1024;

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

function listingOf(entries: readonly Entry[]): string {
  return entries
    .map((entry) => (entry.isSymbolicLink() ? `${entry.name}\0` : entry.name))
    .sort()
    .join("/");
}

/**
 * One consistent view of the disk and the open documents, which can tell when it is out of date.
 * A file has the same text under every spelling.
 */
export class FileStore {
  readonly realPaths: RealPaths;
  private buffers: ReadonlyMap<string, string>;
  private readonly stats = new Map<string, Stats | undefined>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly listed = new Set<string>();
  private readonly watched = new Set<string>();

  constructor(
    buffers: Buffers = {},
    readonly disk: Disk = realDisk,
  ) {
    this.realPaths = new RealPaths(disk);
    this.buffers = this.byRealPath(buffers);
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isFile() ?? this.bufferOf(path) !== undefined;
  }

  get openFiles(): string[] {
    return [...this.buffers.keys()];
  }

  /** The open documents that have no file on disk. */
  get newFiles(): string[] {
    return this.openFiles.filter((path) => !this.stat(path));
  }

  isFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  exists(path: string): boolean {
    return this.isFile(path) || this.isFolder(path);
  }

  read(spelled: string): string | undefined {
    const path = this.realPath(spelled);
    if (!this.texts.has(path)) {
      this.watch(path);
      this.texts.set(path, this.buffers.get(path) ?? this.readDisk(path));
    }
    return this.texts.get(path);
  }

  sizeOf(path: string): number {
    return this.bufferOf(path)?.length ?? this.stat(path)?.size ?? 0;
  }

  /** Whether the text is that of the file's bytes, however a reader decodes them. */
  isPlainOnDisk(path: string): boolean {
    const text = this.bufferOf(path) === undefined ? this.read(path) : undefined;
    return (
      text !== undefined && text.length === this.stat(path)?.size && Buffer.byteLength(text) === text.length
    );
  }

  /** As `read`, for a file that the compiler is to parse. */
  readSource(path: string): string | undefined {
    if (this.sizeOf(path) > largestSource) {
      throw new Refusal("The file is larger than 16 MB, which is the limit.", { path, line: 1, column: 1 });
    }
    return this.read(path);
  }

  entries(spelled: string): Entry[] {
    const folder = this.realPath(spelled);
    this.watch(folder);
    this.listed.add(folder);
    return this.realPaths.entries(folder);
  }

  realPath(path: string): string {
    return this.realPaths.of(path);
  }

  watch(path: string): void {
    this.stat(path);
    this.watched.add(path);
  }

  /** Catches up with the disk and the open documents, and returns the files and folders that changed. */
  refresh(spelledBuffers: Buffers = {}): string[] {
    const buffers = this.byRealPath(spelledBuffers);
    const changed = new Set(this.realPaths.movedLinks());
    for (const path of [...this.buffers.keys(), ...buffers.keys()]) {
      const known = this.buffers.get(path) ?? this.texts.get(path);
      const isUnread = known === undefined && this.isFile(path);
      if (!isUnread && known !== buffers.get(path)) changed.add(path);
    }
    this.buffers = buffers;
    for (const path of this.watched) {
      const stats = this.disk.stat(path);
      if (stampOf(stats) === stampOf(this.stats.get(path))) continue;
      this.stats.set(path, stats);
      // Saving a file by renaming touches its folder.
      if (!this.listed.has(path) || !this.hasSameEntries(path)) changed.add(path);
    }
    for (const path of changed) this.texts.delete(path);
    return [...changed];
  }

  private hasSameEntries(folder: string): boolean {
    return listingOf(this.realPaths.entries(folder)) === listingOf(this.disk.entries(folder));
  }

  private byRealPath(buffers: Buffers): Map<string, string> {
    return new Map(Object.entries(buffers).map(([path, text]) => [this.realPath(path), text]));
  }

  private bufferOf(path: string): string | undefined {
    return this.buffers.size > 0 ? this.buffers.get(this.realPath(path)) : undefined;
  }

  private stat(path: string): Stats | undefined {
    if (!this.stats.has(path)) this.stats.set(path, this.disk.stat(path));
    return this.stats.get(path);
  }

  private readDisk(path: string): string | undefined {
    const bytes = this.isFile(path) ? this.disk.read(path) : undefined;
    return bytes && decode(bytes);
  }
}
