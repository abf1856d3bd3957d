import path from "node:path";
import { writeFile } from "./cache";
import { applyChanges, changesOf, unifiedDiff, type Change } from "./changes";
import { concreteClasses } from "./finders/concrete-classes";
import { zod } from "./packages";
import { parseFile, parseSources } from "./syntax";
import { Workbench } from "./workbench";
import { runVitest } from "./zod-vitest";

/** In this order both apply: static-factory may close the constructor to a factory outside the class. */
export const zodTestRefactorings = ["factory-class", "static-factory"];

const testsBeforehand = 548;

interface Accumulated {
  readonly changes: readonly Change[];
  readonly lines: readonly string[];
  readonly faults: readonly string[];
}

/** Refactors every class of Zod 3, each on top of the last, and runs Zod's own tests on the result. */
export function runZodTests(workDir: string, runDir: string): { passed: boolean; report: string } {
  const workbench = new Workbench(zod, path.join(workDir, "zod-tests"));
  const { changes, lines, faults: planFaults } = refactorAllClasses(workbench);
  writeFile(path.join(runDir, "zod-tests.diff"), unifiedDiff(changes));

  const faults = [...planFaults, ...workbench.judge.faultsOf(changes)];
  const tests = runVitest(workbench.productDir, path.join(runDir, "zod-tests.json"));
  const items = [...lines, `${tests.numPassedTests} of ${testsBeforehand} tests pass`, ...faults];
  return {
    passed: faults.length === 0 && tests.success && tests.numPassedTests === testsBeforehand,
    report: `Zod's tests:\n\n${items.map((item) => `- ${item}\n`).join("")}`,
  };
}

function refactorAllClasses(workbench: Workbench): Accumulated {
  const dir = workbench.productDir;
  const classes = concreteClasses(parseSources(dir)).filter(({ file }) => /^src\/v3\/(?!tests\/)/.test(file));
  const changes = new Map<string, Change>();
  const lines: string[] = [];
  const faults: string[] = [];

  for (const refactoring of zodTestRefactorings) {
    let applied = 0;
    for (const { file, name } of classes) {
      console.error(`Zod's tests: ${refactoring} ${name}`);
      // Found anew, because earlier changes have moved it.
      const target = concreteClasses([parseFile(dir, file)]).find((found) => found.name === name);
      if (!target) throw new Error(`${name} has vanished from ${file}`);
      const plan = workbench.plan({ refactoring, packageId: zod.id, target });
      if ("outcome" in plan) {
        (plan.outcome === "crashed" ? faults : lines).push(
          `${refactoring} ${name} ${plan.outcome}: ${plan.reason}`,
        );
        continue;
      }
      const step = changesOf(plan, dir);
      applyChanges(step, dir);
      for (const change of step) {
        changes.set(change.path, { ...(changes.get(change.path) ?? change), after: change.after });
      }
      applied++;
    }
    (applied === 0 ? faults : lines).push(
      `${refactoring} applied to ${applied} of ${classes.length} classes`,
    );
  }
  return { changes: [...changes.values()], lines, faults };
}
