// The engine reads bytes as they are. The editor picks an encoding, and gives a document one kind of line end.
import { isUtf8 } from "node:buffer";
import * as vscode from "vscode";

const lineEnds = /\r\n|\r|\n/g;

export function sameText(left: string, right: string): boolean {
  return left === right || left.replace(lineEnds, "\n") === right.replace(lineEnds, "\n");
}

export function hasMixedLineEnds(text: string): boolean {
  return new Set(text.match(lineEnds)).size > 1;
}

/** Maps offsets in `text` to positions, which hold whatever line ends the document was given. */
export function positionsIn(text: string): (offset: number) => vscode.Position {
  const lineStarts = [0, ...Array.from(text.matchAll(lineEnds), (match) => match.index + match[0].length)];
  return (offset) => {
    const line = lineStarts.findLastIndex((start) => start <= offset);
    return new vscode.Position(line, offset - (lineStarts[line] ?? 0));
  };
}

/** Opens a file so that saving it keeps its bytes. Read as UTF-8, a Windows-1252 file loses its accents. */
export async function openWithoutLoss(uri: vscode.Uri): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument(uri);
  const mayBeMisread =
    !document.isDirty && document.encoding === "utf8" && document.getText().includes("\uFFFD");
  if (!mayBeMisread || isUtf8(await vscode.workspace.fs.readFile(uri))) return document;
  return vscode.workspace.openTextDocument(uri, { encoding: "windows1252" });
}

/** Whether the file changed on disk and the editor has yet to notice. */
export async function isBehindDisk(document: vscode.TextDocument): Promise<boolean> {
  if (document.isDirty) return false;
  const bytes = await vscode.workspace.fs.readFile(document.uri);
  return !sameText(await vscode.workspace.decode(bytes, { encoding: document.encoding }), document.getText());
}

export async function canEncode({ encoding }: vscode.TextDocument, text: string): Promise<boolean> {
  if (encoding.startsWith("utf")) return true;
  const bytes = await vscode.workspace.encode(text, { encoding });
  return (await vscode.workspace.decode(bytes, { encoding })) === text;
}

export async function statIfExists(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  try {
    return await vscode.workspace.fs.stat(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === "FileNotFound") return undefined;
    throw error;
  }
}
