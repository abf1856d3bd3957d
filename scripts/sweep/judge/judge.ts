import fs from "node:fs";
import path from "node:path";
import { hash, remember, remove } from "../cache";
import { applyChanges, revertChanges, type Change } from "../changes";
import { installCompiler } from "../install";
import { sharedCompilerOptions, type SweptPackage } from "../packages";
import { compile, newErrors } from "./compile";
import { load, type Loaded } from "./load";

interface Observation {
  readonly errors: readonly string[];
  readonly loaded: Loaded;
}

// Part of every cache key: verdicts lapse when the way they are reached changes.
const judgeSources = fs
  .readdirSync(__dirname)
  .map((file) => fs.readFileSync(path.join(__dirname, file), "utf8"));

/** Judges changes by compiling and loading them in `dir`, a copy of the package that is its alone. */
export class Judge {
  private readonly fingerprint: string;
  private readonly errorsBefore: readonly string[];
  private readonly exportsBefore: readonly string[];

  constructor(
    private readonly swept: SweptPackage,
    private readonly dir: string,
  ) {
    this.fingerprint = hash(
      judgeSources,
      installCompiler(),
      sharedCompilerOptions,
      swept,
      swept.omit?.source,
    );
    const { errors, loaded } = this.observe([]);
    if ("error" in loaded) throw new Error(`${swept.id} does not load before any change:\n${loaded.error}`);
    this.errorsBefore = errors;
    this.exportsBefore = loaded.exports;
  }

  /** Empty when the result is clean. */
  faultsOf(changes: readonly Change[]): string[] {
    if (changes.length === 0) return ["The plan changes nothing"];
    const misfits = changes.flatMap((change) => this.misfitOf(change) ?? []);
    if (misfits.length > 0) return misfits;

    const { errors, loaded } = this.observe(changes);
    const faults = newErrors(this.errorsBefore, errors);
    if ("error" in loaded) return [...faults, `Does not load: ${loaded.error}`];
    const lost = this.exportsBefore.filter((name) => !loaded.exports.includes(name));
    return [...faults, ...lost.map((name) => `Lost the export ${name}`)];
  }

  private misfitOf(change: Change): string | undefined {
    if (!change.path.startsWith(`src${path.sep}`)) return `${change.path} is outside the sources`;
    const file = path.join(this.dir, change.path);
    const onDisk = fs.existsSync(file) ? fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "") : undefined;
    return onDisk === change.before ? undefined : `${change.path} is not as the plan says it was`;
  }

  private observe(changes: readonly Change[]): Observation {
    return remember(hash(this.fingerprint, changes), () => {
      const { outDir } = this.swept.compilerOptions;
      const entryPoints = this.swept.entryPoints.map((entry) => path.join(outDir, entry));
      applyChanges(changes, this.dir);
      try {
        const errors = compile(this.dir);
        return { errors, loaded: load(this.dir, entryPoints) };
      } finally {
        revertChanges(changes, this.dir);
        remove(path.join(this.dir, outDir));
      }
    });
  }
}
