import { debuglog } from "node:util";
import type { Config } from "../../project/configs";
import { realDisk } from "../../project/disk";
import { isComponentPath } from "../../project/paths";
import type { Scope } from "../../project/scope";
import type { Workspace } from "../../project/workspace";
import { compilationOf, filesOf, nativePathOf, nativeTextOf } from "./compilations";
import { Driver } from "./driver";
import { findExecutable } from "./executable";
import type { Compilation, FileErrors } from "./messages";
import { isTranslatable } from "./options";

/** Waits for a file's errors. It gives nothing for a file that the native compiler could not check. */
export type NativeErrors = (path: string) => FileErrors | undefined;

/** What the process has been told. */
interface Loaded {
  readonly workspace: Workspace;
  readonly texts: Map<string, string>;
  scope?: Scope;
  readonly compilations: Map<Config, Compilation>;
}

/** From this many files on, memory is worth some time. */
const largeProject = 2000;

const debug = debuglog("patternsmith");

/** TypeScript 7, in a process that works beside the planner. It is started on need, and again after it has failed. */
export class NativeCompiler {
  private driver?: Driver;
  private loaded?: Loaded;
  private checks = 0;

  constructor(private readonly find: () => string | undefined = findExecutable) {}

  get processId(): number | undefined {
    return this.driver?.processId;
  }

  /** Whether it is running now. `files` is the size of the project that it starts for. */
  start(files = 0): boolean {
    if (process.env.PATTERNSMITH_NATIVE === "off") return false;
    if (this.driver) return true;
    try {
      const executable = this.find();
      if (executable) this.driver = new Driver(executable, files >= largeProject);
      else this.giveUp("it is not installed for this platform");
    } catch (error) {
      this.giveUp((error as Error).message);
    }
    return this.driver !== undefined;
  }

  stop(): void {
    this.driver?.stop();
    this.driver = this.loaded = undefined;
  }

  /** Has the programs of these configs loaded meanwhile, and returns those that it can serve. */
  load(scope: Scope, configs: readonly Config[] = [scope.config]): ReadonlyMap<Config, Compilation> {
    const { workspace } = scope;
    const { store } = workspace;
    for (let report = this.driver?.poll(); report; report = this.driver?.poll())
      if (report.kind === "failed") this.giveUp(report.reason);
    if (store.disk !== realDisk || !this.start(workspace.sources.size)) return new Map();

    const isFresh = this.loaded?.workspace !== workspace;
    if (!this.loaded || isFresh) this.loaded = { workspace, texts: new Map(), compilations: new Map() };
    const { loaded } = this;
    if (loaded.scope !== scope) loaded.compilations.clear();
    loaded.scope = scope;
    const added = configs.filter((config) => isTranslatable(config) && !loaded.compilations.has(config));
    if (added.length === 0 && !isFresh) return loaded.compilations;

    const texts: Record<string, string> = {};
    const files = added.flatMap((config) => [...filesOf(scope, config)]);
    for (const path of new Set([...loaded.texts.keys(), ...store.openFiles, ...files])) {
      const text = store.read(path);
      if (text === undefined || text === loaded.texts.get(path)) continue;
      const isFirst = !loaded.texts.has(path);
      loaded.texts.set(path, text);
      if (isFirst && isFresh && store.isPlainOnDisk(path) && !isComponentPath(path)) continue;
      texts[nativePathOf(workspace, path)] = nativeTextOf(path, text);
    }
    for (const config of added) loaded.compilations.set(config, compilationOf(scope, config));
    this.checks++;
    this.driver?.send({ kind: "load", isFresh, texts, compilations: [...loaded.compilations.values()] });
    return loaded.compilations;
  }

  /** Has the old errors of files under the scope's own config found meanwhile. */
  anticipate(scope: Scope, paths: readonly string[]): void {
    const compilation = this.load(scope).get(scope.config);
    const files = paths
      .filter((path) => scope.files.has(path))
      .map((path) => nativePathOf(scope.workspace, path));
    if (compilation) this.driver?.send({ kind: "anticipate", compilation, files });
  }

  /** Starts to check files, by their configs, with the drafts in place. That drops the check before. */
  check(
    scope: Scope,
    drafts: ReadonlyMap<string, string>,
    files: ReadonlyMap<Config, readonly string[]>,
  ): NativeErrors {
    const nameOf = (path: string): string => nativePathOf(scope.workspace, path);
    const compilations = this.load(scope, [...files.keys()]);
    const assignments = [...files].flatMap(([config, paths]) => {
      const before = compilations.get(config);
      if (!before) return [];
      const after = compilationOf(scope, config, drafts);
      const roots = new Set(after.roots);
      return { before, after, files: paths.map(nameOf).filter((name) => roots.has(name)) };
    });
    const { driver } = this;
    const id = ++this.checks;
    const assigned = new Set(assignments.flatMap((assignment) => assignment.files));
    const texts = [...drafts].map(([path, text]) => [nameOf(path), nativeTextOf(path, text)] as const);
    if (assigned.size > 0)
      driver?.send({ kind: "check", id, drafts: Object.fromEntries(texts), assignments });

    const results = new Map<string, FileErrors>();
    return (path) => {
      const name = nameOf(path);
      while (
        assigned.has(name) &&
        !results.has(name) &&
        driver &&
        driver === this.driver &&
        id === this.checks
      ) {
        const report = driver.wait();
        if (report.kind === "failed") this.giveUp(report.reason);
        else if (report.id === id) for (const [file, errors] of report.files) results.set(file, errors);
      }
      return results.get(name);
    };
  }

  /** Drops the check in progress. */
  rest(): void {
    this.checks++;
    this.driver?.send({ kind: "rest" });
  }

  private giveUp(reason: string): void {
    debug("The native compiler is not used: %s", reason);
    this.stop();
  }
}

/** One serves all the sessions of a process. */
export const nativeCompiler = new NativeCompiler();
