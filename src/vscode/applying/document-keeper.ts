import * as vscode from "vscode";
import { nameOf } from "../encodings";
import { inBatches } from "./batches";
import type { SavedFile } from "./saved-file";

/** VS Code keeps 50 to 60 documents open for all extensions together, each for three minutes. */
export const mostKept = 30;

/**
 * Holds documents open, in their encodings. One that VS Code drops and reads anew may have other text: an edit would
 * destroy its accents, and an undo would pass it over.
 */
export class DocumentKeeper implements vscode.Disposable {
  /** Their addresses, the latest last. */
  private kept: readonly string[] = [];
  private readonly subscription = vscode.workspace.onDidCloseTextDocument(({ uri, encoding }) => {
    if (!this.kept.includes(uri.toString())) return;
    // It may have been deleted.
    vscode.workspace.openTextDocument(uri, { encoding }).then(undefined, () => undefined);
  });

  async keep(files: readonly SavedFile[]): Promise<void> {
    const closed = files.filter(({ isInUse }) => !isInUse);
    const added = [...files.filter(({ isInUse }) => isInUse), ...closed].map(({ uri }) => uri.toString());
    this.kept = [...this.kept.filter((uri) => !added.includes(uri)), ...added].slice(-mostKept);
    // Beyond that many, only a tab holds a document. They are files that stay unsaved, and would get one anyway.
    for (const file of closed.slice(0, -mostKept)) {
      await vscode.window.showTextDocument(await open(file), { preview: false, preserveFocus: true });
    }
    // The first round may push out some that were open before it.
    for (let round = 0; round < 2; round++) await inBatches(closed.slice(-mostKept), open);
  }

  dispose(): void {
    this.subscription.dispose();
  }
}

async function open({ uri, encoding, needsEncoding }: SavedFile): Promise<vscode.TextDocument> {
  return vscode.workspace.openTextDocument(uri, { encoding: needsEncoding ? nameOf(encoding) : undefined });
}
