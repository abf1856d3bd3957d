// A child process: answers each task with its result.
import { engineOf } from "./engine";
import { shapeOf } from "./shape";
import { type Result, runTrial, type Task } from "./trial";

const engine = engineOf(process.argv[2] ?? "");

process.on("message", async (task: Task) => {
  const result = await runTrial(task, await shapeOf(task.refactoring), await engine).catch(
    (error: Error): Result => ({ task, outcome: "invalid", reason: String(error), ingredients: [] }),
  );
  process.send?.(result);
});
