// The engine reads bytes as they are. The editor picks an encoding, and gives a document one kind of line end.
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { decodeAs, keepingEncoding, nameOf } from "./encodings";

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

export function openDocumentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

/** Opens a file so that saving it keeps its bytes. Read as UTF-8, a Windows-1252 file loses its accents. */
export async function openWithoutLoss(uri: vscode.Uri): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument(uri);
  const bytes = !document.isDirty && document.getText().includes("\uFFFD") && (await bytesIfExists(uri));
  const encoding = bytes && (await keepingEncoding(bytes, { encoding: document.encoding }));
  return encoding ? vscode.workspace.openTextDocument(uri, { encoding: nameOf(encoding) }) : document;
}

/** Whether the file changed on disk and the editor has yet to notice. */
export async function isBehindDisk(document: vscode.TextDocument): Promise<boolean> {
  const bytes = !document.isDirty && (await bytesIfExists(document.uri));
  if (!bytes || document.isClosed) return false;
  return !sameText((await decodeAs(bytes, { encoding: document.encoding })) ?? "", document.getText());
}

/** Waits for the editor to reload a file that changed on disk. There is no way to make it. */
export async function catchUpWithDisk(document: vscode.TextDocument): Promise<void> {
  const deadline = Date.now() + reloadMilliseconds;
  while ((await isBehindDisk(document)) && Date.now() < deadline) await setTimeout(50);
}

export function bytesIfExists(uri: vscode.Uri): Promise<Buffer | undefined> {
  return unlessAbsent(vscode.workspace.fs.readFile(uri).then((bytes) => Buffer.from(bytes)));
}

export function statIfExists(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  return unlessAbsent(vscode.workspace.fs.stat(uri));
}

async function unlessAbsent<Result>(answer: Thenable<Result>): Promise<Result | undefined> {
  try {
    return await answer;
  } catch (error) {
    const absent = ["FileNotFound", "FileNotADirectory"];
    if (error instanceof vscode.FileSystemError && absent.includes(error.code)) return undefined;
    throw error;
  }
}
