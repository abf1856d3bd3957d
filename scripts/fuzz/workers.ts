import { type ChildProcess, fork } from "node:child_process";
import path from "node:path";
import type { Result, Task } from "./trial";

const minutesPerTask = 5;
/** An engine keeps the files that it has parsed, so its process is replaced now and then. */
const programsPerWorker = 2500;
const programsPerShrink = { ingredients: 10, code: 100 };
const execArgv = [
  ...process.execArgv,
  "--experimental-vm-modules",
  "--disable-warning=ExperimentalWarning",
  "--max-semi-space-size=64",
];

/** Runs tasks in a child process, so that an endless loop or a dead engine costs one program only. */
export class Worker {
  private child?: ChildProcess;
  private programs = 0;

  constructor(private readonly checkout: string) {}

  run(task: Task): Promise<Result> {
    if (this.programs >= programsPerWorker) this.stop();
    if (!this.child?.connected)
      this.child = fork(path.join(__dirname, "worker.ts"), [this.checkout], { execArgv });
    this.programs += task.shrink ? programsPerShrink[task.shrink] : 1;
    const { child } = this;
    return new Promise((resolve) => {
      const timer = setTimeout(() => child.kill("SIGKILL"), minutesPerTask * 60_000);
      const finish = (result: Result): void => {
        clearTimeout(timer);
        child.off("message", finish).off("close", died);
        resolve(result);
      };
      const died = (): void => {
        const reason = child.killed
          ? `No answer in ${minutesPerTask} minutes.`
          : "The worker died; its error is printed above.";
        finish({ task, outcome: "crashed", reason, ingredients: [] });
      };
      child.on("message", finish).on("close", died).send(task);
    });
  }

  stop(): void {
    if (this.child?.connected) this.child.disconnect();
    this.programs = 0;
  }
}

/** Gives each item to the next worker that is free. */
export async function share<T>(
  items: readonly T[],
  workers: readonly Worker[],
  handle: (item: T, worker: Worker) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  await Promise.all(
    workers.map(async (worker) => {
      for (const item of queue) await handle(item, worker);
    }),
  );
}
