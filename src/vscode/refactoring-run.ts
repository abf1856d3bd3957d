import * as vscode from "vscode";
import type { FileChange, OptionValues, Plan } from "../engine/api";
import { Refusal, UsageError } from "../engine/errors";
import type { Choices } from "../webview/protocol";
import type { Applier } from "./applying/applier";
import { requireEditable } from "./applying/editable";
import type { RoutedPlan } from "./applying/routes";
import { saveEffects } from "./applying/save-effects";
import type { CatalogEntry } from "./contributions";
import { changedMeanwhile } from "./planned-files";
import type { Planner } from "./planner";
import { whileBusy, withProgress } from "./progress";
import type { Preview } from "./review/preview";
import type { Approval } from "./review/review";

/** One use of a refactoring: plan, preview, apply. */
export class RefactoringRun {
  /** What fits instead, once `perform` has been refused. */
  alternatives: readonly CatalogEntry[] = [];

  constructor(
    readonly planner: Planner,
    private readonly preview: Preview,
    private readonly applier: Applier,
    private readonly cancellation: vscode.CancellationTokenSource,
  ) {}

  /** Resolves to the plan once it is applied. Throws a CancellationError if the user backs out. */
  async perform(options: OptionValues | undefined): Promise<Plan> {
    const { refactoring, target } = this.planner;
    const given = { options: options ?? {}, skip: [] };
    const approval = target.isPreviewed ? await this.confirm(given, options === undefined) : undefined;
    // Planning again finds what no watcher need report, such as a new site in a file that the plan left alone.
    const routed = await this.plan(approval?.choices ?? given);
    const { plan } = routed;
    const changed = approval && firstDifference(approval.plan, plan);
    if (changed) throw changedMeanwhile(changed.path);
    await requireEditable(routed);
    if (this.cancellation.token.isCancellationRequested) throw new vscode.CancellationError();
    await whileBusy(refactoring.title, "Changing the files", this.applier.apply(routed));
    return { ...plan, notes: [...plan.notes, ...(approval ? [] : saveEffects(routed.inEditor))] };
  }

  /** With `mayAsk`, the panel also opens on a refusal that other options could get past. */
  private async confirm(given: Choices, mayAsk: boolean): Promise<Approval> {
    const { planner, cancellation } = this;
    const first = await withProgress(planner.refactoring.title, cancellation, (report) =>
      planner.propose(given, report),
    );
    if (!first.routed) {
      const isObjection = first.error instanceof Refusal || first.error instanceof UsageError;
      if (!mayAsk || !isObjection || first.fields.length === 0) {
        this.alternatives = first.alternatives;
        throw first.error;
      }
    }
    const approval = await this.preview.confirm(planner, first, cancellation.token);
    if (!approval) throw new vscode.CancellationError();
    return approval;
  }

  private plan(choices: Choices): Promise<RoutedPlan> {
    const { planner, cancellation } = this;
    return withProgress(planner.refactoring.title, cancellation, (report) => planner.plan(choices, report));
  }
}

/** The file to blame when two plans differ: one whose text changed, or else one that only one of them edits. */
function firstDifference(earlier: Plan, later: Plan): FileChange | undefined {
  const pairs = [
    ...earlier.files.map((file) => ({ file, twin: later.files.find(({ path }) => path === file.path) })),
    ...later.files.map((file) => ({ file, twin: earlier.files.find(({ path }) => path === file.path) })),
  ].filter(({ file, twin }) => !twin || file.before !== twin.before || file.after !== twin.after);
  return (pairs.find(({ file, twin }) => twin && file.before !== twin.before) ?? pairs[0])?.file;
}
