import * as vscode from "vscode";
import type { FileChange } from "../../engine/api";
import { bytesIfExists, catchUpWithDisk, openDocumentAt, sameText } from "../documents";
import { nameOf } from "../encodings";
import { inBatches } from "./batches";
import type { SavedFile } from "./saved-file";

/** Gives files their old bytes and documents their old text. Resolves to those for which that fails. */
export async function putBack(files: readonly SavedFile[]): Promise<string[]> {
  // All bytes first, so that the editor reloads the documents side by side.
  const attempt = (step: (file: SavedFile) => Promise<void>): Promise<string[][]> =>
    inBatches(files, (saved) =>
      step(saved).then(
        () => [],
        () => [saved.file.path],
      ),
    );
  return [...new Set([...(await attempt(putBytesBack)), ...(await attempt(putTextBack))].flat())];
}

/** Leaves a file that someone else made under that name. */
export async function removeCreated({ path, after }: FileChange): Promise<void> {
  const uri = vscode.Uri.file(path);
  const contents = await bytesIfExists(uri).catch(() => undefined);
  if (contents?.equals(Buffer.from(after))) await vscode.workspace.fs.delete(uri);
}

async function putBytesBack({ uri, bytes }: SavedFile): Promise<void> {
  if (!(await bytesIfExists(uri))?.equals(bytes)) await vscode.workspace.fs.writeFile(uri, bytes);
}

async function putTextBack({ uri, text, encoding, isUnsaved }: SavedFile): Promise<void> {
  const document =
    openDocumentAt(uri) ??
    (isUnsaved ? await vscode.workspace.openTextDocument(uri, { encoding: nameOf(encoding) }) : undefined);
  if (!document) return;
  await catchUpWithDisk(document);
  if (!(isUnsaved || document.isDirty) || sameText(document.getText(), text)) return;
  const edit = new vscode.WorkspaceEdit();
  edit.replace(uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error("The document cannot be edited.");
}
