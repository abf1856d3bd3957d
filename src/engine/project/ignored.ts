import ignore, { type Ignore } from "ignore";
import type { FileStore } from "./file-store";
import { absolute, dirname, isInside, join, relative } from "./paths";

type Rules = readonly [folder: string, rules: Ignore];

/** The .gitignore files at and below some root folders. */
export class IgnoreRules {
  private readonly byFolder = new Map<string, readonly Rules[]>();

  constructor(
    private readonly store: FileStore,
    private readonly roots: readonly string[],
  ) {}

  ignores(path: string, isFolder = false): boolean {
    for (const [folder, rules] of this.rulesOver(dirname(path))) {
      const verdict = rules.test(relative(folder, path) + (isFolder ? "/" : ""));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }

  /** Nearest first. */
  private rulesOver(folder: string): readonly Rules[] {
    let rules = this.byFolder.get(folder);
    if (!rules) {
      if (!this.roots.some((root) => isInside(folder, root))) return [];
      const text = this.store.read(join(folder, ".gitignore"));
      const parent = absolute(folder, "..");
      rules = parent === folder ? [] : this.rulesOver(parent);
      if (text !== undefined) rules = [[folder, ignore({ ignorecase: false }).add(text)], ...rules];
      this.byFolder.set(folder, rules);
    }
    return rules;
  }
}
