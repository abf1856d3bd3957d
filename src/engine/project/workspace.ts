import { Refusal } from "../errors";
import { type Config, inferredConfig, readConfig } from "./configs";
import { inertFiles, toolFolders } from "./conventions";
import { FileNames } from "./file-names";
import type { FileStore } from "./file-store";
import { IgnoreRules } from "./ignored";
import { ImportGraph } from "./import-graph";
import type { Layout } from "./layout";
import { entryFiles, type Package, readPackage } from "./packages";
import * as paths from "./paths";
import { isShared } from "./roots";
import { readDenoConfig, stripsTypes, typeStrippingConfig, typeStrippingOptions } from "./runtime-configs";

const mostFiles = 200_000;
const usualOutputFolders = /^(dist|build|out|coverage)$/;
const largestUnreadFile = 1024 * 1024;
const buildFolderPrefix = /^(dist|build|out|lib)\/((esm?|cjs|mjs|types|commonjs|src)\/)?/;
const sourceEndings = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** What lies under the roots: source files, the configs that compile them and the packages that hold them. */
export class Workspace implements Layout {
  /** Those that it was given, and the projects that are linked into them. */
  readonly roots: string[];
  readonly names: FileNames;
  readonly configs: Config[] = [];
  readonly packages: Package[] = [];
  /** Files that may be edited: not ignored, not build output. */
  readonly sources: ReadonlySet<string>;
  /** Files of other kinds that may hold code. */
  readonly unknownFiles: string[] = [];
  readonly graph: ImportGraph;
  private readonly ignored: IgnoreRules;
  private readonly inferred: Config;
  private readonly owners = new Map<string, Config>();
  private readonly denoManifests: string[] = [];

  constructor(
    readonly store: FileStore,
    roots: readonly string[],
    private readonly preferredConfig?: string,
  ) {
    this.roots = [...roots];
    this.ignored = new IgnoreRules(store, this.roots);
    this.inferred = inferredConfig(roots[0] ?? "/");
    const listed = new Set<string>();
    if (preferredConfig) this.addConfig(preferredConfig);
    for (const root of this.roots) this.list(root, listed);
    const included = new Set(this.configs.flatMap(({ files }) => [...files]));
    this.names = new FileNames(store, included, listed);
    const named = (files: Iterable<string>): Set<string> =>
      new Set([...files].map((file) => this.names.of(file)));
    this.configs = this.configs.map((config) => ({ ...config, files: named(config.files) }));
    const found = named(listed);
    for (const file of named([...included, ...store.newFiles.filter(paths.isSourcePath)]))
      if (!found.has(file) && this.mayHold(file) && !this.isInToolFolder(file)) found.add(file);
    const isLinkedLibrary = (file: string): boolean =>
      store.realPath(file) !== file && paths.isLibraryPath(store.realPath(file));
    this.sources = new Set(
      [...found].filter((file) => !this.isBuildOutput(file, found) && !isLinkedLibrary(file)),
    );
    this.addRuntimeConfigs();
    this.graph = new ImportGraph(this);
  }

  /** Takes in changes to the text of sources. After any other change it is `outdated`, and a new one is needed. */
  refresh(buffers?: Readonly<Record<string, string>>): "unchanged" | "edited" | "outdated" {
    const changed = this.store.refresh(buffers);
    if (changed.some((path) => !this.sources.has(path) || !this.store.isFile(path))) return "outdated";
    for (const path of changed) this.graph.forget(path);
    return changed.length > 0 ? "edited" : "unchanged";
  }

  /** Whether a source file at this path would be part of the workspace. */
  mayHold(file: string): boolean {
    const inProject =
      this.roots.some((root) => paths.isInside(file, root)) ||
      this.configs.some(({ files }) => files.has(file));
    return inProject && !/\/(node_modules|\.git)\//.test(file) && !this.ignored.ignores(file);
  }

  /** The config that compiles the file; for a file that none includes, the nearest one. */
  configOf(file: string): Config {
    let owner = this.owners.get(file);
    if (!owner) {
      const including = this.configs.filter((config) => config.files.has(file));
      const fitting = including.length > 0 ? including : this.configsNear(file);
      owner = fitting.sort((a, b) => this.rank(b, file) - this.rank(a, file))[0] ?? this.inferred;
      this.owners.set(file, owner);
    }
    return owner;
  }

  packageOf(file: string): Package | undefined {
    return this.packages
      .filter(({ folder }) => paths.isInside(file, folder))
      .sort((a, b) => b.folder.length - a.folder.length)[0];
  }

  /** The source file that a path stands for, be it a source or build output, built yet or not. */
  sourceOf(file: string): string | undefined {
    if (this.sources.has(file)) return file;
    return this.sourceStems(file)
      .flatMap((stem) => [stem, `${stem}/index`])
      .flatMap((stem) => sourceEndings.map((ending) => stem + ending))
      .find((candidate) => this.sources.has(candidate));
  }

  /** The source files that importers of the package can load. */
  entryPointsOf(owner: Package): string[] {
    const entries = entryFiles(owner).flatMap((file) => {
      if (!file.includes("*")) return this.sourceOf(file) ?? [];
      const prefixes = this.sourceStems(file).map((stem) => stem.slice(0, stem.indexOf("*")));
      return [...this.sources].filter((source) => prefixes.some((prefix) => source.startsWith(prefix)));
    });
    return [...new Set(entries)];
  }

  private sourceStems(file: string): string[] {
    const stem = paths.withoutExtension(file);
    const stems = this.configs.flatMap((config) =>
      config.outputFolders
        .filter((output) => paths.isInside(stem, output))
        .flatMap((output) =>
          [config.rootDir ?? paths.join(config.folder, "src"), config.folder].map(
            (source) => source + stem.slice(output.length),
          ),
        ),
    );
    const folder = this.packageOf(file)?.folder;
    if (!folder) return [...stems, stem];
    // Bundlers do not say where their input is; these are the usual places.
    const inner = paths.relative(folder, stem).replace(buildFolderPrefix, "");
    return [...stems, stem, ...["src", "lib", "."].map((source) => paths.join(folder, source, inner))];
  }

  private configsNear(file: string): Config[] {
    const folder = paths.dirname(file);
    const above = this.configs.filter(
      (config) => paths.isInside(file, config.folder) && config.files.size > 0,
    );
    const withSiblings = above.filter((config) =>
      [...config.files].some((other) => paths.dirname(other) === folder),
    );
    return withSiblings.length > 0 ? withSiblings : above;
  }

  private rank(config: Config, file: string): number {
    if (config.path === this.preferredConfig) return Number.MAX_SAFE_INTEGER;
    const nearness = paths.isInside(file, config.folder) ? config.folder.length * 4 : 0;
    if (/\/[jt]sconfig\.json$/.test(config.path ?? "")) return nearness + 3;
    if (/\.base\.json$/.test(config.path ?? "")) return nearness;
    return nearness + (/\.(app|lib)\.json$/.test(config.path ?? "") ? 2 : 1);
  }

  private addConfig(path: string): void {
    if (this.configs.some((config) => config.path === path) || !this.store.isFile(path)) return;
    const config = readConfig(this.store, path);
    this.configs.push(config);
    for (const reference of config.references) this.addConfig(reference);
  }

  private addRuntimeConfigs(): void {
    const sourcesIn = (folder: string): string[] =>
      [...this.sources].filter((file) => paths.isSourcePath(file) && paths.isInside(file, folder));
    const isLoose = (file: string): boolean => !this.configs.some(({ files }) => files.has(file));
    for (const path of this.denoManifests) {
      const owner = readPackage(this.store, path);
      this.configs.push(readDenoConfig(this.store, path, sourcesIn(owner.folder)));
      if (owner.manifest.name && this.packageOf(path)?.folder !== owner.folder) this.packages.push(owner);
    }
    for (const owner of this.packages.filter(stripsTypes)) {
      for (const [index, config] of this.configs.entries()) {
        if (config.folder === owner.folder)
          this.configs[index] = { ...config, options: { ...config.options, ...typeStrippingOptions } };
      }
      const hasConfig = this.configs.some(({ folder }) => folder === owner.folder);
      if (!hasConfig)
        this.configs.push(typeStrippingConfig(owner.folder, sourcesIn(owner.folder).filter(isLoose)));
    }
  }

  private addLinkedProject(folder: string): void {
    const { roots, store } = this;
    const isProject = ["package.json", "tsconfig.json"].some((name) =>
      store.isFile(paths.join(folder, name)),
    );
    const overlaps = roots.some((root) => paths.isInside(folder, root) || paths.isInside(root, folder));
    if (isProject && !overlaps && !paths.isLibraryPath(folder) && !isShared(store.realPaths, folder))
      roots.push(folder);
  }

  private list(folder: string, found: Set<string>): void {
    const entries = this.store.entries(folder);
    const isProjectTop = entries.some(({ name }) => name === "package.json" || name === "tsconfig.json");
    for (const entry of entries) {
      const { name } = entry;
      const path = paths.join(folder, name);
      if (name === "node_modules") this.store.watch(path);
      else if (entry.isSymbolicLink() ? this.store.isFolder(path) : entry.isDirectory()) {
        const isHidden =
          toolFolders.test(name) || (name.startsWith(".") && this.store.exists(paths.join(path, ".git")));
        const passedOver = isHidden || (isProjectTop && usualOutputFolders.test(name));
        if (passedOver || this.ignored.ignores(path, true)) continue;
        if (entry.isSymbolicLink()) this.addLinkedProject(this.store.realPath(path));
        else this.list(path, found);
      } else if (name === "package.json") this.packages.push(readPackage(this.store, path));
      else if (/^[jt]sconfig(\..+)?\.json$/.test(name)) this.addConfig(path);
      else if (paths.isSourcePath(name) && !this.ignored.ignores(path)) found.add(path);
      else if (/^deno\.jsonc?$/.test(name)) this.denoManifests.push(path);
      else if (
        inertFiles.test(name) ||
        paths.isSourcePath(name) ||
        name.startsWith(".") ||
        this.ignored.ignores(path)
      )
        continue;
      else if (!this.store.isFile(path) || this.store.sizeOf(path) > largestUnreadFile) continue;
      else if (paths.isComponentPath(name)) found.add(path);
      else this.unknownFiles.push(path);
    }
    if (found.size > mostFiles) {
      throw new Refusal(`The project has more than ${mostFiles} source files, which is the limit.`);
    }
  }

  /** A config may include what a framework writes, as Next's does. */
  private isInToolFolder(file: string): boolean {
    const root = this.roots.find((folder) => paths.isInside(file, folder));
    return (
      root !== undefined &&
      paths
        .relative(root, file)
        .split("/")
        .some((name) => toolFolders.test(name))
    );
  }

  private isBuildOutput(file: string, found: ReadonlySet<string>): boolean {
    const isOutputOf = (config: Config): boolean =>
      !config.files.has(file) && config.outputFolders.some((output) => paths.isInside(file, output));
    if (!/\.([cm]?jsx?|d\.[cm]?ts)$/.test(file)) return false;
    const stem = paths.withoutExtension(file);
    const flavour = /\.([cm])[jt]s$/.exec(file)?.[1] ?? "";
    return (
      file.endsWith(".min.js") ||
      this.configs.some(isOutputOf) ||
      found.has(`${stem}.${flavour}ts`) ||
      found.has(`${stem}.${flavour}tsx`)
    );
  }
}
