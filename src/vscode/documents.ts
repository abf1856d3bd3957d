// The engine reads bytes as they are. The editor picks an encoding, and gives a document one kind of line end.
import { isUtf8 } from "node:buffer";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

const lineEnds = /\r\n|\r|\n/g;
/** How long the editor's file watcher gets to reload a document. */
const reloadMilliseconds = 3000;

export function sameText(left: string, right: string): boolean {
  return left === right || left.replace(lineEnds, "\n") === right.replace(lineEnds, "\n");
}

/** Maps offsets in `text` to positions, which hold whatever line ends the document was given. */
export function positionsIn(text: string): (offset: number) => vscode.Position {
  const lineStarts = [0];
  // `test` makes no match objects, and this runs for all of a plan's files without a pause.
  for (const search = new RegExp(lineEnds); search.test(text);) lineStarts.push(search.lastIndex);
  return (offset) => {
    const line = lineStarts.findLastIndex((start) => start <= offset);
    return new vscode.Position(line, offset - (lineStarts[line] ?? 0));
  };
}

/** Opens a file so that saving it keeps its bytes. Read as UTF-8, a Windows-1252 file loses its accents. */
export async function openWithoutLoss(uri: vscode.Uri): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument(uri);
  if (document.isDirty || document.encoding !== "utf8" || !document.getText().includes("\uFFFD"))
    return document;
  const bytes = await vscode.workspace.fs.readFile(uri);
  if (isUtf8(bytes)) return document;
  // Windows-1252 has five unassigned bytes, which other legacy encodings use. ISO 8859-1 has none.
  const encoding = (await survivesSaving(bytes, "windows1252")) ? "windows1252" : "iso88591";
  return vscode.workspace.openTextDocument(uri, { encoding });
}

/** Whether reading `bytes` in this encoding and writing them again gives them back, a new BOM aside. */
export async function survivesSaving(bytes: Uint8Array, encoding: string): Promise<boolean> {
  if (encoding.startsWith("utf8")) return isUtf8(bytes);
  const saved = await vscode.workspace.encode(await vscode.workspace.decode(bytes, { encoding }), {
    encoding,
  });
  return Buffer.compare(saved.subarray(encoding.startsWith("utf") ? -bytes.length : 0), bytes) === 0;
}

export async function canEncode({ encoding }: vscode.TextDocument, text: string): Promise<boolean> {
  if (encoding.startsWith("utf")) return true;
  const bytes = await vscode.workspace.encode(text, { encoding });
  return (await vscode.workspace.decode(bytes, { encoding })) === text;
}

/** Whether the file changed on disk and the editor has yet to notice. */
export async function isBehindDisk(document: vscode.TextDocument): Promise<boolean> {
  if (document.isDirty || !(await statIfExists(document.uri))) return false;
  const bytes = await vscode.workspace.fs.readFile(document.uri);
  return !sameText(await vscode.workspace.decode(bytes, { encoding: document.encoding }), document.getText());
}

/** Waits for the editor to reload a file that changed on disk. There is no way to make it. */
export async function catchUpWithDisk(document: vscode.TextDocument): Promise<void> {
  const deadline = Date.now() + reloadMilliseconds;
  while ((await isBehindDisk(document)) && Date.now() < deadline) await setTimeout(50);
}

export async function statIfExists(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  try {
    return await vscode.workspace.fs.stat(uri);
  } catch (error) {
    const absent = ["FileNotFound", "FileNotADirectory"];
    if (error instanceof vscode.FileSystemError && absent.includes(error.code)) return undefined;
    throw error;
  }
}
