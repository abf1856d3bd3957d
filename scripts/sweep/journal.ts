import fs from "node:fs";
import path from "node:path";
import { cacheDir, hash, repositoryDir, writeFile } from "./cache";
import type { Result, Task } from "./result";

/** All that a result depends on, beside its task. */
const inputs = ["src", "templates", "scripts/sweep", "package-lock.json"];

/** The results of this very code, so that a run of many hours can be taken up again. */
export class Journal {
  private readonly folder = path.join(cacheDir, "journals", hash(inputs.map(textsIn)));

  resultOf(task: Task): Result | undefined {
    const file = this.fileOf(task);
    return fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, "utf8")) as Result) : undefined;
  }

  /** A crash may only be the end of the run, so it is tried again. */
  record(result: Result): void {
    if (result.outcome !== "crashed") writeFile(this.fileOf(result.task), JSON.stringify(result));
  }

  private fileOf(task: Task): string {
    return path.join(this.folder, `${hash(task)}.json`);
  }
}

function textsIn(input: string): string[] {
  const file = path.join(repositoryDir, input);
  if (!fs.statSync(file).isDirectory()) return [input, fs.readFileSync(file, "utf8")];
  return fs
    .readdirSync(file)
    .sort()
    .flatMap((name) => textsIn(`${input}/${name}`));
}
