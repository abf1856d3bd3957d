// The settings of code that a runtime takes as it is, with no tsconfig to say how.
import { ts } from "ts-morph";
import { type Config, inferredConfig } from "./configs";
import { typeStrippingScripts } from "./conventions";
import type { FileStore } from "./file-store";
import { leavesOf, type Package } from "./packages";
import { absolute, dirname } from "./paths";

interface DenoManifest {
  readonly imports?: Readonly<Record<string, unknown>>;
  readonly importMap?: string;
  readonly compilerOptions?: object;
}

/** What Node demands of the TypeScript that it runs itself. */
export const typeStrippingOptions: ts.CompilerOptions = {
  erasableSyntaxOnly: true,
  allowImportingTsExtensions: true,
};

export function stripsTypes({ manifest }: Package): boolean {
  const isRunAsItIs = leavesOf(manifest.bin).some((file) => /\.[cm]?ts$/.test(file));
  return isRunAsItIs || leavesOf(manifest.scripts).some((script) => typeStrippingScripts.test(script));
}

/** For the sources of such a package that no config includes. */
export function typeStrippingConfig(folder: string, files: Iterable<string>): Config {
  const config = inferredConfig(folder);
  return { ...config, options: { ...config.options, ...typeStrippingOptions }, files: new Set(files) };
}

/** A deno.json, with its import map as `paths`. */
export function readDenoConfig(store: FileStore, path: string, files: Iterable<string>): Config {
  const folder = dirname(path);
  const read = (file: string): DenoManifest =>
    (store.isFile(file) &&
      (ts.parseConfigFileTextToJson(file, store.read(file) ?? "").config as DenoManifest)) ||
    {};
  const { imports, importMap, compilerOptions } = read(path);
  const mapFile = importMap && absolute(folder, importMap);
  const paths = Object.entries((mapFile ? read(mapFile).imports : imports) ?? {}).flatMap(
    ([alias, target]) => {
      if (typeof target !== "string" || !target.startsWith(".")) return [];
      const file = absolute(mapFile ? dirname(mapFile) : folder, target);
      return [alias.endsWith("/") ? [`${alias}*`, [`${file}/*`]] : [alias, [file]]];
    },
  );
  const config = inferredConfig(folder);
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, lib: undefined }, folder);
  return {
    ...config,
    path,
    options: { ...config.options, ...options, paths: Object.fromEntries(paths), pathsBasePath: folder },
    files: new Set(files),
  };
}
