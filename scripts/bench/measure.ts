import { type Run, runNativeServer, runProduct, runScript, runTsserver } from "./cold";
import { candidatesIn, type Job } from "./jobs";
import { type Profile, profileOf } from "./profile";
import { median } from "./statistics";
import type { Subject } from "./subjects";
import { type WarmTimes, warmTimesOf } from "./worker";

export interface Timing extends WarmTimes {
  readonly job: Job;
  readonly cold: Run;
}

export interface Measurement {
  readonly subject: Subject;
  readonly nativeServerSeconds: number;
  readonly tsserver: Run;
  readonly script: Run;
  /** By refactoring. One that found no target is absent. */
  readonly timings: ReadonlyMap<string, Timing>;
  readonly profiles: ReadonlyMap<Timing, Profile>;
}

export async function measure(
  subject: Subject,
  refactorings: readonly string[],
  runs: number,
): Promise<Measurement> {
  const warm = await warmTimesOf(subject, refactorings.map(candidatesIn(subject)), runs);
  const medianRun = async (run: () => Promise<Run>): Promise<Run> => {
    const all: Run[] = [];
    while (all.length < runs) all.push(await run());
    return {
      seconds: median(all.map((one) => one.seconds)),
      megabytes: median(all.map((one) => one.megabytes)),
    };
  };
  const peerSeconds: number[] = [];
  const timings = new Map<string, Timing>();
  for (const [job, times] of warm) {
    // The machine's speed drifts, so the peer runs all along.
    if (timings.size % 4 === 0) peerSeconds.push(await runNativeServer(subject));
    const cold = await medianRun(() => runProduct(job, subject));
    timings.set(job.refactoring, { ...times, job, cold });
    console.error(`${subject.id} ${job.refactoring} ${job.file}:${job.line}: ${cold.seconds.toFixed(1)} s`);
  }
  peerSeconds.push(await runNativeServer(subject));
  return {
    subject,
    nativeServerSeconds: median(peerSeconds),
    tsserver: await medianRun(() => runTsserver(subject)),
    script: await medianRun(() => runScript(subject)),
    timings,
    profiles: new Map(worthProfiling(timings).map((timing) => [timing, profileOf(timing.job, subject)])),
  };
}

/** static-factory, which has an aim of its own, and the median and the slowest of the others. */
function worthProfiling(timings: ReadonlyMap<string, Timing>): Timing[] {
  const staticFactory = timings.get("static-factory");
  const others = [...timings.values()]
    .filter((timing) => timing !== staticFactory)
    .sort((a, b) => a.cold.seconds - b.cold.seconds);
  const chosen = new Set([staticFactory, others[Math.floor(others.length / 2)], others.at(-1)]);
  return [...chosen].filter((timing) => timing !== undefined);
}
