import * as vscode from "vscode";
import type { Place } from "../engine/api";

/** Opens the file with the cursor on `place`. */
export async function reveal(place: Place, options: vscode.TextDocumentShowOptions = {}): Promise<void> {
  const position = new vscode.Position(place.line - 1, place.column - 1);
  const selection = new vscode.Range(position, position);
  await vscode.window.showTextDocument(vscode.Uri.file(place.path), {
    preview: false,
    ...options,
    selection,
  });
}
