import fs from "node:fs";
import path from "node:path";
import type { Field, Request } from "../../src/engine/api";
import { Refusal, UsageError } from "../../src/engine/errors";
import { WorkerProcess } from "../../src/vscode/worker/worker-process";
import { dist } from "../paths";
import type { Job } from "./jobs";
import { median } from "./statistics";
import type { Subject } from "./subjects";

async function withWorker<T>(work: (worker: WorkerProcess) => Promise<T>): Promise<T> {
  const worker = new WorkerProcess(path.join(dist, "worker.js"), "bench", console.error);
  try {
    return await work(worker);
  } finally {
    worker.stop(new Error("The benchmark is over."));
  }
}

/** Seconds for a plan in the editor's worker, which has the project loaded. */
export interface WarmTimes {
  /** After a change of the name in the form, or the same plan again if the form has none. */
  readonly warm: number;
  /** After an edit of the target's file. */
  readonly edited: number;
}

/** Times the first job of each list that is not refused. */
export function warmTimesOf(
  { dir }: Subject,
  candidates: readonly (readonly Job[])[],
  runs: number,
): Promise<Map<Job, WarmTimes>> {
  return withWorker(async (worker) => {
    let buffers: Record<string, string> = {};
    let edits = 0;
    const requestFor = ({ file, line, column, options }: Job): Request => ({
      file,
      position: { line, column },
      options,
      cwd: dir,
      folders: [dir],
      buffers,
    });
    const secondsFor = async (job: Job): Promise<number> => {
      const started = performance.now();
      await worker.send({ operation: "plan", args: [job.refactoring, requestFor(job)] });
      return (performance.now() - started) / 1000;
    };
    const renamed = async (job: Job): Promise<Job> => {
      const fields = (await worker.send({
        operation: "fields",
        args: [job.refactoring, requestFor(job)],
      })) as Field[];
      const field = fields.find(({ option, value }) => option === "name" && value !== "");
      return field ? { ...job, options: { ...job.options, name: `${String(field.value)}${edits}` } } : job;
    };
    const timesOf = async (job: Job): Promise<WarmTimes> => {
      const [warm, edited]: [number[], number[]] = [[], []];
      while (warm.length < runs) {
        buffers = { [job.file]: `${fs.readFileSync(job.file, "utf8")}\n// ${++edits}\n` };
        edited.push(await secondsFor(job));
        warm.push(await secondsFor(await renamed(job)));
      }
      return { warm: median(warm), edited: median(edited) };
    };
    // One uncounted plan loads the project.
    for (const job of candidates.flat().slice(0, 1)) await secondsFor(job).catch(passOverRefusal);
    const times = new Map<Job, WarmTimes>();
    for (const jobs of candidates) {
      for (const job of jobs) {
        const measured = await timesOf(job).catch(passOverRefusal);
        if (!measured) continue;
        times.set(job, measured);
        break;
      }
    }
    return times;
  });
}

function passOverRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal || error instanceof UsageError)) throw error;
}

/** Milliseconds for the lightbulb at 300 places in a file, with an edit before every fifth. */
export function lightbulbMilliseconds(file: string): Promise<number[]> {
  const saved = fs.readFileSync(file, "utf8");
  return withWorker(async (worker) => {
    const times: number[] = [];
    for (let move = 0; move <= 300; move++) {
      const text = `${saved}\n// ${Math.floor(move / 5)}`;
      const started = performance.now();
      await worker.send({ operation: "offers", args: [file, text, Math.floor((saved.length * move) / 301)] });
      times.push(performance.now() - started);
    }
    return times.slice(1);
  });
}
