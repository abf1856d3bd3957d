import { fork, type ChildProcess } from "node:child_process";
import path from "node:path";
import type { Result, Task } from "./result";

const minutesPerTarget = 5;

/** Runs the tasks in child processes, so that a hang or an exhausted heap costs one target only. */
export async function runTasks(
  tasks: readonly Task[],
  jobs: number,
  workDir: string,
  onResult: (result: Result) => void,
): Promise<void> {
  const queue = [...tasks];
  const drain = async (): Promise<void> => {
    let worker: ChildProcess | undefined;
    for (let task = queue.shift(); task; task = queue.shift()) {
      if (!worker?.connected) worker = fork(path.join(__dirname, "worker.ts"), [workDir]);
      onResult(await ask(worker, task));
    }
    if (worker?.connected) worker.disconnect();
  };
  await Promise.all(Array.from({ length: jobs }, drain));
}

function ask(worker: ChildProcess, task: Task): Promise<Result> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => worker.kill("SIGKILL"), minutesPerTarget * 60_000);
    const finish = (result: Result): void => {
      clearTimeout(timer);
      worker.off("message", finish).off("close", died);
      resolve(result);
    };
    const died = (code: number | null, signal: string | null): void => {
      const reason = worker.killed
        ? `No answer in ${minutesPerTarget} minutes`
        : `The worker died (${signal ?? code}); its error is printed above`;
      finish({ task, outcome: "crashed", reason });
    };
    worker.on("message", finish).on("close", died).send(task);
  });
}
