// Where the planner's thread spends a cold run.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import type { Profiler } from "node:inspector";
import path from "node:path";
import { dist } from "../paths";
import { argumentsOf, type Job } from "./jobs";
import type { Subject } from "./subjects";

/** A sample belongs to the stage of the innermost of these functions on its stack. */
const stageFunctions: Readonly<Record<string, readonly string[]>> = {
  "start-up": ["(root)"],
  reading: ["projectOf"],
  planning: ["planWith"],
  "other checks": ["verified"],
  "load order": ["loadOrderFault"],
  formatting: ["formattedPlan", "layoutEditsOf"],
  "waiting for types": ["wait"],
  "collecting garbage": ["(garbage collector)"],
};

export const stages = Object.keys(stageFunctions);

export interface Profile {
  /** Of the whole run, by stage. */
  readonly shares: readonly number[];
  /** Of the whole run, in whichever stage. */
  readonly compilerShare: number;
  /** Of the whole run, before anything is planned. */
  readonly floorShare: number;
}

export function profileOf(job: Job, { dir }: Subject): Profile {
  const file = `${dir}.cpuprofile`;
  const profiling = [
    "--cpu-prof",
    `--cpu-prof-dir=${path.dirname(file)}`,
    `--cpu-prof-name=${path.basename(file)}`,
  ];
  execFileSync(process.execPath, [...profiling, path.join(dist, "cli.js"), ...argumentsOf(job)], {
    cwd: dir,
    stdio: "ignore",
  });
  const {
    nodes,
    samples = [],
    timeDeltas = [],
  } = JSON.parse(fs.readFileSync(file, "utf8")) as Profiler.Profile;
  const isInCompiler = compilerFrameTest();
  const states = new Map<number, { stage: number; isCompiler: boolean }>();
  // Parents come before their children. A built-in function has no script, and counts as its caller.
  for (const { id, callFrame, children = [] } of nodes) {
    const caller = states.get(id) ?? { stage: 0, isCompiler: false };
    const stage = Object.values(stageFunctions).findIndex((names) => names.includes(callFrame.functionName));
    const isCompiler = callFrame.url ? isInCompiler(callFrame) : caller.isCompiler;
    const state = { stage: stage < 0 || isCompiler ? caller.stage : stage, isCompiler };
    for (const node of [id, ...children]) states.set(node, state);
  }
  const shareOf = (counts: (state: { stage: number; isCompiler: boolean }) => boolean): number => {
    const sum = (deltas: readonly number[]): number => deltas.reduce((a, b) => a + b, 0);
    const counted = timeDeltas.filter((_, index) => {
      const state = states.get(samples[index] ?? 0);
      return state !== undefined && counts(state);
    });
    return sum(counted) / sum(timeDeltas);
  };
  return {
    shares: stages.map((_, index) => shareOf(({ stage }) => stage === index)),
    compilerShare: shareOf(({ isCompiler }) => isCompiler),
    floorShare: shareOf(({ stage }) => stage <= stages.indexOf("reading")),
  };
}

/** In the bundle, the compiler is one module among others. */
function compilerFrameTest(): (frame: { url: string; lineNumber: number }) => boolean {
  const lines = fs.readFileSync(path.join(dist, "cli-main.js"), "utf8").split("\n");
  const first = lines.findIndex((line) => line.includes("require_typescript=__commonJS("));
  const last = lines.findIndex((line, index) => index > first && line.includes("=__commonJS("));
  if (first < 0 || last < 0) throw new Error("The compiler cannot be found in dist/cli-main.js.");
  return ({ url, lineNumber }) => url.endsWith("cli-main.js") && first <= lineNumber && lineNumber < last;
}
