import path from "node:path";
import { hash } from "./cache";
import type { Settings } from "./arguments";
import { hintTasks } from "./hints";
import { copyPackage } from "./install";
import type { Task } from "./result";
import { parseSources } from "./syntax";
import { labelOf, targetSetOf } from "./target";

/** The chosen tasks, package by package, so that a worker loads each package once. */
export function chooseTasks(settings: Settings, workDir: string): Task[] {
  const tasks = settings.packages.flatMap((swept) => {
    const dir = copyPackage(swept, path.join(workDir, `targets-${swept.id}`));
    if (settings.hints)
      return hintTasks(swept.id, dir).filter(({ refactoring }) =>
        settings.refactorings.includes(refactoring),
      );
    const sources = parseSources(dir);
    return settings.refactorings.flatMap((refactoring) =>
      targetSetOf(refactoring)
        .find(sources)
        .filter((target) => labelOf(target).includes(settings.target ?? ""))
        .map((target) => ({
          refactoring,
          packageId: swept.id,
          target: { ...target, options: { ...target.options, ...settings.options } },
        })),
    );
  });
  return settings.sample === undefined ? tasks : sample(tasks, settings.sample, settings.seed);
}

/** Ranks by a hash, so that a refactoring's sample is the same whichever others are chosen with it. */
export function sample(tasks: readonly Task[], size: number, seed: string): Task[] {
  const ranked = tasks
    .map((task) => ({ task, rank: hash(seed, task.refactoring, task.packageId, labelOf(task.target)) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .map(({ task }) => task);
  const chosen = new Set(
    [...new Set(tasks.map((task) => task.refactoring))].flatMap((id) =>
      ranked.filter((task) => task.refactoring === id).slice(0, size),
    ),
  );
  return tasks.filter((task) => chosen.has(task));
}
