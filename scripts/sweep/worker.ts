// A child process of the pool: answers each task with its result.
import fs from "node:fs";
import path from "node:path";
import { packages } from "./packages";
import type { Task } from "./result";
import { Workbench } from "./workbench";

const workDir = process.argv[2] ?? "";
let workbench: Workbench | undefined;

process.on("message", (task: Task) => {
  const swept = packages.find(({ id }) => id === task.packageId);
  if (!swept) throw new Error(`There is no package ${task.packageId}`);
  if (workbench?.swept !== swept) {
    workbench = new Workbench(swept, fs.mkdtempSync(path.join(workDir, `${swept.id}-`)));
  }
  process.send?.(workbench.attempt(task));
});
