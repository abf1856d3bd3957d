// The installed command. It runs the bundle with the code cache that an earlier run left, which saves compiling it.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { CodeCache } from "./code-cache";

// The optimiser's thread takes as much time as the planner's. Where the native compiler needs the only other core,
// code that is a little slower but much cheaper to make ends the run sooner.
if (availableParallelism() <= 2) setFlagsFromString("--no-turbo-inlining");

const filename = join(__dirname, "cli-main.js");
const cache = new CodeCache(filename);

// The build makes the bundle ASCII, and reading it as such saves decoding megabytes.
const code = readFileSync(filename).toString("latin1");
const source = `(function (require, module, exports, __filename, __dirname) {${code}\n})`;
const script = new Script(source, { filename, cachedData: cache.read() });
const main = { exports: {} as Partial<typeof import("./main")> };
(script.runInThisContext() as (...scope: unknown[]) => void)(
  require,
  main,
  main.exports,
  filename,
  __dirname,
);
// A cache holds only the functions that have run, so one from `--help` would save little.
if (script.cachedDataRejected !== false && main.exports.ranCompiler)
  cache.write(() => script.createCachedData());
