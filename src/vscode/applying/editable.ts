import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import * as vscode from "vscode";
import type { FileChange } from "../../engine/api";
import { Refusal } from "../../engine/errors";
import { isBehindDisk, openDocumentAt, sameText, statIfExists } from "../documents";
import { canEncode, nameOf } from "../encodings";
import { displayPath } from "../paths";
import { changedMeanwhile, createdFiles } from "../planned-files";
import { inBatches } from "./batches";
import type { RoutedPlan } from "./routes";
import type { SavedFile } from "./saved-file";

/** Refuses unless all of the change can be made and saved. */
export async function requireEditable({ plan, inEditor, onDisk }: RoutedPlan): Promise<void> {
  await Promise.all(createdFiles(plan).map(requireAbsent));
  await inBatches(inEditor, requireSoundDocument);
  await inBatches([...inEditor, ...onDisk], requireWritable);
}

function refusal({ path }: FileChange, cause: string): Refusal {
  return new Refusal(`${displayPath(path)} ${cause}`);
}

async function requireAbsent(file: FileChange): Promise<void> {
  if (await statIfExists(vscode.Uri.file(file.path))) throw refusal(file, "already exists.");
}

async function requireSoundDocument({ file, uri, encoding, survivesSaving }: SavedFile): Promise<void> {
  const document = openDocumentAt(uri);
  if (document && (await isBehindDisk(document))) {
    throw refusal(
      file,
      'changed on disk, and the editor still has the old text. Run "File: Revert File" on it.',
    );
  }
  if (!survivesSaving) {
    throw refusal(
      file,
      `has bytes that saving it as ${nameOf(encoding)} would destroy. Reopen it with its own encoding.`,
    );
  }
}

async function requireWritable({ file, uri, text, encoding, survivesSaving }: SavedFile): Promise<void> {
  if (!sameText(text, file.before) || !(await statIfExists(uri))) throw changedMeanwhile(file.path);
  if (!(await isWritable(uri))) throw refusal(file, "is read-only, so nothing was changed.");
  if (survivesSaving && !(await canEncode(file.edits.map((edit) => edit.text).join(""), encoding))) {
    throw refusal(file, `is saved as ${nameOf(encoding)}, which cannot hold the new code. Save it as UTF-8.`);
  }
}

async function isWritable({ fsPath }: vscode.Uri): Promise<boolean> {
  try {
    await access(fsPath, constants.W_OK);
    // Root, as in many containers, may write anything; the file's mode still says what its owner wants.
    return ((await stat(fsPath)).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}
