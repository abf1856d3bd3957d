import type { FileStore } from "./file-store";
import { basename, dirname, join } from "./paths";

/**
 * The one name under which the engine knows each file. That is its real path, unless the configs include it only
 * through a link: the compiler then resolves its imports from there, so the link is its name.
 */
export class FileNames {
  /** Further places at which a config includes a file, by the file's name. */
  readonly aliases = new Map<string, string[]>();
  /** Names that are not real paths, of files and of their folders, by real path. */
  private readonly linked = new Map<string, string>();

  constructor(
    private readonly store: FileStore,
    included: ReadonlySet<string>,
    listed: Iterable<string>,
  ) {
    const isReal = (file: string): boolean => store.realPath(file) === file;
    const named = new Set<string>();
    for (const files of [[...included], [...listed]]) {
      for (const file of files.filter(isReal)) named.add(file);
      for (const link of files.filter((file) => !isReal(file))) {
        const real = store.realPath(link);
        if (!named.has(real)) this.nameAfter(link, real);
        else if (included.has(link) && this.of(link) !== link) this.addAlias(link);
        named.add(real);
      }
    }
  }

  /** For a file that does not exist, the name that it would have. */
  of(path: string): string {
    const real = this.store.realPath(path);
    if (this.linked.size === 0) return real;
    const folder = this.store.disk.stat(real) ? undefined : this.linked.get(dirname(real));
    return this.linked.get(real) ?? (folder ? join(folder, basename(real)) : real);
  }

  private nameAfter(link: string, real: string): void {
    // A mere difference in case is no link.
    if (link.toLowerCase() === real.toLowerCase() && this.store.realPaths.ignoresCase(dirname(real))) return;
    this.linked.set(real, link);
    const folder = dirname(link);
    if (this.store.realPath(folder) !== folder) this.linked.set(this.store.realPath(folder), folder);
  }

  private addAlias(link: string): void {
    const name = this.of(link);
    this.aliases.set(name, [...new Set([...(this.aliases.get(name) ?? []), link])]);
  }
}
