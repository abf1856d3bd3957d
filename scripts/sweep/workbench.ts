import path from "node:path";
import type { Place, Plan } from "../../src/engine/api";
import { Refusal, VerificationFailure } from "../../src/engine/errors";
import { Session } from "../../src/engine/session/session";
import { refactorings } from "../../src/refactorings";
import { changesOf, unifiedDiff } from "./changes";
import { copyPackage } from "./install";
import { Judge } from "./judge/judge";
import { newFindings } from "./lint";
import type { SweptPackage } from "./packages";
import type { Result, Task } from "./result";
import { leftToFormat } from "./style";
import { targetSetOf } from "./target";

/** Two copies of a package: one that the product reads, and so keeps parsed, and one that the judge edits. */
export class Workbench {
  readonly productDir: string;
  readonly judge: Judge;
  private readonly session = new Session();

  constructor(
    readonly swept: SweptPackage,
    private readonly dir: string,
  ) {
    this.productDir = copyPackage(swept, path.join(dir, "product"));
    this.judge = new Judge(swept, copyPackage(swept, path.join(dir, "judge")));
  }

  /** Plans and judges one target, and leaves both copies as they were. */
  attempt(task: Task): Result {
    const started = performance.now();
    const plan = this.plan(task);
    const planned = performance.now();
    const result = "outcome" in plan ? plan : this.assess(task, plan);
    const seconds = { plan: (planned - started) / 1000, judge: (performance.now() - planned) / 1000 };
    return { ...result, seconds };
  }

  /** The plan, or the result of a target that has none. */
  plan(task: Task): Plan | Result {
    const refactoring = refactorings.find(({ id }) => id === task.refactoring);
    if (!refactoring) throw new Error(`There is no refactoring ${task.refactoring}`);
    const { file, position, options = {} } = task.target;
    const cwd = this.productDir;
    try {
      return this.session.plan(refactoring, {
        file: path.join(cwd, file),
        position,
        options,
        cwd,
        folders: [cwd],
      });
    } catch (error) {
      if (error instanceof Refusal) {
        const outcome = error instanceof VerificationFailure ? "stopped" : "refused";
        return { task, outcome, reason: error.message, remarks: error.place && [this.show(error.place)] };
      }
      // A UsageError too: the sweep's targets exist, so the product failed to see one.
      return { task, outcome: "crashed", reason: (error instanceof Error && error.stack) || String(error) };
    }
  }

  private assess(task: Task, plan: Plan): Result {
    const changes = changesOf(plan, this.productDir);
    const { formatter } = this.swept;
    const faults = [
      ...this.judge.faultsOf(changes).filter((fault) => !this.isAboutMissingPackage(fault)),
      // To keep a file formatted, lines around an edit may have to change.
      ...((!formatter && targetSetOf(task.refactoring).check?.(changes, task.target)) || []),
    ];
    return {
      task,
      outcome: faults.length === 0 ? "clean" : "broken",
      reason: faults.join("\n"),
      remarks: [...plan.notes, ...plan.skipped.map((site) => `Left ${this.show(site)}: ${site.reason}`)],
      diff: unifiedDiff(changes),
      leftToFormat: formatter && leftToFormat(formatter, path.join(this.dir, "formatter"), changes),
      findings: task.lint ? newFindings(changes) : undefined,
      bareFindings: task.lint ? newFindings(changes, false) : undefined,
      rewritten: plan.rewritten,
      left: plan.skipped.length,
    };
  }

  private isAboutMissingPackage(fault: string): boolean {
    const module = /TS2307: Cannot find module '(.+?)'/.exec(fault)?.[1];
    return module !== undefined && (this.swept.missing?.test(module) ?? false);
  }

  private show(place: Place): string {
    return `${path.relative(this.productDir, place.path)}:${place.line}`;
  }
}
