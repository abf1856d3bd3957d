import fs from "node:fs";
import path from "node:path";
import type { Plan } from "../../src/engine/api";
import { WorkerProcess } from "../../src/vscode/worker/worker-process";
import { dist } from "../paths";
import type { Subject } from "./subjects";

async function withWorker(work: (worker: WorkerProcess) => Promise<number[]>): Promise<number[]> {
  const worker = new WorkerProcess(path.join(dist, "worker.js"), "bench", console.error);
  try {
    return await work(worker);
  } finally {
    worker.stop(new Error("The benchmark is over."));
  }
}

/** Seconds for each plan in the editor's worker after the first, with the class's file edited before each. */
export function warmSeconds({ dir, file, className }: Subject, runs: number): Promise<number[]> {
  const saved = fs.readFileSync(file, "utf8");
  return withWorker(async (worker) => {
    const seconds: number[] = [];
    for (let edit = 0; edit <= runs; edit++) {
      const buffers = { [file]: `${saved}export const edit${edit} = ${edit};\n` };
      const request = { file, position: { name: className }, options: {}, cwd: dir, folders: [dir], buffers };
      const started = performance.now();
      const plan = (await worker.send({ operation: "plan", args: ["static-factory", request] })) as Plan;
      if (plan.rewritten === 0) throw new Error(`No site of ${className} was rewritten.`);
      seconds.push((performance.now() - started) / 1000);
    }
    return seconds.slice(1);
  });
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
