import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { readConfigs } from "../configs";
import type { TestProject } from "../project";

/** A refactoring leaves most files as they were, so the second run finds them here. */
const transpiled = new Map<string, string>();
const mostTranspiled = 1000;

/** Finds and transpiles a project's modules one by one, as a bundler or a loader would. */
export class Sources {
  private readonly configs: ts.ParsedCommandLine[];

  constructor(project: TestProject) {
    this.configs = readConfigs(project);
  }

  resolve(specifier: string, importer: string): string {
    const host = { ...ts.sys, fileExists: (file: string) => ts.sys.fileExists(this.sourceOf(file)) };
    const options = { ...this.optionsOf(importer), allowJs: true, resolveJsonModule: true };
    const mode = ts.getImpliedNodeFormatForFile(importer, undefined, ts.sys, options);
    const { resolvedModule } = ts.resolveModuleName(
      specifier,
      importer,
      options,
      host,
      undefined,
      undefined,
      mode,
    );
    const found = resolvedModule && this.sourceOf(resolvedModule.resolvedFileName);
    return found && !/\.d\.[cm]?ts$/.test(found) ? found : createRequire(importer).resolve(specifier);
  }

  transpile(file: string, module: ts.ModuleKind): string {
    const text = ts.sys.readFile(file) ?? "";
    if (file.endsWith(".json"))
      return `${module === ts.ModuleKind.CommonJS ? "module.exports =" : "export default"} ${text}`;
    const options = this.optionsOf(file);
    const compilerOptions: ts.CompilerOptions = {
      ...options,
      module,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      target: Math.min(options.target ?? Infinity, ts.ScriptTarget.ES2022),
      jsx: options.jsx === ts.JsxEmit.Preserve ? ts.JsxEmit.React : (options.jsx ?? ts.JsxEmit.React),
      importHelpers: false,
      rewriteRelativeImportExtensions: false,
      sourceMap: false,
    };
    // Without its `m` or `c`, the extension does not overrule `module`.
    const fileName = path.basename(file).replace(/\.[cm]([jt]s)$/, ".$1");
    const key = JSON.stringify([fileName, text, compilerOptions]);
    const output = transpiled.get(key) ?? ts.transpileModule(text, { compilerOptions, fileName }).outputText;
    if (transpiled.size >= mostTranspiled) transpiled.clear();
    transpiled.set(key, output);
    return output.replace(/^#!.*/, "");
  }

  private optionsOf(file: string): ts.CompilerOptions {
    return this.configs.find(({ fileNames }) => fileNames.includes(file))?.options ?? {};
  }

  /** A package's build output stands for its source, so that cases need no build. */
  private sourceOf(file: string): string {
    if (!file.endsWith(".d.ts")) return file;
    const [, linked = "", rest = ""] = /^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)(\/.*)$/.exec(file) ?? [];
    const real = linked ? (ts.sys.realpath?.(linked) ?? linked) + rest : file;
    for (const { options } of this.configs) {
      const { outDir, rootDir } = options;
      if (outDir && rootDir && real.startsWith(`${outDir}/`))
        return rootDir + real.slice(outDir.length).replace(/\.d\.ts$/, ".ts");
    }
    return file;
  }
}
