import ignore, { type Ignore } from "ignore";
import type { FileStore } from "./file-store";
import { ancestors, dirname, isInside, join, relative } from "./paths";

/** The .gitignore files at and below some root folders. */
export class IgnoreRules {
  private readonly byFolder = new Map<string, Ignore | undefined>();

  constructor(
    private readonly store: FileStore,
    private readonly roots: readonly string[],
  ) {}

  ignores(path: string, isFolder = false): boolean {
    for (const folder of ancestors(dirname(path))) {
      if (!this.roots.some((root) => isInside(folder, root))) break;
      const verdict = this.rulesIn(folder)?.test(relative(folder, path) + (isFolder ? "/" : ""));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }

  private rulesIn(folder: string): Ignore | undefined {
    if (!this.byFolder.has(folder)) {
      const text = this.store.read(join(folder, ".gitignore"));
      this.byFolder.set(folder, text === undefined ? undefined : ignore({ ignorecase: false }).add(text));
    }
    return this.byFolder.get(folder);
  }
}
