import type { Disk } from "../../src/engine/project/disk";
import { absolute, ancestors, basename, dirname, join } from "../../src/engine/project/paths";

export type Node = string | { readonly link: string };

/** A file system in memory. It follows links and, like some real ones, never corrects the case of a path. */
export class MemoryDisk implements Disk {
  private readonly nodes = new Map<string, { path: string; node?: Node }>();

  constructor(
    files: Record<string, Node>,
    private readonly ignoresCase: boolean,
  ) {
    for (const [spelled, node] of Object.entries(files)) {
      const path = absolute(spelled);
      for (const folder of ancestors(dirname(path))) this.nodes.set(this.key(folder), { path: folder });
      this.nodes.set(this.key(path), { path, node });
    }
  }

  stat(path: string) {
    const found = this.at(path);
    if (!found) return undefined;
    const isFile = typeof found.node === "string";
    return { isFile: () => isFile, isDirectory: () => !isFile, ino: 1, size: 1, mtimeMs: 1, ctimeMs: 1 };
  }

  read(path: string) {
    const node = this.at(path)?.node;
    return typeof node === "string" ? Buffer.from(node) : undefined;
  }

  entries(folder: string) {
    const parent = this.at(folder)?.path;
    return [...this.nodes.values()]
      .filter(({ path }) => path !== parent && dirname(path) === parent)
      .map(({ path, node }) => ({
        name: basename(path),
        isDirectory: () => node === undefined,
        isSymbolicLink: () => typeof node === "object",
      }));
  }

  followLinks(spelled: string): string | undefined {
    const path = absolute(spelled);
    const folder = dirname(path) === path ? path : this.followLinks(dirname(path));
    if (folder === undefined) return undefined;
    const here = folder === path ? path : join(folder, basename(path));
    const found = this.nodes.get(this.key(here));
    return typeof found?.node === "object"
      ? this.followLinks(absolute(folder, found.node.link))
      : found && here;
  }

  trackedIgnoredFiles() {
    return [];
  }

  private at(path: string) {
    return this.nodes.get(this.key(this.followLinks(path) ?? ""));
  }

  private key(path: string) {
    return this.ignoresCase ? path.toLowerCase() : path;
  }
}
