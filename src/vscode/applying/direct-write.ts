import * as vscode from "vscode";
import { changedBytes, decode } from "../../engine/project/encoding";
import { bytesIfExists, openDocumentAt } from "../documents";
import { encodeAs } from "../encodings";
import { changedMeanwhile } from "../planned-files";
import { inBatches } from "./batches";
import type { SavedFile } from "./saved-file";

export type Side = "before" | "after";

/** A file that is written without a document. */
export interface DirectWrite extends Readonly<Record<Side, Buffer>> {
  readonly path: string;
}

export async function directWrite({ file, bytes, text, encoding }: SavedFile): Promise<DirectWrite> {
  const { path } = file;
  if (file.before === decode(bytes)) return { path, before: bytes, after: changedBytes(bytes, file) };
  if (file.before !== text) throw changedMeanwhile(path);
  return { path, before: bytes, after: await encodeAs(file.after, encoding) };
}

/** Takes the files from one side to the other. Resolves to those that were edited since, or cannot be written. */
export async function writeSide(writes: readonly DirectWrite[], side: Side): Promise<string[]> {
  const left = await inBatches(writes, async (write) =>
    (await tryWriting(write, side).catch(() => false)) ? [] : [write.path],
  );
  return left.flat();
}

async function tryWriting(write: DirectWrite, side: Side): Promise<boolean> {
  const uri = vscode.Uri.file(write.path);
  const bytes = await bytesIfExists(uri);
  if (bytes?.equals(write[side])) return true;
  if (!bytes?.equals(write[side === "after" ? "before" : "after"]) || openDocumentAt(uri)?.isDirty)
    return false;
  try {
    await vscode.workspace.fs.writeFile(uri, write[side]);
    if ((await bytesIfExists(uri))?.equals(write[side])) return true;
  } catch {
    // It may be cut short, as on a full disk.
  }
  await vscode.workspace.fs.writeFile(uri, bytes);
  return false;
}
