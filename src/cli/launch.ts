// The installed command. It runs the bundle with the code cache that the build left, which saves compiling it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "cli-main.js");
const cachePath = join(__dirname, "cli-main.cache");
const isRecording = process.env.PATTERNSMITH_RECORD_CODE_CACHE === "1";

function readCache(): Buffer | undefined {
  try {
    return isRecording ? undefined : readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

// The build makes the bundle ASCII, and reading it as such saves decoding megabytes.
const code = readFileSync(filename).toString("latin1");
const source = `(function (require, module, exports, __filename, __dirname) {${code}\n})`;
// V8 sets aside a cache that another version of it made.
const script = new Script(source, { filename, cachedData: readCache() });
const main = { exports: {} };
(script.runInThisContext() as (...scope: unknown[]) => void)(
  require,
  main,
  main.exports,
  filename,
  __dirname,
);
if (isRecording) writeFileSync(cachePath, script.createCachedData());
