import path from "node:path";
import { format } from "node:util";
import vm from "node:vm";
import { Clock } from "./program/clock";
import { runAsCommonJs } from "./program/commonjs";
import { runAsEsm } from "./program/esm";
import { Sources } from "./program/sources";
import { isScript, type TestProject } from "./project";

/** Node 20 has the symbols of `using` only in its main context. */
const adaptBuiltIns = `(time) => {
  Date.now = time;
  Symbol.dispose ??= Symbol("dispose");
  Symbol.asyncDispose ??= Symbol("asyncDispose");
}`;

export function mainFiles(project: TestProject): string[] {
  return project.files().filter((file) => isScript(file) && /(^|\/)main\.\w+$/.test(file));
}

/** What the entries print, each run in fresh globals until its async work is done. Throws what they throw. */
export async function runProgram(project: TestProject, entries = mainFiles(project)): Promise<string> {
  const sources = new Sources(project);
  const lines: string[] = [];
  for (const entry of entries) {
    const clock = new Clock();
    const context = vm.createContext({ ...hostGlobals(lines), ...clock.globals });
    vm.runInContext(adaptBuiltIns, context)(clock.time);
    const run = isEsm(project, entry) ? runAsEsm : runAsCommonJs;
    await untilIdle(() => run(project.path(entry), sources, context), clock);
  }
  return lines.map((line) => `${line}\n`).join("");
}

/** A project that mixes the two formats runs wholly as CommonJS. */
function isEsm(project: TestProject, entry: string): boolean {
  const files = project.files();
  if (files.some((file) => /\.c[jt]s$/.test(file))) return false;
  let folder = path.posix.dirname(entry);
  while (folder !== "." && !files.includes(`${folder}/package.json`)) folder = path.posix.dirname(folder);
  return /\.m[jt]s$/.test(entry) || /"type":\s*"module"/.test(project.read(`${folder}/package.json`));
}

function hostGlobals(lines: string[]): object {
  // A stack names this machine's folders.
  const log = (...data: unknown[]) => void lines.push(format(...data).replace(/\n +at .*/g, ""));
  const createElement = (type: unknown, props: object | null, ...children: unknown[]) =>
    typeof type === "function" ? type({ ...props, children }) : { type, props, children };
  return {
    console: { log, info: log, warn: log, error: log, debug: log },
    process: { env: {}, argv: [] },
    React: { createElement, Fragment: "Fragment" },
    ...{ queueMicrotask, structuredClone, URL, URLSearchParams, TextEncoder, TextDecoder, Buffer },
    ...{ Event, EventTarget, AbortController },
  };
}

async function untilIdle(start: () => Promise<void>, clock: Clock): Promise<void> {
  const failures: unknown[] = [];
  const fail = (error: unknown) => void failures.push(error);
  // A rejection that the program drops must fail this case, not the test run as a whole.
  const runnerListeners = process.listeners("unhandledRejection");
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", fail);
  let hasFinished = false;
  try {
    start().then(() => (hasFinished = true), fail);
    await clock.runOut();
  } finally {
    process.off("unhandledRejection", fail);
    for (const listener of runnerListeners) process.on("unhandledRejection", listener);
  }
  if (failures.length > 0) throw new Error(`The program threw ${format(failures[0])}`);
  if (!hasFinished) throw new Error("The program awaits a promise that never settles.");
}
