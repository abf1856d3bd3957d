import ignore, { type Ignore } from "ignore";
import type { FileStore } from "./file-store";
import { absolute, ancestors, dirname, isInside, join, relative } from "./paths";

type Rules = readonly [folder: string, rules: Ignore];

/** The .gitignore files at and below some root folders. As for git, they do not cover a tracked file. */
export class IgnoreRules {
  private readonly byFolder = new Map<string, readonly Rules[]>();
  private readonly trackedByRepository = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly store: FileStore,
    private readonly roots: readonly string[],
  ) {}

  ignores(path: string, isFolder = false): boolean {
    for (const [folder, rules] of this.rulesOver(dirname(path))) {
      const verdict = rules.test(relative(folder, path) + (isFolder ? "/" : ""));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored && !this.isTracked(path);
    }
    return false;
  }

  /** For a folder, whether it holds a tracked file. */
  private isTracked(path: string): boolean {
    const { store } = this;
    const repository = ancestors(dirname(path)).find((folder) => store.exists(join(folder, ".git")));
    if (!repository) return false;
    let tracked = this.trackedByRepository.get(repository);
    if (!tracked) {
      store.watch(indexOf(store, repository));
      const files = store.disk.trackedIgnoredFiles(repository);
      tracked = new Set(
        files.flatMap((file) => ancestors(store.realPaths.keepingLink(join(repository, file)))),
      );
      this.trackedByRepository.set(repository, tracked);
    }
    return tracked.has(path);
  }

  /** Nearest first. */
  private rulesOver(folder: string): readonly Rules[] {
    let rules = this.byFolder.get(folder);
    if (!rules) {
      if (!this.roots.some((root) => isInside(folder, root))) return [];
      const text = this.store.read(join(folder, ".gitignore"));
      const parent = dirname(folder);
      rules = parent === folder ? [] : this.rulesOver(parent);
      if (text !== undefined) {
        const ignorecase = this.store.realPaths.ignoresCase(folder);
        rules = [[folder, ignore({ ignorecase }).add(text)], ...rules];
      }
      this.byFolder.set(folder, rules);
    }
    return rules;
  }
}

/** The file in which git lists what it tracks. In a worktree or a submodule, `.git` only points to its folder. */
function indexOf(store: FileStore, repository: string): string {
  const mark = join(repository, ".git");
  const pointer = store.isFile(mark) ? /^gitdir: (.+)/.exec(store.read(mark) ?? "")?.[1] : undefined;
  return absolute(repository, pointer ?? ".git", "index");
}
