import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { inertFiles } from "./conventions";
import { ExportIndex } from "./export-index";
import { dependenciesAt } from "./file-rules";
import type { Layout } from "./layout";
import { type Outline, outlineOf } from "./outline";
import { dirname, extensionOf, isLibraryPath, join, withoutExtension } from "./paths";
import { type Resolution, Resolver } from "./resolver";

/** An import of one of the user's files. */
export interface Link extends Pick<Resolution, "isRedirected"> {
  readonly specifier: string;
  readonly module: string;
}

type Destination = Partial<Omit<Link, "specifier">>;

export interface Imports extends Pick<Outline, "isAmbient"> {
  /** The user's files that it imports. */
  readonly files: readonly string[];
  readonly links: readonly Link[];
  /** Specifiers that lead nowhere, and name neither an asset nor a package that the project depends on. */
  readonly unresolved: readonly string[];
  /** Whether it takes one of them as a namespace object. */
  readonly takesWhole: boolean;
  /** Its libraries, under keys that are equal where they resolve alike, and whether it surely imports them. */
  readonly libraries: readonly (readonly [key: string, isSure: boolean])[];
}

/** Who imports whom, read from the text alone: many times faster than parsing, and never short of an import. */
export class ImportGraph {
  readonly resolver: Resolver;
  readonly exports: ExportIndex;
  private readonly known = new Map<string, Imports>();
  private readonly bareModules = new Map<string, Destination>();
  /** Sources by their path without extension. Null where several have the same. */
  private readonly byStem = new Map<string, string | null>();

  constructor(private readonly workspace: Layout) {
    this.resolver = new Resolver(workspace);
    this.exports = new ExportIndex(workspace.store, (specifier, file) => {
      const { module } = this.follow(specifier, file);
      return module && !isLibraryPath(module) ? module : undefined;
    });
    for (const file of workspace.sources) {
      const stem = withoutExtension(file);
      this.byStem.set(stem, this.byStem.has(stem) ? null : file);
    }
  }

  importsOf(file: string): Imports {
    let imports = this.known.get(file);
    if (!imports)
      this.known.set(file, (imports = this.scan(file, this.workspace.store.readSource(file) ?? "")));
    return imports;
  }

  forget(file: string): void {
    this.known.delete(file);
    this.exports.forget(file);
  }

  /** The files and all that they import, at any distance, with drafts in place of what is saved. */
  closureOf(files: Iterable<string>, drafts?: ReadonlyMap<string, string>): Set<string> {
    const closure = new Set(files);
    const newFiles = [...(drafts?.keys() ?? [])].filter((path) => !this.workspace.store.isFile(path));
    for (const file of closure) {
      const draft = drafts?.get(file);
      const imports =
        draft === undefined ? this.importsOf(file).files : [...this.scan(file, draft).files, ...newFiles];
      for (const imported of imports) closure.add(imported);
    }
    return closure;
  }

  /** For each file, those among the given ones that import it. */
  importersAmong(files: Iterable<string>): Map<string, string[]> {
    const importers = new Map<string, string[]>();
    for (const file of files) {
      for (const imported of this.importsOf(file).files) {
        const others = importers.get(imported);
        if (others) others.push(file);
        else importers.set(imported, [file]);
      }
    }
    return importers;
  }

  /** The imports that a file would have with this text. */
  scan(file: string, text: string): Imports {
    const outline = outlineOf(file, text);
    const links: Link[] = [];
    const libraries: [string, boolean][] = [];
    const unresolved: string[] = [];
    let takesWhole = false;
    for (const [specifier, isSure] of outline.specifiers) {
      const { key, module, isRedirected } = this.follow(specifier, file);
      if (!module && !this.isOutside(specifier, file)) unresolved.push(specifier);
      if (!module || module.endsWith(".json")) continue;
      if (isLibraryPath(module)) libraries.push([key, isSure]);
      else {
        links.push({ specifier, module, isRedirected });
        takesWhole ||= outline.wholeSpecifiers.has(specifier);
      }
    }
    const files = [...new Set(links.map(({ module }) => module))];
    return { isAmbient: outline.isAmbient, takesWhole, files, links, unresolved, libraries };
  }

  private isOutside(specifier: string, file: string): boolean {
    const isPackage = (name: string): boolean => `${specifier}/`.startsWith(`${name}/`);
    const isUnlinked = this.workspace.packages.some(
      ({ manifest }) => manifest.name && isPackage(manifest.name),
    );
    return (
      isBuiltin(specifier) ||
      /^(npm|jsr|https?|bun):|\s/.test(specifier) ||
      inertFiles.test(specifier.replace(/\?.*/, "")) ||
      (!isUnlinked && dependenciesAt(this.workspace, file).some(isPackage))
    );
  }

  /** Where a specifier leads, and a key that is equal for all that resolve alike. */
  private follow(specifier: string, file: string): Destination & { key: string } {
    const { workspace } = this;
    const config = workspace.configOf(file);
    if (specifier.startsWith(".")) {
      const key = join(dirname(file), specifier);
      const module = !config.options.moduleSuffixes && this.sourceAt(key);
      return module ? { key, module } : { key, ...this.resolve(specifier, file) };
    }
    const key = [config.path, workspace.packageOf(file)?.folder, extensionOf(file), specifier].join("|");
    if (!this.bareModules.has(key)) this.bareModules.set(key, this.resolve(specifier, file));
    return { key, ...this.bareModules.get(key) };
  }

  /** The short way for a relative import that can mean only one source. */
  private sourceAt(path: string): string | null | undefined {
    const stem = withoutExtension(path);
    if (this.byStem.has(stem)) return this.byStem.get(stem);
    const isPlainFolder = stem === path && !this.workspace.store.isFile(`${path}/package.json`);
    return isPlainFolder ? this.byStem.get(`${path}/index`) : undefined;
  }

  private resolve(specifier: string, file: string): Destination {
    const resolved =
      this.resolver.resolve(specifier, file, ts.ModuleKind.CommonJS) ??
      this.resolver.resolve(specifier, file, ts.ModuleKind.ESNext);
    return { module: resolved?.resolvedFileName, isRedirected: resolved?.isRedirected };
  }
}
