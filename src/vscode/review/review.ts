import { isDeepStrictEqual } from "node:util";
import type { Plan } from "../../engine/api";
import type { Choices, FromPanel, View } from "../../webview/protocol";
import { EditorPaths } from "../editor-paths";
import type { Planner, Proposal } from "../planner";
import { DiffTab } from "./diff-tab";
import { PanelTab } from "./panel-tab";
import type { PreviewDocuments } from "./preview-documents";
import { viewOf } from "./view";

/** The plan that the user wants applied, with the choices that gave it. */
export interface Approval {
  readonly choices: Choices;
  readonly plan: Plan;
}

const typingPauseMilliseconds = 350;
/** A new diff tab takes the focus for a moment, so it waits until no key has been pressed for this long. */
const quietMilliseconds = 1000;

/** The diff and the panel of one refactoring, which follow the user's choices until Apply or Discard. */
export class Review {
  readonly verdict: Promise<Approval | undefined>;
  private decide: (approval: Approval | undefined) => void = () => undefined;
  private readonly diff: DiffTab;
  private panel?: PanelTab;
  private view: View;
  private choices: Choices;
  private edited?: string;
  private wantsApply = false;
  private isPlanning = false;
  private isClosed = false;
  private planTimer?: NodeJS.Timeout;
  private diffTimer?: NodeJS.Timeout;

  constructor(
    private readonly planner: Planner,
    private proposal: Proposal,
    documents: PreviewDocuments,
    private readonly onError: (error: unknown) => void,
  ) {
    const { title } = planner.refactoring;
    this.verdict = new Promise((resolve) => (this.decide = resolve));
    this.choices = proposal.choices;
    this.view = viewOf(title, proposal);
    this.diff = new DiffTab(title, documents, () => this.discard());
  }

  async open(page: string): Promise<void> {
    if (this.proposal.routed) this.diff.update(this.proposal.routed.plan);
    await this.diff.open();
    this.panel = new PanelTab(page, this.choices, (message) => this.receive(message));
    this.panel.show(this.view);
  }

  /** Choices that are not planned yet are planned first, and applied if they work. */
  apply(): void {
    const { choices, routed } = this.proposal;
    this.wantsApply = choices !== this.choices;
    if (this.wantsApply) this.plan().catch(this.onError);
    else if (routed) this.decide({ choices, plan: routed.plan });
  }

  discard(): void {
    this.decide(undefined);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.planTimer);
    clearTimeout(this.diffTimer);
    await this.diff.focusGroup();
    this.panel?.dispose();
    await this.diff.close();
  }

  private receive(message: FromPanel): void {
    switch (message.type) {
      case "apply":
        return this.apply();
      case "discard":
        return this.discard();
      case "keyPressed":
        return this.reopenDiffWhenQuiet();
      case "choose":
        return this.choose(message.choices, message.isTyping);
      case "reveal":
        return void this.diff.reveal(new EditorPaths().ofPlace(message.link)).catch(this.onError);
      case "switch":
        return this.planner.switchTo(message.refactoring);
    }
  }

  private choose(choices: Choices, isTyping: boolean): void {
    const [was, is] = [this.choices.options, choices.options];
    this.edited = Object.keys({ ...was, ...is }).find((name) => !isDeepStrictEqual(was[name], is[name]));
    this.choices = choices;
    this.wantsApply = false;
    this.panel?.showBusy();
    clearTimeout(this.planTimer);
    this.planTimer = setTimeout(
      () => this.plan().catch(this.onError),
      isTyping ? typingPauseMilliseconds : 0,
    );
  }

  /** Plans until it has caught up with the user. Plans that were overtaken are not shown. */
  private async plan(): Promise<void> {
    if (this.isPlanning) return;
    this.isPlanning = true;
    try {
      while (this.proposal.choices !== this.choices && !this.isClosed)
        this.proposal = await this.planner.propose(this.choices);
    } finally {
      this.isPlanning = false;
    }
    if (this.isClosed) return;
    this.view = viewOf(this.view.title, this.proposal, this.view, this.edited);
    this.panel?.show(this.view);
    if (this.proposal.routed) this.diff.update(this.proposal.routed.plan);
    if (this.wantsApply) this.apply();
    if (!this.diffTimer) await this.reopenDiff();
  }

  private reopenDiffWhenQuiet(): void {
    clearTimeout(this.diffTimer);
    this.diffTimer = setTimeout(() => {
      this.diffTimer = undefined;
      this.reopenDiff().catch(this.onError);
    }, quietMilliseconds);
  }

  private async reopenDiff(): Promise<void> {
    if (!this.diff.isOutdated || this.isClosed) return;
    const hadFocus = this.panel?.isActive;
    await this.diff.open();
    if (hadFocus && !this.isClosed) this.panel?.focus();
  }
}
