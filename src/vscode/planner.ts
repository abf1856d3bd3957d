import * as vscode from "vscode";
import type { Field, Plan, ProgressListener, Request } from "../engine/api";
import { Refusal, UsageError } from "../engine/errors";
import type { Choices } from "../webview/protocol";
import { requireEditable } from "./applying/editable";
import { type RoutedPlan, route } from "./applying/routes";
import catalog from "./catalog.json";
import type { CatalogEntry } from "./contributions";
import { sameText } from "./documents";
import { EditorPaths } from "./editor-paths";
import type { Target } from "./target";
import type { CallOptions, WorkerClient } from "./worker/client";
import type { Illustration } from "./worker/protocol";

/** What comes of a set of choices: a plan that can be applied, or the reason why there is none. */
export type Proposal = Illustration & {
  readonly choices: Choices;
  readonly fields: readonly Field[];
} & (
    | { readonly routed: RoutedPlan }
    | { readonly routed?: undefined; readonly error: Error; readonly alternatives: readonly CatalogEntry[] }
  );

/** Asks the worker about one refactoring at one target. */
export class Planner {
  constructor(
    readonly refactoring: CatalogEntry,
    readonly target: Target,
    private readonly worker: WorkerClient,
    private readonly log: vscode.LogOutputChannel,
    private readonly token: vscode.CancellationToken,
  ) {}

  async plan(choices: Choices, onProgress?: ProgressListener): Promise<RoutedPlan> {
    return (await this.planned(choices, onProgress)).routed;
  }

  /** Throws only if it is cancelled. */
  async propose(choices: Choices, onProgress?: ProgressListener): Promise<Proposal> {
    let fields: readonly Field[] = [];
    try {
      onProgress?.("Reading the project");
      fields = await this.worker.call("fields", [this.refactoring.id, this.request(choices)], this.call());
      const { routed, plan, request } = await this.planned(choices, onProgress);
      await requireEditable(routed);
      return { choices, fields, routed, ...(await this.illustrate(request, plan)) };
    } catch (error) {
      if (error instanceof vscode.CancellationError || !(error instanceof Error)) throw error;
      if (!(error instanceof Refusal || error instanceof UsageError)) this.log.error(error);
      const { pictures } =
        fields.length > 0 ? await this.illustrate(this.request(choices)) : { pictures: [] };
      // A value of the user's own is mended in the form, and not by another refactoring.
      const isDefault = Object.keys(choices.options).length + choices.skip.length === 0;
      const alternatives = isDefault ? await this.alternativesAfter(error) : [];
      return { choices, fields, error, alternatives, pictures, siteCode: [] };
    }
  }

  /** Other refactorings that fit the target, where this one has refused its code. */
  async alternativesAfter(error: unknown): Promise<CatalogEntry[]> {
    if (!(error instanceof Refusal) || !error.place) return [];
    const { refactoring, worker } = this;
    const ids = await this.orElse([], () =>
      worker.call("alternatives", [refactoring.id, this.target.request({}), error.instead], this.call()),
    );
    return ids.flatMap((id) => catalog.find((entry) => entry.id === id) ?? []);
  }

  /** Starts another refactoring at the same target, which cancels this one. */
  switchTo(id: string): void {
    const entry = catalog.find((candidate) => candidate.id === id);
    if (entry) void vscode.commands.executeCommand(entry.command, undefined, this.target.location);
  }

  /** `plan` has the engine's paths, and `routed` the editor's. */
  private async planned(
    choices: Choices,
    onProgress?: ProgressListener,
  ): Promise<{ routed: RoutedPlan; plan: Plan; request: Request }> {
    const planFrom = async (texts?: Request["buffers"]): ReturnType<Planner["planned"]> => {
      const request = this.request(choices, texts);
      const plan = await this.worker.call("plan", [this.refactoring.id, request], this.call(onProgress));
      return { routed: await route(new EditorPaths().ofPlan(plan)), plan, request };
    };
    const first = await planFrom();
    // The engine has to guess a legacy encoding, where the editor may have been told: its text wins.
    const misread = [...first.routed.inEditor, ...first.routed.onDisk].filter(
      ({ text, file }) => !sameText(text, file.before),
    );
    if (misread.length === 0) return first;
    return planFrom(Object.fromEntries(misread.map(({ file, text }) => [file.path, text])));
  }

  private illustrate(request: Request, plan?: Plan): Promise<Illustration> {
    return this.orElse({ pictures: [], siteCode: [] }, () =>
      this.worker.call("illustrate", [this.refactoring.id, request, plan], this.call()),
    );
  }

  /** For what the user can do without: its failure is logged, and stops nothing. */
  private async orElse<Result>(fallback: Result, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof vscode.CancellationError) throw error;
      this.log.error(error instanceof Error ? error : String(error));
      return fallback;
    }
  }

  private request({ options, skip }: Choices, texts?: Request["buffers"]): Request {
    return { ...this.target.request(options, texts), skip };
  }

  private call(onProgress?: ProgressListener): CallOptions {
    return { token: this.token, interrupt: true, onProgress };
  }
}
