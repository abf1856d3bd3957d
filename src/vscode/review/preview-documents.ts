import * as vscode from "vscode";
import type { Plan } from "../../engine/api";

const scheme = "patternsmith-preview";

/** One row of `vscode.changes`: the file, its text before, and its text after. */
type DiffRow = [file: vscode.Uri, before: vscode.Uri | undefined, after: vscode.Uri];

/** Serves the two sides of the previewed plan as read-only documents, which follow the plan as it changes. */
export class PreviewDocuments implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(scheme, this);
  private readonly texts = new Map<string, string>();
  private generation = 0;

  /** The editor caches a document by its address, so each preview has addresses of its own. */
  startOver(): void {
    this.texts.clear();
    this.generation++;
  }

  serve(plan: Plan): DiffRow[] {
    return plan.files.map(({ path, before, after }) => {
      const file = vscode.Uri.file(path);
      const left = before === undefined ? undefined : this.put(file, "before", before);
      return [file, left, this.put(file, "after", after)];
    });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? "";
  }

  isServed({ scheme: other }: vscode.Uri): boolean {
    return other === scheme;
  }

  dispose(): void {
    this.registration.dispose();
    this.changes.dispose();
  }

  private put(file: vscode.Uri, side: "before" | "after", text: string): vscode.Uri {
    const path = `/${vscode.workspace.asRelativePath(file).replace(/^\/+/, "")}`;
    const uri = vscode.Uri.from({ scheme, path, query: `${this.generation} ${side} ${file.path}` });
    const old = this.texts.get(uri.toString());
    this.texts.set(uri.toString(), text);
    if (old !== undefined && old !== text) this.changes.fire(uri);
    return uri;
  }
}
