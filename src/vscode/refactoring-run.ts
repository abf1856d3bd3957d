import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import type { OptionValues, Plan } from "../engine/api";
import { applyPlan, changedMeanwhile, editedFiles } from "./apply";
import { ChangeMonitor } from "./change-monitor";
import type { CatalogEntry } from "./contributions";
import { openWithoutLoss, sameText } from "./documents";
import { enginePath } from "./paths";
import type { Preview } from "./preview";
import { withProgress } from "./progress";
import { askOptions } from "./prompts/wizard";
import type { Target } from "./target";
import type { CallOptions, WorkerClient } from "./worker/client";

/** One use of a refactoring: options, plan, preview, apply. */
export class RefactoringRun {
  constructor(
    private readonly refactoring: CatalogEntry,
    private readonly target: Target,
    private readonly worker: WorkerClient,
    private readonly preview: Preview,
    private readonly cancellation: vscode.CancellationTokenSource,
  ) {}

  /** Resolves to the plan once it is applied. Throws a CancellationError if the user backs out. */
  async perform(given: OptionValues | undefined): Promise<Plan> {
    const options = given ?? (await this.askOptions());
    const monitor = new ChangeMonitor();
    try {
      const plan = await this.plan(options);
      if (!(await this.confirm(plan))) throw new vscode.CancellationError();
      // Even a file that the plan does not touch may have gained a site, so the plan has to come out the same.
      const changed = monitor.lastChanged;
      if (changed && !isDeepStrictEqual((await this.plan(options)).files, plan.files)) {
        throw changedMeanwhile(enginePath(changed));
      }
      await applyPlan(plan);
      return plan;
    } finally {
      monitor.dispose();
    }
  }

  private askOptions(): Promise<OptionValues> {
    const { refactoring, target, worker, cancellation } = this;
    return askOptions(refactoring.title, cancellation, {
      next: (answers, asked) =>
        this.withProgress((call) =>
          worker.call("nextPrompt", [refactoring.id, target.request(answers), asked], call),
        ),
      validate: (answers, option, token) =>
        worker.call("validate", [refactoring.id, target.request(answers), option], { token }),
    });
  }

  private plan(options: OptionValues): Promise<Plan> {
    const { refactoring, target, worker } = this;
    return this.withProgress(async (call) => {
      const plan = await worker.call("plan", [refactoring.id, target.request(options)], call);
      const misread = await documentsThatDiffer(plan);
      if (misread.length === 0) return plan;
      return worker.call("plan", [refactoring.id, target.request(options, misread)], call);
    });
  }

  private async confirm(plan: Plan): Promise<boolean> {
    const { token } = this.cancellation;
    if (token.isCancellationRequested) return false;
    const settings = vscode.workspace.getConfiguration("patternsmith", this.target.document);
    return !settings.get("preview", true) || this.preview.confirm(this.refactoring.title, plan, token);
  }

  private withProgress<Result>(work: (call: CallOptions) => Promise<Result>): Promise<Result> {
    const { token } = this.cancellation;
    return withProgress(this.refactoring.title, this.cancellation, (onProgress) =>
      work({ token, interrupt: true, onProgress }),
    );
  }
}

/** The engine has to guess a legacy encoding, where the editor may have been told: its text wins. */
async function documentsThatDiffer(plan: Plan): Promise<vscode.TextDocument[]> {
  const differing = await Promise.all(
    editedFiles(plan).map(async ({ path, before }) => {
      const document = await openWithoutLoss(vscode.Uri.file(path));
      return sameText(document.getText(), before) ? [] : [document];
    }),
  );
  return differing.flat();
}
