import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import * as vscode from "vscode";
import type { FileChange, Plan } from "../engine/api";
import { Refusal } from "../engine/errors";
import { inBatches } from "./batches";
import { canEncode, isBehindDisk, openWithoutLoss, statIfExists, survivesSaving } from "./documents";
import { displayPath } from "./paths";

export type EditedFile = FileChange & { readonly before: string };

export interface OpenFile {
  readonly file: EditedFile;
  readonly document: vscode.TextDocument;
}

export function editedFiles(plan: Plan): EditedFile[] {
  return plan.files.filter((file): file is EditedFile => file.before !== undefined);
}

export function createdFiles(plan: Plan): FileChange[] {
  return plan.files.filter((file) => file.before === undefined);
}

export function changedMeanwhile(path: string): Refusal {
  return new Refusal(`${displayPath(path)} changed while the refactoring was being prepared. Run it again.`);
}

/** Opens the files that the plan edits. Refuses unless the editor can make all of the change, and save it. */
export async function openForEditing(plan: Plan): Promise<OpenFile[]> {
  await Promise.all(createdFiles(plan).map(assertAbsent));
  return inBatches(editedFiles(plan), open);
}

async function assertAbsent({ path }: FileChange): Promise<void> {
  if (await statIfExists(vscode.Uri.file(path))) throw new Refusal(`${displayPath(path)} already exists.`);
}

async function open(file: EditedFile): Promise<OpenFile> {
  const uri = vscode.Uri.file(file.path);
  const refusal = (cause: string): Refusal => new Refusal(`${displayPath(file.path)} ${cause}`);
  if (!(await statIfExists(uri))) throw changedMeanwhile(file.path);
  if (!(await isWritable(uri))) throw refusal("is read-only, so nothing was changed.");
  const document = await openWithoutLoss(uri);
  const { encoding } = document;
  if (await isBehindDisk(document)) {
    throw refusal('changed on disk, and the editor still has the old text. Run "File: Revert File" on it.');
  }
  if (!(await survivesSaving(await vscode.workspace.fs.readFile(uri), encoding))) {
    throw refusal(`has bytes that saving it as ${encoding} would destroy. Reopen it with its own encoding.`);
  }
  if (!(await canEncode(document, file.edits.map(({ text }) => text).join("")))) {
    throw refusal(`is saved as ${encoding}, which cannot hold the new code. Save it as UTF-8.`);
  }
  return { file, document };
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
