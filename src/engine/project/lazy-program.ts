import { ts } from "ts-morph";
import { bindSourceFile, type ResolvingProgram } from "../syntax/compiler-internals";
import type { ExportIndex } from "./export-index";
import { isLazyBarrel, resolveStarsOnDemand } from "./lazy-barrel";
import { isJavaScriptPath, isLibraryPath } from "./paths";

export interface ProgramSources {
  readonly options: ts.CompilerOptions;
  readonly host: ts.CompilerHost;
  readonly exports: ExportIndex;
  resolve(specifier: string, from: ts.SourceFile, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined;
  modeOf(specifier: ts.StringLiteralLike, from: ts.SourceFile): ts.ResolutionMode;
}

/**
 * A program that starts with the given files and their libraries, and reads any other file when it is first asked
 * for it, also by its own checker. Its answers are those of a whole program, as long as the starting files
 * include all that declare globals.
 */
export function createLazyProgram(startingFiles: readonly string[], sources: ProgramSources): ts.Program {
  const { options, host } = sources;
  const program = ts.createProgram(startingFiles, options, {
    ...host,
    resolveModuleNameLiterals: (literals, _path, _redirect, _options, file) =>
      literals.map((literal) => {
        const module = sources.resolve(literal.text, file, sources.modeOf(literal, file));
        return { resolvedModule: module && isLibraryPath(module.resolvedFileName) ? module : undefined };
      }),
  }) as ResolvingProgram;

  const { getSourceFile, getResolvedModule } = program;
  let checker: ts.TypeChecker | undefined = undefined;
  const files = new Map<string, ts.SourceFile | undefined>();
  program.getSourceFile = (path) => {
    if (!files.has(path)) {
      const file = getSourceFile(path) ?? readAlone(path, sources);
      files.set(path, file);
      // A barrel that the checker needs while it starts up is augmented, and stays as it is.
      if (file && checker && isLazyBarrel(file)) resolveStarsOnDemand(file, checker, sources.exports);
    }
    return files.get(path);
  };
  const resolutions = new Map<string, ts.ResolvedModuleWithFailedLookupLocations>();
  program.getResolvedModule = (file, specifier, mode) => {
    const key = `${file.fileName}|${mode}|${specifier}`;
    let resolution = resolutions.get(key) ?? getResolvedModule(file, specifier, mode);
    if (!resolutions.has(key) && !resolution?.resolvedModule) {
      resolutions.set(key, (resolution = { resolvedModule: sources.resolve(specifier, file, mode) }));
    }
    return resolution;
  };
  checker = program.getTypeChecker();
  return program;
}

const readBefore = new WeakMap<ts.CompilerOptions, Map<string, ts.SourceFile>>();

/** A program of the one file does the bookkeeping that a checker expects: its path, module format and imports. */
function readAlone(path: string, { options, host }: ProgramSources): ts.SourceFile | undefined {
  const isUntyped = isLibraryPath(path) && isJavaScriptPath(path);
  if (isUntyped || !host.fileExists(path)) return undefined;
  const known = readBefore.get(options) ?? new Map<string, ts.SourceFile>();
  readBefore.set(options, known);
  const old = known.get(path);
  if (old && old.text === host.readFile(path)) return old;
  const alone = { ...options, noLib: true, noResolve: true, lib: undefined, types: [], paths: undefined };
  const file = ts
    .createProgram([path], alone, {
      ...host,
      resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
    })
    .getSourceFile(path);
  if (!file) return undefined;
  bindSourceFile(file, options);
  if (!isLazyBarrel(file)) known.set(path, file);
  return file;
}
