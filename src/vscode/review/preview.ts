import * as vscode from "vscode";
import { fixedCommands, previewContexts } from "../contributions";
import { reportError } from "../messages";
import type { Planner, Proposal } from "../planner";
import { panelPage } from "./panel-tab";
import { PreviewDocuments } from "./preview-documents";
import { type Approval, Review } from "./review";

/** The commands Apply and Discard, and the one review that they answer. */
export class Preview implements vscode.Disposable {
  private readonly documents = new PreviewDocuments();
  private review?: Review;
  private readonly subscriptions = vscode.Disposable.from(
    this.documents,
    vscode.commands.registerCommand(fixedCommands.applyPreview, () => this.review?.apply()),
    vscode.commands.registerCommand(fixedCommands.discardPreview, () => this.review?.discard()),
  );

  constructor(
    private readonly extension: vscode.Uri,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Resolves to nothing if the user discards, or closes the diff or the panel. */
  async confirm(
    planner: Planner,
    first: Proposal,
    token: vscode.CancellationToken,
  ): Promise<Approval | undefined> {
    const { title } = planner.refactoring;
    const page = await panelPage(this.extension);
    if (token.isCancellationRequested) return undefined;
    const review = new Review(planner, first, this.documents, (error) => reportError(title, error, this.log));
    this.review = review;
    const whileOpen = vscode.Disposable.from(
      token.onCancellationRequested(() => review.discard()),
      statusButton(fixedCommands.applyPreview, "$(check) Apply", title, 2),
      statusButton(fixedCommands.discardPreview, "$(close) Discard", title, 1),
    );
    try {
      await vscode.commands.executeCommand("setContext", previewContexts.open, true);
      await review.open(page);
      return await review.verdict;
    } finally {
      this.review = undefined;
      whileOpen.dispose();
      await vscode.commands.executeCommand("setContext", previewContexts.open, false);
      await review.close();
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

/** Keeps the open question in sight while the user looks at other files. */
function statusButton(command: string, text: string, tooltip: string, priority: number): vscode.Disposable {
  const item = vscode.window.createStatusBarItem(command, vscode.StatusBarAlignment.Left, priority);
  item.name = "Patternsmith Preview";
  item.command = command;
  item.text = text;
  item.tooltip = tooltip;
  item.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
  item.show();
  return item;
}
