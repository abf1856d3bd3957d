import * as vscode from "vscode";
import type { Place } from "../engine/api";

/** Opens the file with the cursor on `place`. */
export async function reveal(place: Place, options: vscode.TextDocumentShowOptions = {}): Promise<void> {
  await vscode.window.showTextDocument(vscode.Uri.file(place.path), {
    preview: false,
    ...options,
    selection: selectionAt(place),
  });
}

export function selectionAt({ line, column }: Place): vscode.Range {
  return new vscode.Range(line - 1, column - 1, line - 1, column - 1);
}
