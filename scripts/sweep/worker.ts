// A child process of the pool: answers each task with its result.
import fs from "node:fs";
import path from "node:path";
import { formatters } from "./formatters";
import { packages } from "./packages";
import type { Task } from "./result";
import { Workbench } from "./workbench";

const workDir = process.argv[2] ?? "";
let workbench: Workbench | undefined;

process.on("message", (task: Task) => {
  const swept = packages.find(({ id }) => id === task.packageId);
  if (!swept) throw new Error(`There is no package ${task.packageId}`);
  if (workbench?.swept.id !== swept.id) {
    const formatter = formatters.find(({ id }) => id === task.formatter);
    workbench = new Workbench(
      { ...swept, formatter, isLinted: task.lint },
      fs.mkdtempSync(path.join(workDir, `${swept.id}-`)),
    );
  }
  process.send?.(workbench.attempt(task));
});
