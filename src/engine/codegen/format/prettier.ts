// Prettier's API is asynchronous but waits for nothing. In a context with a microtask queue of its own, all of its
// promises have settled when a script ends, so the engine can call it like a function.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import type { Options } from "prettier";

export type Parser = "typescript" | "babel";

/** Tagged templates that Prettier formats as another language, with the plugin that it needs for them. */
const embeddedLanguages = {
  postcss: /\b(css|keyframes|createGlobalStyle|styled\b.*|styles: *\[?\s*)`/,
  graphql: /\b(gql|graphql)\b.*`|\/\* GraphQL \*\//,
  html: /\bhtml`|\/\* HTML \*\/|\btemplate: *`/,
  angular: /\btemplate: *`/,
};

/** The files of the `prettier` package that the build ships. */
export const prettierScripts: readonly string[] = [
  "standalone.js",
  ...["estree", "typescript", "babel", ...Object.keys(embeddedLanguages)].map(scriptOfPlugin),
];

/** Looking up a global is slow in a context, so each script gets the common ones as locals. */
const builtIns =
  "Array, Boolean, Error, Map, Math, Number, Object, Promise, RegExp, Set, String, Symbol, WeakMap";

const call = `
  prettier
    .format(job.text, { ...job.options, plugins: Object.values(prettierPlugins) })
    .then((text) => (job.result = text), () => {});`;

let context: vm.Context | undefined;
const loaded = new Set<string>();

/** The editor plans anew for each change of an option, and most texts come again. */
const results = new Map<string, string | undefined>();
const mostRememberedLength = 4_000_000;
let rememberedLength = 0;

/** The text as Prettier prints it, with line feeds. Absent if Prettier cannot parse it. */
export function prettier(text: string, parser: Parser, options: Options): string | undefined {
  const key = JSON.stringify([parser, options]) + text;
  if (!results.has(key)) {
    if ((rememberedLength += key.length) > mostRememberedLength) {
      results.clear();
      rememberedLength = key.length;
    }
    results.set(key, runPrettier(text, parser, options));
  }
  return results.get(key);
}

function runPrettier(text: string, parser: Parser, options: Options): string | undefined {
  context ??= vm.createContext({ URL, TextEncoder, TextDecoder }, { microtaskMode: "afterEvaluate" });
  const embedded = Object.entries(embeddedLanguages).flatMap(([name, mark]) => (mark.test(text) ? name : []));
  for (const script of ["standalone.js", ...["estree", parser, ...embedded].map(scriptOfPlugin)])
    load(context, script);
  const job: { text: string; options: Options; result?: string } = {
    text,
    options: { ...options, parser, endOfLine: "lf" },
  };
  context.job = job;
  vm.runInContext(call, context);
  return job.result;
}

function scriptOfPlugin(name: string): string {
  return `plugins/${name}.js`;
}

function load(into: vm.Context, script: string): void {
  if (loaded.has(script)) return;
  const shipped = path.join(__dirname, "prettier", script);
  const filename = fs.existsSync(shipped) ? shipped : createRequire(__filename).resolve(`prettier/${script}`);
  const code = `{ const { ${builtIns} } = globalThis; ${fs.readFileSync(filename, "utf8")}\n}`;
  vm.runInContext(code, into, { filename });
  loaded.add(script);
}
