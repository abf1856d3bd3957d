import * as vscode from "vscode";
import type { OptionValues, SkippedSite } from "../engine/api";
import { Applier } from "./applying/applier";
import { parseOptions } from "./command-arguments";
import { type CatalogEntry, fixedCommands } from "./contributions";
import { type Outcome, reportApplied, reportError } from "./messages";
import { pickRefactoring, pickTitle } from "./pick-refactoring";
import { Planner } from "./planner";
import { back, Panel } from "./prompts/panel";
import { askOptions, type PromptSource } from "./prompts/wizard";
import { RefactoringRun } from "./refactoring-run";
import { reveal } from "./reveal";
import { Preview } from "./review/preview";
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
  private readonly preview: Preview;
  private readonly applier: Applier;
  private readonly subscriptions: vscode.Disposable;
  private latest?: {
    readonly cancellation: vscode.CancellationTokenSource;
    readonly outcome: Promise<Outcome>;
  };
  private skipped: readonly SkippedSite[] = [];

  constructor(
    extension: vscode.Uri,
    private readonly catalog: readonly CatalogEntry[],
    private readonly worker: WorkerClient,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.preview = new Preview(extension, log);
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
    let run: RefactoringRun | undefined;
    try {
      // The cursor is read at once, because closing an earlier preview can move the focus.
      const target = await Target.at(location).finally(() => previousEnded);
      const given = parseOptions(options);
      const [chosen, answers] =
        refactoring && (given || target.isPreviewed)
          ? [refactoring, given]
          : await this.ask(refactoring, target, cancellation);
      const planner = new Planner(chosen, target, this.worker, this.log, cancellation.token);
      run = new RefactoringRun(planner, this.preview, this.applier, cancellation);
      const plan = await run.perform(answers);
      this.skipped = plan.skipped;
      if (plan.cursor) await reveal(plan.cursor);
      return reportApplied(plan, this.log);
    } catch (error) {
      const offers = run?.alternatives.map(({ id, title }) => ({
        title,
        run: () => run?.planner.switchTo(id),
      }));
      return reportError(
        (run?.planner.refactoring ?? refactoring)?.title ?? pickTitle,
        error,
        this.log,
        offers,
      );
    }
  }

  /** Asks for the refactoring unless it is known, and for its options unless there will be a panel with a form. */
  private async ask(
    refactoring: CatalogEntry | undefined,
    target: Target,
    cancellation: vscode.CancellationTokenSource,
  ): Promise<[CatalogEntry, OptionValues | undefined]> {
    const { worker } = this;
    const panel = new Panel(cancellation);
    const call = { token: cancellation.token, interrupt: true };
    const pick = async (): Promise<CatalogEntry> =>
      pickRefactoring(panel, this.catalog, await worker.call("obstacles", [target.request({})], call));
    try {
      panel.wait(refactoring?.title ?? pickTitle);
      for (;;) {
        const chosen = refactoring ?? (await pick());
        if (target.isPreviewed) return [chosen, undefined];
        const source: PromptSource = {
          next: (answers, asked) =>
            worker.call("nextPrompt", [chosen.id, target.request(answers), asked], call),
          validate: (answers, option, token) =>
            worker.call("validate", [chosen.id, target.request(answers), option], { token }),
        };
        const answers = await askOptions(panel, chosen.title, source, refactoring === undefined);
        if (answers !== back) return [chosen, answers];
      }
    } finally {
      panel.dispose();
    }
  }
}
