import { ts } from "ts-morph";
import { effectiveOptions, getSetExternalModuleIndicator, withParents } from "../syntax/compiler-internals";
import type { Config } from "./configs";
import { isGenerated } from "./file-rules";
import { createLazyProgram } from "./lazy-program";
import { libText, type ParseCache } from "./parse-cache";
import { isLibraryPath, libFolder, relative } from "./paths";
import type { Resolver } from "./resolver";
import { filesUnder, filesWithGlobals, type Scope } from "./scope";
import { holdsWord } from "./words";
import type { Workspace } from "./workspace";

interface Setup {
  readonly workspace: Workspace;
  readonly parsed: ParseCache;
  readonly resolver: Resolver;
  readonly config: Config;
  readonly cwd: string;
  readonly files: ReadonlySet<string>;
  readonly drafts: ReadonlyMap<string, string>;
}

/**
 * One program over every file that can see the target, whichever config or package it belongs to,
 * so that a refactoring works with one checker and one set of symbols. A file is parsed when it is first needed.
 */
export class Project {
  readonly workspace: Workspace;
  readonly resolver: Resolver;
  readonly config: Config;
  readonly cwd: string;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The user's code: everything but libraries. */
  readonly paths: ReadonlySet<string>;
  private readonly remembered = new Map<unknown, unknown>();

  static open(scope: Scope, parsed: ParseCache, cwd: string): Project {
    const { workspace, config, files } = scope;
    const { resolver } = workspace.graph;
    return new Project({ workspace, parsed, resolver, config, cwd, files, drafts: new Map() }, scope);
  }

  private constructor(
    private readonly setup: Setup,
    /** As it was opened, without drafts. */
    readonly scope: Scope,
  ) {
    const { workspace, config, files, drafts } = setup;
    this.workspace = workspace;
    this.resolver = setup.resolver;
    this.config = config;
    this.cwd = setup.cwd;
    const existing = [...files].filter((path) => !drafts.has(path) || workspace.store.isFile(path));
    const drafted = [...drafts.keys()].filter((path) => files.has(path));
    this.program = createLazyProgram(
      [...new Set([...filesWithGlobals(workspace.graph, existing), ...drafted])],
      {
        options: config.options,
        host: compilerHost(setup),
        exports: workspace.graph.exports,
        resolve: (specifier, file, mode) =>
          setup.resolver.resolve(specifier, file.fileName, mode, configResolving(setup, file)),
        modeOf: (specifier, file) =>
          ts.getModeForUsageLocation(file, specifier, configResolving(setup, file).options),
      },
    );
    this.checker = this.program.getTypeChecker();
    const referenced = this.program.getSourceFiles().map(({ fileName }) => fileName);
    this.paths = new Set([...files, ...referenced].filter((path) => !isLibraryPath(path)));
  }

  /** The project as it would be with these texts, by path. */
  withTexts(drafts: ReadonlyMap<string, string>): Project {
    const created = [...drafts.keys()].filter((path) => !this.paths.has(path));
    const files = new Set([...this.paths, ...created]);
    return new Project(
      { ...this.setup, drafts, files, resolver: this.resolver.withNewFiles(created) },
      this.scope,
    );
  }

  /** The project as another config compiles it. */
  under(config: Config): Project {
    if (config === this.config) return this;
    return this.remember(config, () => {
      const { workspace, drafts } = this.setup;
      const files = filesUnder(workspace, config, this.paths, drafts);
      return new Project({ ...this.setup, config, files }, this.scope);
    });
  }

  /** Computes something once per project and subject. */
  rememberFor<T>(topic: string, subject: unknown, compute: () => T): T {
    const known = this.remember(topic, () => new Map<unknown, T>());
    if (!known.has(subject)) known.set(subject, compute());
    return known.get(subject) as T;
  }

  /** Computes something once per project. */
  remember<T>(key: unknown, compute: () => T): T {
    if (!this.remembered.has(key)) this.remembered.set(key, compute());
    return this.remembered.get(key) as T;
  }

  /** All of the user's files. This parses them all, which the searches below avoid. */
  get files(): readonly ts.SourceFile[] {
    return this.remember("files", () => this.filesAt(this.paths));
  }

  /** The user's files whose text holds the name as a whole word. */
  filesMentioning(name: string): ts.SourceFile[] {
    return [
      ...this.rememberFor("files mentioning", name, () => this.filesWhere((text) => holdsWord(text, name))),
    ];
  }

  filesWhere(test: (text: string, path: string) => boolean): ts.SourceFile[] {
    const texts = this.remember("texts", () =>
      [...this.paths].map((path) => ({ path, text: this.textOf(path) })),
    );
    return this.filesAt(texts.filter(({ text, path }) => test(text, path)).map(({ path }) => path));
  }

  filesAt(paths: Iterable<string>): ts.SourceFile[] {
    return [...paths].flatMap((path) => this.fileAt(path) ?? []);
  }

  fileAt(path: string): ts.SourceFile | undefined {
    const name = this.paths.has(path) || isLibraryPath(path) ? path : this.workspace.names.of(path);
    return this.paths.has(name) || isLibraryPath(name) ? this.program.getSourceFile(name) : undefined;
  }

  /** A file's syntax alone, which may not be bound. A program that is given the same text takes this parse over. */
  syntaxOf(path: string, text = this.textOf(path)): ts.SourceFile {
    const { parsed, resolver, config, workspace } = this.setup;
    const { options } = config;
    const packageJsons = resolver.cacheOf(config).getPackageJsonInfoCache();
    const parsing = {
      languageVersion: effectiveOptions(options).target,
      impliedNodeFormat: this.rememberFor("module format", path, () =>
        ts.getImpliedNodeFormatForFile(path, packageJsons, resolver.host, options),
      ),
      setExternalModuleIndicator: getSetExternalModuleIndicator(options),
    };
    return withParents(parsed.parse(path, text, parsing, options, text !== workspace.store.read(path)));
  }

  get draftedPaths(): string[] {
    return [...this.setup.drafts.keys()];
  }

  textOf(path: string): string {
    return this.setup.drafts.get(path) ?? this.workspace.store.read(path) ?? "";
  }

  /** The files that seem to import this one, as they are saved. It errs towards too many. */
  importersOf(path: string): readonly string[] {
    return this.remember("importers", () => this.workspace.graph.importersAmong(this.paths)).get(path) ?? [];
  }

  isLibrary({ fileName }: ts.SourceFile): boolean {
    return isLibraryPath(fileName);
  }

  isEditable(node: ts.Node): boolean {
    return this.workspace.sources.has(node.getSourceFile().fileName) && !this.isGenerated(node);
  }

  isGenerated(node: ts.Node): boolean {
    const { fileName } = node.getSourceFile();
    return this.rememberFor("generated", fileName, () =>
      isGenerated(this.workspace, fileName, this.textOf(fileName)),
    );
  }

  optionsOf(path: string): ts.CompilerOptions {
    return this.workspace.configOf(path).options;
  }

  /** The file that an import's specifier leads to. */
  moduleOf(specifier: ts.StringLiteralLike): string | undefined {
    const file = specifier.getSourceFile();
    const config = configResolving(this.setup, file);
    const mode = ts.getModeForUsageLocation(file, specifier, config.options);
    return this.resolver.resolve(specifier.text, file.fileName, mode, config)?.resolvedFileName;
  }

  /** A path as messages show it. */
  shown(path: string): string {
    return relative(this.cwd, path);
  }

  /** `src/a.ts:12`, for messages. */
  where(node: ts.Node): string {
    const file = node.getSourceFile();
    return `${this.shown(file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
  }
}

function configResolving({ workspace, config }: Setup, { fileName }: ts.SourceFile): Config {
  return fileName.includes("/node_modules/") ? config : workspace.configOf(fileName);
}

function compilerHost(setup: Setup): ts.CompilerHost {
  const { workspace, parsed, resolver, config, drafts } = setup;
  const ignoresCase = workspace.store.realPaths.ignoresCase(config.folder);
  return {
    ...resolver.host,
    getCurrentDirectory: () => config.folder,
    getSourceFile: (path, parsing) => {
      const text = path.startsWith(libFolder)
        ? libText(path)
        : (drafts.get(path) ?? workspace.store.readSource(path));
      if (text === undefined) return undefined;
      const settings = typeof parsing === "object" ? parsing : { languageVersion: parsing };
      return parsed.parse(path, text, settings, config.options, drafts.has(path));
    },
    getModuleResolutionCache: () => resolver.cacheOf(config),
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: (options) => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getCanonicalFileName: (path) => (ignoresCase ? path.toLowerCase() : path),
    useCaseSensitiveFileNames: () => !ignoresCase,
    getNewLine: () => "\n",
    writeFile: () => undefined,
  };
}
