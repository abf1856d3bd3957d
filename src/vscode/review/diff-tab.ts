import { basename } from "node:path";
import * as vscode from "vscode";
import type { Plan } from "../../engine/api";
import type { Link } from "../../engine/pictures";
import { previewContexts } from "../contributions";
import { reveal, selectionAt } from "../reveal";
import type { PreviewDocuments } from "./preview-documents";

const ordinals = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth"];

/** The diff of all the files of a plan, in one tab. */
export class DiffTab {
  /** The group that the user worked in. */
  private readonly home = vscode.window.tabGroups.activeTabGroup;
  private readonly label: string;
  private readonly subscriptions: vscode.Disposable;
  private rows: ReturnType<PreviewDocuments["serve"]> = [];
  /** The documents that the open tab lists. */
  private listed?: string;
  private hasOpened = false;
  private opening: Promise<void> = Promise.resolve();

  constructor(
    title: string,
    private readonly documents: PreviewDocuments,
    onClose: () => void,
  ) {
    // VS Code adds the number of files.
    this.label = `${title}: Changes`;
    documents.startOver();
    const follow = (): void => {
      const tabs = this.tabs();
      if (this.hasOpened && tabs.length === 0) onClose();
      this.hasOpened ||= tabs.length > 0;
      const isActive = tabs.some((tab) => tab.isActive && tab.group.isActive);
      void vscode.commands.executeCommand("setContext", previewContexts.active, isActive);
    };
    const { tabGroups } = vscode.window;
    this.subscriptions = vscode.Disposable.from(
      tabGroups.onDidChangeTabs(follow),
      tabGroups.onDidChangeTabGroups(follow),
    );
  }

  /** Updates the texts of the files that the tab lists. */
  update(plan: Plan): void {
    this.rows = this.documents.serve(plan);
  }

  /** Whether the plan has other files than the tab lists, which only a new tab can show. */
  get isOutdated(): boolean {
    return this.rows.length > 0 && this.listed !== this.rows.join();
  }

  /** Takes the focus: `vscode.changes` opens in the active group, and has no option to leave it. */
  open(): Promise<void> {
    return (this.opening = this.opening.then(async () => {
      if (!this.isOutdated) return;
      this.listed = this.rows.join();
      await this.focusGroup();
      await vscode.commands.executeCommand("vscode.changes", this.label, this.rows);
      // Otherwise the next file that the user looks at would take the tab's place, and so discard.
      await vscode.commands.executeCommand("workbench.action.keepEditor");
      const tabs = this.tabs();
      const current = tabs.find(({ isActive }) => isActive) ?? tabs.at(-1);
      await vscode.window.tabGroups.close(
        tabs.filter((tab) => tab !== current),
        true,
      );
    }));
  }

  /** Shows planned code in the diff of its file, and other code in the file itself. */
  async reveal(link: Link): Promise<void> {
    const options = { viewColumn: this.column, preview: true };
    const address = vscode.Uri.file(link.path).toString();
    const [, before, after] =
      (link.isPlanned && this.rows.find(([file]) => file.toString() === address)) || [];
    if (!after) return reveal(link, options);
    const shown = { ...options, selection: selectionAt(link) };
    if (!before) return void (await vscode.window.showTextDocument(after, shown));
    await vscode.commands.executeCommand(
      "vscode.diff",
      before,
      after,
      `${basename(link.path)} (planned)`,
      shown,
    );
  }

  /** Also closes the planned files that the user looked at. */
  async close(): Promise<void> {
    await Promise.allSettled([this.opening]);
    this.subscriptions.dispose();
    await vscode.commands.executeCommand("setContext", previewContexts.active, false);
    const isPlanned = ({ input }: vscode.Tab): boolean =>
      (input instanceof vscode.TabInputText && this.documents.isServed(input.uri)) ||
      (input instanceof vscode.TabInputTextDiff && this.documents.isServed(input.modified));
    await vscode.window.tabGroups.close([...this.tabs(), ...allTabs().filter(isPlanned)]);
  }

  async focusGroup(): Promise<void> {
    const ordinal = ordinals[this.column - 1];
    if (ordinal && vscode.window.tabGroups.activeTabGroup.viewColumn !== this.column)
      await vscode.commands.executeCommand(`workbench.action.focus${ordinal}EditorGroup`);
  }

  private get column(): vscode.ViewColumn {
    return Math.min((this.tabs()[0]?.group ?? this.home).viewColumn, vscode.window.tabGroups.all.length);
  }

  /** The API does not describe the input of this kind of tab, so it is known by its label. */
  private tabs(): vscode.Tab[] {
    return allTabs().filter((tab) => tab.label.startsWith(this.label));
  }
}

function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
}
