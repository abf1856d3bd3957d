import fs from "node:fs";
import path from "node:path";
import { readSettings, type Settings } from "./arguments";
import { cacheDir, remove } from "./cache";
import { temporaryFolder } from "./install";
import { Journal } from "./journal";
import { zod } from "./packages";
import { runTasks } from "./pool";
import { report } from "./report";
import { saveDrawnDiffs, saveResult } from "./saved-results";
import { isFailure } from "./result";
import { selfCheck, selfCheckOfStyle } from "./self-check";
import { labelOf } from "./target";
import { chooseTasks } from "./tasks";
import { runZodTests } from "./zod-tests";

interface Step {
  readonly passed: boolean;
  readonly report: string;
}

async function sweepTargets(settings: Settings, runDir: string): Promise<Step> {
  const workDir = temporaryFolder();
  process.on("exit", () => remove(workDir));
  const formatter = settings.packages[0]?.formatter;
  selfCheckOfStyle(path.join(workDir, "self-check"), formatter, settings.lint);
  const tasks = chooseTasks(settings, workDir).map((task) => ({
    ...task,
    formatter: formatter?.id,
    lint: settings.lint,
  }));
  if (tasks.length === 0) return { passed: false, report: "No target ran.\n" };

  const journal = new Journal();
  const earlier = tasks.map((task) => (settings.resumes ? journal.resultOf(task) : undefined));
  const results = earlier.filter((result) => result !== undefined);
  for (const result of results) saveResult(runDir, result);
  const open = tasks.filter((_, index) => !earlier[index]);
  await runTasks(open, settings.jobs, workDir, (result) => {
    results.push(result);
    journal.record(result);
    saveResult(runDir, result);
    const { refactoring, packageId, target } = result.task;
    console.error(
      `${results.length}/${tasks.length} ${result.outcome} ${refactoring} ${packageId} ${labelOf(target)}`,
    );
  });
  if (settings.diffFolder !== undefined) saveDrawnDiffs(settings.diffFolder, results, settings.seed);
  return { passed: !results.some(isFailure), report: report(results) };
}

function includesZodTests({ sample, target, options, hints, packages }: Settings): boolean {
  const isNarrowed = hints || [sample, target, options].some((setting) => setting !== undefined);
  return !isNarrowed && packages.includes(zod);
}

function newRunFolder(parent: string): string {
  const time = new Date().toISOString().slice(0, 19).replaceAll(":", "");
  fs.mkdirSync(path.join(cacheDir, parent), { recursive: true });
  return fs.mkdtempSync(path.join(cacheDir, parent, `${time}-`));
}

async function main(): Promise<void> {
  const settings = readSettings();
  const runDir = newRunFolder("runs");
  const workDir = newRunFolder("work");
  process.on("exit", () => remove(workDir));
  console.error(`Saving diffs and refusals in ${path.relative(process.cwd(), runDir)}`);

  selfCheck(path.join(workDir, "self-check"));
  const finish = (step: Step): void => {
    console.log(`\n${step.report}`);
    fs.appendFileSync(path.join(runDir, "report.md"), `${step.report}\n`);
    if (!step.passed) process.exitCode = 1;
  };
  if (!settings.zodTestsOnly) finish(await sweepTargets(settings, runDir));
  if (settings.zodTestsOnly || includesZodTests(settings)) finish(runZodTests(settings, workDir, runDir));
}

void main();
