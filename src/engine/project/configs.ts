import { ts } from "ts-morph";
import { Refusal } from "../errors";
import type { FileStore } from "./file-store";
import { configHost } from "./included-files";
import { ancestors, dirname, join } from "./paths";

/** A tsconfig or jsconfig, or the stand-in for files that have none. */
export interface Config {
  readonly path?: string;
  readonly folder: string;
  /** As the project compiles, adjusted to check without emitting. */
  readonly options: ts.CompilerOptions;
  readonly files: ReadonlySet<string>;
  readonly references: readonly string[];
  readonly outputFolders: readonly string[];
  readonly rootDir?: string;
  /** Why the file cannot be trusted to say how the project compiles. */
  readonly fault?: Refusal;
  /** What it extends and is not there, as it is written. */
  readonly missingBases?: readonly string[];
  /** Whether the project compiles with TypeScript 7 or later. */
  readonly isForNativeCompiler?: boolean;
}

export function readConfig(store: FileStore, path: string): Config {
  const folder = dirname(path);
  const json = ts.parseJsonText(path, store.read(path) ?? "");
  const host = configHost(store, folder);
  const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, folder, undefined, path);
  const { outDir, declarationDir, rootDir } = parsed.options;
  const major = compilerMajor(store, folder) ?? 6;
  return {
    path,
    folder,
    isForNativeCompiler: major >= 7,
    options: forChecking({ ...defaultsOfCompiler(major, parsed.options), ...parsed.options }),
    files: new Set(parsed.fileNames),
    references: (parsed.projectReferences ?? []).map((reference) =>
      store.realPaths.keepingLink(ts.resolveProjectReferencePath(reference)),
    ),
    outputFolders: [outDir, declarationDir]
      .flatMap((out) => (out ? store.realPath(out) : []))
      .filter((out) => out !== folder),
    rootDir: rootDir && store.realPath(rootDir),
    fault: syntaxFault(path, json.text),
    missingBases: parsed.errors.some(({ code }) => unreadableFileCodes.includes(code))
      ? missingBasesOf(parsed.raw, folder, host)
      : [],
  };
}

const unreadableFileCodes = [5083, 6053];

function missingBasesOf(
  { extends: bases = [] }: { extends?: string | string[] },
  folder: string,
  host: ts.ParseConfigHost,
): string[] {
  const isMissing = (base: string): boolean =>
    ts
      .parseJsonConfigFileContent({ extends: base, files: [] }, host, folder)
      .errors.some(({ code }) => unreadableFileCodes.includes(code));
  return [bases].flat().filter(isMissing);
}

/** Lenient settings, like those that VS Code gives a file without a tsconfig. */
export function inferredConfig(folder: string): Config {
  const options = forChecking({
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    jsx: ts.JsxEmit.Preserve,
    allowImportingTsExtensions: true,
    strict: true,
  });
  return { folder, options, files: new Set(), references: [], outputFolders: [] };
}

function syntaxFault(path: string, text: string): Refusal | undefined {
  const { error } = ts.parseConfigFileTextToJson(path, text);
  if (!error) return undefined;
  const line = text.slice(0, error.start).split("\n").length;
  const cause = ts.flattenDiagnosticMessageText(error.messageText, " ");
  return new Refusal(`The project's configuration cannot be read: ${cause}`, { path, line, column: 1 });
}

function forChecking(options: ts.CompilerOptions): ts.CompilerOptions {
  return {
    types: ["*"],
    ...options,
    allowJs: true,
    allowNonTsExtensions: true,
    noEmit: true,
    noCheck: false,
    skipLibCheck: true,
    declaration: options.declaration || options.composite,
    composite: false,
    incremental: false,
    rootDir: undefined,
    ignoreDeprecations: "6.0",
  };
}

/** TypeScript 6 changed some defaults; a project on an older compiler keeps the ones it was written for. */
function defaultsOfCompiler(major: number, set: ts.CompilerOptions): ts.CompilerOptions {
  if (major >= 6) return {};
  const isNodeModule = (set.module ?? 0) >= ts.ModuleKind.Node16 && set.module !== ts.ModuleKind.Preserve;
  return {
    strict: false,
    noUncheckedSideEffectImports: false,
    ...(isNodeModule ? {} : { target: ts.ScriptTarget.ES5 }),
  };
}

function compilerMajor(store: FileStore, folder: string): number | undefined {
  for (const above of ancestors(folder)) {
    const installed = join(above, "node_modules/typescript/package.json");
    const manifest = join(above, "package.json");
    const version =
      (store.isFile(installed) && /"version"\s*:\s*"(\d+)/.exec(store.read(installed) ?? "")) ||
      (store.isFile(manifest) && /"typescript"\s*:\s*"[~^]?(\d+)/.exec(store.read(manifest) ?? ""));
    if (version) return Number(version[1]);
  }
  return undefined;
}
