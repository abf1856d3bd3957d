import { ts } from "ts-morph";
import { Refusal } from "./errors";
import type { Config } from "./workspace/configs";
import { libFolder, libText, type ParseCache } from "./workspace/parse-cache";
import { relative } from "./workspace/paths";
import { Resolver } from "./workspace/resolver";
import { filesInScope } from "./workspace/scope";
import type { Workspace } from "./workspace/workspace";

const largestFile = 16 * 1024 * 1024;

interface Setup {
  readonly workspace: Workspace;
  readonly parsed: ParseCache;
  readonly resolver: Resolver;
  readonly config: Config;
  readonly cwd: string;
  readonly rootFiles: readonly string[];
  readonly drafts: ReadonlyMap<string, string>;
}

/**
 * One program over every file that can see the target, whichever config or package it belongs to,
 * so that a refactoring works with one checker and one set of symbols.
 */
export class Project {
  readonly workspace: Workspace;
  readonly resolver: Resolver;
  readonly config: Config;
  readonly cwd: string;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The user's code: everything but libraries. */
  readonly files: readonly ts.SourceFile[];
  private readonly remembered = new Map<unknown, unknown>();

  static open(workspace: Workspace, parsed: ParseCache, file: string, cwd: string): Project {
    const config = workspace.configOf(file);
    if (config.fault) throw config.fault;
    const resolver = new Resolver(workspace);
    const rootFiles = filesInScope(workspace, resolver, config, file);
    return new Project({ workspace, parsed, resolver, config, cwd, rootFiles, drafts: new Map() });
  }

  private constructor(private readonly setup: Setup) {
    this.workspace = setup.workspace;
    this.resolver = setup.resolver;
    this.config = setup.config;
    this.cwd = setup.cwd;
    this.program = ts.createProgram(setup.rootFiles, setup.config.options, compilerHost(setup));
    this.checker = this.program.getTypeChecker();
    this.files = this.program.getSourceFiles().filter((file) => !this.isLibrary(file));
  }

  /** The project as it would be with these texts, by path. */
  withTexts(drafts: ReadonlyMap<string, string>): Project {
    const created = [...drafts.keys()].filter((path) => !this.program.getSourceFile(path));
    const rootFiles = [...this.setup.rootFiles, ...created];
    return new Project({ ...this.setup, drafts, rootFiles, resolver: this.resolver.withNewFiles(created) });
  }

  /** The project as another config compiles it. */
  under(config: Config): Project {
    if (config === this.config) return this;
    return this.remember(config, () => {
      const own = this.files
        .map((file) => file.fileName)
        .filter((path) => this.workspace.configOf(path) === config);
      return new Project({ ...this.setup, config, rootFiles: [...new Set([...config.files, ...own])] });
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

  /** The user's files whose text holds the name. */
  filesMentioning(name: string): ts.SourceFile[] {
    return this.files.filter(({ text }) => text.includes(name));
  }

  fileAt(path: string): ts.SourceFile | undefined {
    return this.program.getSourceFile(path);
  }

  isLibrary({ fileName }: ts.SourceFile): boolean {
    return (
      fileName.startsWith(libFolder) || fileName.includes("/node_modules/") || fileName.endsWith(".json")
    );
  }

  isEditable(node: ts.Node): boolean {
    return this.workspace.sources.has(node.getSourceFile().fileName);
  }

  optionsOf(path: string): ts.CompilerOptions {
    return this.workspace.configOf(path).options;
  }

  /** The file that an import's specifier leads to. */
  moduleOf(specifier: ts.StringLiteralLike): string | undefined {
    return resolveLiteral(this.setup, specifier, specifier.getSourceFile())?.resolvedFileName;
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

function resolveLiteral(
  setup: Setup,
  literal: ts.StringLiteralLike,
  file: ts.SourceFile,
): ts.ResolvedModuleFull | undefined {
  const { workspace, resolver } = setup;
  const config = file.fileName.includes("/node_modules/") ? setup.config : workspace.configOf(file.fileName);
  const mode = ts.getModeForUsageLocation(file, literal, config.options);
  return resolver.resolve(literal.text, file.fileName, mode, config);
}

function compilerHost(setup: Setup): ts.CompilerHost {
  const { workspace, parsed, resolver, config, drafts } = setup;
  return {
    ...resolver.host,
    getCurrentDirectory: () => config.folder,
    getSourceFile: (path, parsing) => {
      if (workspace.store.sizeOf(path) > largestFile) {
        throw new Refusal("The file is larger than 16 MB, which is the limit.", { path, line: 1, column: 1 });
      }
      const text = path.startsWith(libFolder)
        ? libText(path)
        : (drafts.get(path) ?? workspace.store.read(path));
      if (text === undefined) return undefined;
      const settings = typeof parsing === "object" ? parsing : { languageVersion: parsing };
      return parsed.parse(path, text, settings, config.options, drafts.has(path));
    },
    resolveModuleNameLiterals: (literals, _path, _redirect, _options, file) =>
      literals.map((literal) => ({ resolvedModule: resolveLiteral(setup, literal, file) })),
    getModuleResolutionCache: () => resolver.cacheOf(config),
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: (options) => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: () => undefined,
  };
}
