import * as vscode from "vscode";
import type { OptionValues, SkippedSite } from "../engine/api";
import { Applier } from "./applying/applier";
import { parseOptions } from "./command-arguments";
import { type CatalogEntry, fixedCommands } from "./contributions";
import { type Outcome, reportApplied, reportError } from "./messages";
import { pickRefactoring, pickTitle } from "./pick-refactoring";
import { Preview } from "./preview";
import { back, Panel } from "./prompts/panel";
import { RefactoringRun } from "./refactoring-run";
import { reveal } from "./reveal";
import { showSkippedSites } from "./skipped-sites";
import { Target } from "./target";
import type { WorkerClient } from "./worker/client";

/** What a command was called with. Without a refactoring, the user picks one. */
interface Invocation {
  readonly refactoring?: CatalogEntry;
  readonly options?: unknown;
  readonly location?: unknown;
}

/** The refactorings' commands. One runs at a time: starting another cancels the one before. */
export class Commands implements vscode.Disposable {
  private readonly preview = new Preview();
  private readonly applier: Applier;
  private readonly subscriptions: vscode.Disposable;
  private latest?: {
    readonly cancellation: vscode.CancellationTokenSource;
    readonly outcome: Promise<Outcome>;
  };
  private skipped: readonly SkippedSite[] = [];

  constructor(
    private readonly catalog: readonly CatalogEntry[],
    private readonly worker: WorkerClient,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.applier = new Applier(log);
    this.subscriptions = vscode.Disposable.from(
      this.applier,
      this.preview,
      vscode.commands.registerCommand(fixedCommands.showSkippedSites, () => showSkippedSites(this.skipped)),
      vscode.commands.registerCommand(fixedCommands.refactorToPattern, () => this.start({})),
      ...catalog.map((refactoring) =>
        vscode.commands.registerCommand(refactoring.command, (options: unknown, location: unknown) =>
          this.start({ refactoring, options, location }),
        ),
      ),
    );
  }

  dispose(): void {
    void this.cancelLatest();
    this.subscriptions.dispose();
  }

  private start(invocation: Invocation): Promise<Outcome> {
    const cancellation = new vscode.CancellationTokenSource();
    const outcome = this.run(invocation, cancellation, this.cancelLatest());
    this.latest = { cancellation, outcome };
    return outcome;
  }

  private async cancelLatest(): Promise<void> {
    this.latest?.cancellation.cancel();
    await this.latest?.outcome;
  }

  private async run(
    { refactoring, options, location }: Invocation,
    cancellation: vscode.CancellationTokenSource,
    previousEnded: Promise<void>,
  ): Promise<Outcome> {
    try {
      // The cursor is read at once, because closing an earlier preview can move the focus.
      const target = await Target.at(location).finally(() => previousEnded);
      const given = parseOptions(options);
      const [run, answers] =
        refactoring && given
          ? [this.runOf(refactoring, target, cancellation), given]
          : await this.ask(refactoring, target, cancellation);
      const plan = await run.perform(answers);
      this.skipped = plan.skipped;
      if (plan.cursor) await reveal(plan.cursor);
      return reportApplied(plan, this.log);
    } catch (error) {
      return reportError(refactoring?.title ?? pickTitle, error, this.log);
    }
  }

  private async ask(
    refactoring: CatalogEntry | undefined,
    target: Target,
    cancellation: vscode.CancellationTokenSource,
  ): Promise<[RefactoringRun, OptionValues]> {
    const panel = new Panel(cancellation);
    const pick = async (): Promise<CatalogEntry> => {
      const call = { token: cancellation.token, interrupt: true };
      return pickRefactoring(
        panel,
        this.catalog,
        await this.worker.call("obstacles", [target.request({})], call),
      );
    };
    try {
      panel.wait(refactoring?.title ?? pickTitle);
      for (;;) {
        const run = this.runOf(refactoring ?? (await pick()), target, cancellation);
        const answers = await run.askOptions(panel, refactoring === undefined);
        if (answers !== back) return [run, answers];
      }
    } finally {
      panel.dispose();
    }
  }

  private runOf(
    refactoring: CatalogEntry,
    target: Target,
    cancellation: vscode.CancellationTokenSource,
  ): RefactoringRun {
    return new RefactoringRun(refactoring, target, this.worker, this.preview, this.applier, cancellation);
  }
}
