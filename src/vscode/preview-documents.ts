import * as vscode from "vscode";
import type { Plan } from "../engine/api";

const scheme = "patternsmith-preview";

/** One row of `vscode.changes`: the file, its text before, and its text after. */
type DiffRow = [vscode.Uri, vscode.Uri | undefined, vscode.Uri];

/** Serves the two sides of the previewed plan as read-only documents. */
export class PreviewDocuments implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(scheme, this);
  private readonly texts = new Map<string, string>();
  private served = 0;

  serve(plan: Plan): DiffRow[] {
    this.texts.clear();
    return plan.files.map(({ path, before, after }) => {
      const file = vscode.Uri.file(path);
      return [file, before === undefined ? undefined : this.add(file, before), this.add(file, after)];
    });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.query) ?? "";
  }

  dispose(): void {
    this.registration.dispose();
  }

  private add(file: vscode.Uri, text: string): vscode.Uri {
    // The editor caches a document by its address, so no address is used twice.
    const query = String(++this.served);
    this.texts.set(query, text);
    return vscode.Uri.from({
      scheme,
      path: `/${vscode.workspace.asRelativePath(file).replace(/^\/+/, "")}`,
      query,
    });
  }
}
