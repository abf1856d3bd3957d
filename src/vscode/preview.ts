import * as vscode from "vscode";
import type { Plan } from "../engine/api";
import { summarize } from "../engine/session/summary";
import { fixedCommands, previewContexts } from "./contributions";
import { PreviewDocuments } from "./preview-documents";

/** The diff of all files, with Apply and Discard. Closing its tab discards. */
export class Preview implements vscode.Disposable {
  private readonly documents = new PreviewDocuments();
  private readonly answers = new vscode.EventEmitter<boolean>();
  private readonly subscriptions = vscode.Disposable.from(
    this.documents,
    this.answers,
    vscode.commands.registerCommand(fixedCommands.applyPreview, () => this.answers.fire(true)),
    vscode.commands.registerCommand(fixedCommands.discardPreview, () => this.answers.fire(false)),
  );

  /** Resolves to whether the user wants the plan applied. */
  async confirm(title: string, plan: Plan, token: vscode.CancellationToken): Promise<boolean> {
    const label = `${title}: ${summarize(plan, "planned")}`;
    const { tabGroups } = vscode.window;
    // The API does not describe the input of this kind of tab, so it is known by its label.
    const ownTabs = (): vscode.Tab[] =>
      tabGroups.all.flatMap(({ tabs }) => tabs).filter((tab) => tab.label.startsWith(label));
    let hasOpened = false;
    const followTab = (): void => {
      const tabs = ownTabs();
      if (hasOpened && tabs.length === 0) this.answers.fire(false);
      hasOpened ||= tabs.length > 0;
      void setContext(
        previewContexts.active,
        tabs.some((tab) => tab.isActive && tab.group.isActive),
      );
    };

    const whileOpen = [
      tabGroups.onDidChangeTabs(followTab),
      tabGroups.onDidChangeTabGroups(followTab),
      token.onCancellationRequested(() => this.answers.fire(false)),
      statusButton(fixedCommands.applyPreview, "$(check) Apply", label, 2),
      statusButton(fixedCommands.discardPreview, "$(close) Discard", label, 1),
    ];
    const answer = new Promise<boolean>((resolve) => whileOpen.push(this.answers.event(resolve)));
    try {
      await setContext(previewContexts.open, true);
      await vscode.commands.executeCommand("vscode.changes", label, this.documents.serve(plan));
      // Otherwise the next file that the user looks at would take the tab's place, and so discard.
      await vscode.commands.executeCommand("workbench.action.keepEditor");
      return await answer;
    } finally {
      vscode.Disposable.from(...whileOpen).dispose();
      await Promise.all(Object.values(previewContexts).map((key) => setContext(key, false)));
      await tabGroups.close(ownTabs());
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

function setContext(key: string, value: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand("setContext", key, value);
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
