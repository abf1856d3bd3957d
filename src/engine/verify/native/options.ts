// A config's options as TypeScript 7 takes them.
import { ts } from "ts-morph";
import type { RawCompilerOptions } from "typescript-native/proto";
import type { Config } from "../../project/configs";
import { absolute, join } from "../../project/paths";
import { effectiveOptions } from "../../syntax/compiler-internals";

const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;

const es5Libraries = ["es5", "dom", "webworker.importscripts", "scripthost"].map(
  (name) => `lib.${name}.d.ts`,
);
const removedModuleKinds = [ModuleKind.None, ModuleKind.AMD, ModuleKind.UMD, ModuleKind.System];

/** Whether TypeScript 7 has anything like the config's modules. */
export function isTranslatable({ options }: Config): boolean {
  const { module, moduleResolution } = effectiveOptions(options);
  return !removedModuleKinds.includes(module) && moduleResolution !== ModuleResolutionKind.Classic;
}

/** Whether the config forbids ways of writing code that its translation allows. */
export function losesRules({ options }: Config): boolean {
  return (
    effectiveOptions(options).target < ScriptTarget.ES2015 ||
    options.esModuleInterop === false ||
    options.allowSyntheticDefaultImports === false
  );
}

export function nativeOptionsOf({ options, folder, path }: Config): RawCompilerOptions {
  // Defaults follow from other options and differ between versions, so they are spelled out.
  const effective = effectiveOptions(options);
  const translated: ts.CompilerOptions = {
    ...options,
    ...effective,
    ...(effective.target < ScriptTarget.ES2015 && {
      target: ScriptTarget.ES2015,
      lib: options.lib ?? (options.noLib ? undefined : es5Libraries),
    }),
    ...(effective.moduleResolution === ModuleResolutionKind.Node10 && {
      moduleResolution: ModuleResolutionKind.Bundler,
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
    }),
    paths: absolutePathsOf(options, folder),
    // Type packages are looked for from here. The file is not read.
    configFilePath: path ?? join(folder, "tsconfig.json"),
    baseUrl: undefined,
    alwaysStrict: undefined,
    downlevelIteration: undefined,
    esModuleInterop: undefined,
    allowSyntheticDefaultImports: undefined,
    outFile: undefined,
    ignoreDeprecations: undefined,
    plugins: undefined,
    traceResolution: undefined,
    generateTrace: undefined,
    generateCpuProfile: undefined,
  };
  return translated as RawCompilerOptions;
}

/** `baseUrl` becomes a pattern for every name. */
function absolutePathsOf(
  { paths = {}, baseUrl, pathsBasePath }: ts.CompilerOptions,
  folder: string,
): ts.MapLike<string[]> {
  const base = baseUrl ?? (typeof pathsBasePath === "string" ? pathsBasePath : folder);
  const patterns = Object.entries({ ...(baseUrl !== undefined && { "*": ["*"] }), ...paths });
  return Object.fromEntries(
    patterns.map(([pattern, targets]) => [
      pattern,
      [targets].flat().flatMap((target) => (typeof target === "string" ? absolute(base, target) : [])),
    ]),
  );
}
