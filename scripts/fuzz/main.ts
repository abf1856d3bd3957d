import fs from "node:fs";
import path from "node:path";
import { readSettings, repository, type Settings } from "./arguments";
import { isFailure } from "./judge";
import { groupBy, report } from "./report";
import type { Result, Task } from "./trial";
import { share, Worker } from "./workers";

const progressEvery = 100;

function tasksOf({ refactoring: ids, seed, count }: Settings): Task[] {
  const rounds = Array.from({ length: Math.ceil(count / ids.length) }, (_, round) => seed + round);
  return rounds.flatMap((seed) => ids.map((refactoring) => ({ refactoring, seed }))).slice(0, count);
}

function newRunFolder(): string {
  const parent = path.join(repository, ".cache/fuzz");
  fs.mkdirSync(parent, { recursive: true });
  return fs.mkdtempSync(path.join(parent, `${new Date().toISOString().slice(0, 19).replaceAll(":", "")}-`));
}

function saveFixture(folder: string, { task, outcome, fixture }: Result): string {
  const file = path.join(
    folder,
    task.refactoring,
    `${outcome}-${task.seed}${task.shrink ? "-shrunk" : ""}.txt`,
  );
  if (!fixture) return "no fixture";
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, fixture);
  return path.relative(process.cwd(), file);
}

/** Failures that need the same ingredients count as one kind, and only the first is cut down to a fixture. */
async function shrinkFailures(
  results: readonly Result[],
  settings: Settings,
  workers: readonly Worker[],
  folder: string,
): Promise<void> {
  const failures = results.filter(
    (result) => result.fixture && (settings.shrinkRefusals || isFailure(result)),
  );
  const chosen = groupBy(failures, ({ task }) => task.refactoring).flatMap(([, group]) =>
    group.slice(0, settings.shrink),
  );
  const kinds = new Set<string>();
  await share(chosen, workers, async ({ task }, worker) => {
    const { outcome, ingredients } = await worker.run({ ...task, shrink: "ingredients" });
    const kind = `${task.refactoring}, ${outcome}, with ${ingredients.toSorted().join(" + ") || "plain code"}`;
    const isNew = !kinds.has(kind);
    kinds.add(kind);
    const saved = isNew ? saveFixture(folder, await worker.run({ ...task, shrink: "code" })) : "as above";
    console.log(`- ${kind} (seed ${task.seed}): ${saved}`);
  });
}

async function main(): Promise<void> {
  const settings = readSettings();
  const folder = newRunFolder();
  const workers = Array.from({ length: settings.jobs }, () => new Worker(settings.engine));
  console.error(`Saving refused and failed programs in ${path.relative(process.cwd(), folder)}`);

  const started = Date.now();
  const results: Result[] = [];
  await share(tasksOf(settings), workers, async (task, worker) => {
    const result = await worker.run(task);
    saveFixture(folder, result);
    if (results.push(result) % progressEvery === 0) console.error(`${results.length}/${settings.count}`);
  });
  const text = `${report(results)}\n\n${results.length} programs in ${Math.round((Date.now() - started) / 1000)} s.\n`;
  fs.writeFileSync(path.join(folder, "report.md"), text);
  console.log(`\n${text}`);
  if (results.some(isFailure)) process.exitCode = 1;

  await shrinkFailures(results, settings, workers, folder);
  for (const worker of workers) worker.stop();
}

void main();
