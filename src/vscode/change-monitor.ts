import * as vscode from "vscode";

const extensions = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "json", "vue", "svelte", "astro"];

/** Notices changes to anything that a plan may rest on, in buffers and on disk. */
export class ChangeMonitor implements vscode.Disposable {
  /** The file that changed last, if any has. */
  lastChanged?: vscode.Uri;
  private readonly subscriptions: vscode.Disposable;

  constructor() {
    const record = (uri: vscode.Uri): void => {
      if (uri.scheme === "file" && extensions.some((ending) => uri.path.endsWith(`.${ending}`))) {
        this.lastChanged = uri;
      }
    };
    const watcher = vscode.workspace.createFileSystemWatcher(`**/*.{${extensions.join(",")}}`);
    this.subscriptions = vscode.Disposable.from(
      watcher,
      watcher.onDidCreate(record),
      watcher.onDidChange(record),
      watcher.onDidDelete(record),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) record(document.uri);
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
