import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import type { FileChange, OptionValue, OptionValues, Plan, Request } from "../engine/api";
import type { Applier } from "./applying/applier";
import { requireEditable } from "./applying/editable";
import { type RoutedPlan, route } from "./applying/routes";
import { saveEffects } from "./applying/save-effects";
import type { CatalogEntry } from "./contributions";
import { sameText } from "./documents";
import { EditorPaths } from "./editor-paths";
import { warnOfSaveEffects } from "./messages";
import { changedMeanwhile } from "./planned-files";
import type { Preview } from "./preview";
import { whileBusy, withProgress } from "./progress";
import { type Answer, back, type Panel } from "./prompts/panel";
import { askOptions, type PromptSource } from "./prompts/wizard";
import type { Target } from "./target";
import type { CallOptions, WorkerClient } from "./worker/client";

/** One use of a refactoring: options, plan, preview, apply. */
export class RefactoringRun {
  /** Made while the user reads the first question. At the least it leaves the compiler warm. */
  private planWithDefaults?: Promise<RoutedPlan | undefined>;

  constructor(
    private readonly refactoring: CatalogEntry,
    private readonly target: Target,
    private readonly worker: WorkerClient,
    private readonly preview: Preview,
    private readonly applier: Applier,
    private readonly cancellation: vscode.CancellationTokenSource,
  ) {}

  /** Resolves to no options at all if the user took every suggestion. */
  async askOptions(panel: Panel, canLeave: boolean): Promise<Answer<OptionValues>> {
    const { refactoring, target, worker } = this;
    const call = { token: this.cancellation.token, interrupt: true };
    const suggestions: Record<string, OptionValue | undefined> = {};
    const source: PromptSource = {
      next: async (answers, asked) => {
        const prompt = await worker.call(
          "nextPrompt",
          [refactoring.id, target.request(answers), asked],
          call,
        );
        if (!prompt) return undefined;
        suggestions[prompt.option] = prompt.suggested;
        this.planWithDefaults ??= this.plan({}, call).catch(() => undefined);
        return prompt;
      },
      validate: (answers, option, token) =>
        worker.call("validate", [refactoring.id, target.request(answers), option], { token }),
    };
    const answers = await askOptions(panel, refactoring.title, source, canLeave);
    return answers !== back && isDeepStrictEqual(answers, suggestions) ? {} : answers;
  }

  /** Resolves to the plan once it is applied. Throws a CancellationError if the user backs out. */
  async perform(options: OptionValues): Promise<Plan> {
    const settings = vscode.workspace.getConfiguration("patternsmith", this.target.document);
    const previewed = settings.get("preview", true) ? await this.confirm(options) : undefined;
    // Planning again finds what no watcher need report, such as a new site in a file that the plan left alone.
    const routed = await this.withProgress((call) => this.plan(options, call));
    const { plan } = routed;
    const changed = previewed && firstDifference(previewed, plan);
    if (changed) throw changedMeanwhile(changed.path);
    await requireEditable(routed);
    if (this.cancellation.token.isCancellationRequested) throw new vscode.CancellationError();
    await whileBusy(this.refactoring.title, "Changing the files", this.applier.apply(routed));
    return { ...plan, notes: [...plan.notes, ...(previewed ? [] : saveEffects(routed.inEditor))] };
  }

  private async confirm(options: OptionValues): Promise<Plan> {
    const ready = Object.keys(options).length === 0 ? this.planWithDefaults : undefined;
    const routed = await this.withProgress(async (call) => (await ready) ?? this.plan(options, call));
    const { plan } = routed;
    await requireEditable(routed);
    warnOfSaveEffects(saveEffects(routed.inEditor));
    const { token } = this.cancellation;
    if (token.isCancellationRequested || !(await this.preview.confirm(this.refactoring.title, plan, token))) {
      throw new vscode.CancellationError();
    }
    return plan;
  }

  private async plan(options: OptionValues, call: CallOptions): Promise<RoutedPlan> {
    const { refactoring, target, worker } = this;
    const planFrom = async (texts?: Request["buffers"]): Promise<RoutedPlan> => {
      const plan = await worker.call("plan", [refactoring.id, target.request(options, texts)], call);
      return route(new EditorPaths().ofPlan(plan));
    };
    const routed = await planFrom();
    // The engine has to guess a legacy encoding, where the editor may have been told: its text wins.
    const misread = [...routed.inEditor, ...routed.onDisk].filter(
      ({ text, file }) => !sameText(text, file.before),
    );
    if (misread.length === 0) return routed;
    return planFrom(Object.fromEntries(misread.map(({ file, text }) => [file.path, text])));
  }

  private withProgress<Result>(work: (call: CallOptions) => Promise<Result>): Promise<Result> {
    const { token } = this.cancellation;
    return withProgress(this.refactoring.title, this.cancellation, (onProgress) =>
      work({ token, interrupt: true, onProgress }),
    );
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
