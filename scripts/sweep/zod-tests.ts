import path from "node:path";
import type { Settings } from "./arguments";
import { writeFile } from "./cache";
import { applyChanges, type Change, changesOf, unifiedDiff } from "./changes";
import { zod } from "./packages";
import type { Task } from "./result";
import { parseSources } from "./syntax";
import { labelOf, type Target, targetSetOf } from "./target";
import { sample } from "./tasks";
import { Workbench } from "./workbench";
import { runVitest } from "./zod-vitest";

const testsBeforehand = 548;

interface Outcome {
  readonly passed: boolean;
  readonly report: string;
}

/** Applies each refactoring to its targets in Zod 3, each on top of the last, and runs Zod's own tests on the result. */
export function runZodTests(settings: Settings, workDir: string, runDir: string): Outcome {
  const rows = settings.refactorings.flatMap((refactoring) => {
    const workbench = new Workbench(zod, path.join(workDir, `zod-tests-${refactoring}`));
    const all = targetsIn(workbench, refactoring).map((target) => ({
      refactoring,
      packageId: zod.id,
      target,
    }));
    const tasks = settings.sample === undefined ? all : sample(all, settings.sample, settings.seed);
    if (tasks.length === 0) return [];
    const { changes, applied, crashes } = applyInTurn(workbench, tasks);
    writeFile(path.join(runDir, `zod-tests/${refactoring}.diff`), unifiedDiff(changes));
    const counts = `${refactoring}: applied to ${applied} of ${tasks.length} targets (${all.length} in all)`;
    if (applied === 0) return { passed: crashes.length === 0, report: [counts, ...crashes].join("; ") };
    const faults = [...crashes, ...workbench.judge.faultsOf(changes)];
    const tests = runVitest(workbench.productDir, path.join(runDir, `zod-tests/${refactoring}.json`));
    const report = [counts, `${tests.numPassedTests} of ${testsBeforehand} tests pass`, ...faults].join("; ");
    console.error(report);
    return {
      passed: faults.length === 0 && tests.success && tests.numPassedTests === testsBeforehand,
      report,
    };
  });
  return {
    passed: rows.length > 0 && rows.every(({ passed }) => passed),
    report: `Zod's tests:\n\n${rows.map(({ report }) => `- ${report}\n`).join("")}`,
  };
}

function targetsIn({ productDir }: Workbench, refactoring: string): Target[] {
  const sources = parseSources(productDir, "src/v3").filter(({ fileName }) => !/\btests\//.test(fileName));
  return targetSetOf(refactoring).find(sources);
}

function applyInTurn(
  workbench: Workbench,
  tasks: readonly Task[],
): { changes: Change[]; applied: number; crashes: string[] } {
  const dir = workbench.productDir;
  const changes = new Map<string, Change>();
  const crashes: string[] = [];
  const original = targetsIn(workbench, tasks[0]?.refactoring ?? "");
  let applied = 0;
  // Earlier changes move a target, so it is found anew among its namesakes. Going backwards keeps its rank there.
  for (const task of tasks.toReversed()) {
    const isNamesake = ({ file, name }: Target): boolean =>
      file === task.target.file && name === task.target.name;
    const rank = original.filter(isNamesake).findIndex((other) => labelOf(other) === labelOf(task.target));
    const target = targetsIn(workbench, task.refactoring).filter(isNamesake)[rank];
    const plan = target && workbench.plan({ ...task, target });
    if (plan && "outcome" in plan && plan.outcome === "crashed")
      crashes.push(`${labelOf(target)} crashed: ${plan.reason}`);
    if (!plan || "outcome" in plan) continue;
    const step = changesOf(plan, dir);
    applyChanges(step, dir);
    for (const change of step)
      changes.set(change.path, { ...(changes.get(change.path) ?? change), after: change.after });
    applied++;
  }
  return { changes: [...changes.values()], applied, crashes };
}
