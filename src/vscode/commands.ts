import * as vscode from "vscode";
import type { SkippedSite } from "../engine/api";
import { parseOptions } from "./command-arguments";
import { fixedCommands, type CatalogEntry } from "./contributions";
import { reportApplied, reportError, type Outcome } from "./messages";
import { Preview } from "./preview";
import { RefactoringRun } from "./refactoring-run";
import { reveal } from "./reveal";
import { showSkippedSites } from "./skipped-sites";
import { Target } from "./target";
import type { WorkerClient } from "./worker/client";

/** The refactorings' commands. One runs at a time: starting another cancels the one before. */
export class Commands implements vscode.Disposable {
  private readonly preview = new Preview();
  private readonly subscriptions: vscode.Disposable;
  private latest?: {
    readonly cancellation: vscode.CancellationTokenSource;
    readonly outcome: Promise<Outcome>;
  };
  private skipped: readonly SkippedSite[] = [];

  constructor(
    catalog: readonly CatalogEntry[],
    private readonly worker: WorkerClient,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.preview,
      vscode.commands.registerCommand(fixedCommands.showSkippedSites, () => showSkippedSites(this.skipped)),
      ...catalog.map((refactoring) =>
        vscode.commands.registerCommand(refactoring.command, (options: unknown, location: unknown) => {
          const cancellation = new vscode.CancellationTokenSource();
          const outcome = this.run(refactoring, options, location, cancellation, this.cancelLatest());
          this.latest = { cancellation, outcome };
          return outcome;
        }),
      ),
    );
  }

  dispose(): void {
    void this.cancelLatest();
    this.subscriptions.dispose();
  }

  private async cancelLatest(): Promise<void> {
    this.latest?.cancellation.cancel();
    await this.latest?.outcome;
  }

  private async run(
    refactoring: CatalogEntry,
    options: unknown,
    location: unknown,
    cancellation: vscode.CancellationTokenSource,
    previousEnded: Promise<void>,
  ): Promise<Outcome> {
    try {
      // The cursor is read at once, because closing an earlier preview can move the focus.
      const target = await Target.at(location).finally(() => previousEnded);
      const run = new RefactoringRun(refactoring, target, this.worker, this.preview, cancellation);
      const plan = await run.perform(parseOptions(options));
      this.skipped = plan.skipped;
      if (plan.cursor) await reveal(plan.cursor);
      return reportApplied(plan, this.log);
    } catch (error) {
      return reportError(refactoring.title, error, this.log);
    }
  }
}
