import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import vm from "node:vm";
import ts from "typescript";
import type { Sources } from "./sources";

/** The entry, and only the entry, may use top-level `await`. */
export async function runAsCommonJs(entry: string, sources: Sources, context: vm.Context): Promise<void> {
  const modules = new Map<string, { exports: unknown }>();

  function evaluate(file: string, modifier = ""): unknown {
    const module = { exports: {} };
    modules.set(file, module);
    const code = sources.transpile(file, ts.ModuleKind.CommonJS);
    const wrapped = `(${modifier} function (exports, require, module, __filename, __dirname) {${code}\n})`;
    const body = vm.runInContext(wrapped, context, { filename: file });
    return body(
      module.exports,
      (specifier: string) => load(specifier, file),
      module,
      file,
      path.dirname(file),
    );
  }

  function load(specifier: string, importer: string): unknown {
    if (isBuiltin(specifier)) return createRequire(importer)(specifier);
    const file = sources.resolve(specifier, importer);
    if (!modules.has(file)) evaluate(file);
    return modules.get(file)?.exports;
  }

  await evaluate(entry, "async");
}
