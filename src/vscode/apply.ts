import { constants } from "node:fs";
import { access } from "node:fs/promises";
import * as vscode from "vscode";
import type { FileChange, Plan } from "../engine/api";
import { Refusal } from "../engine/errors";
import { canEncode, isBehindDisk, openWithoutLoss, positionsIn, sameText, statIfExists } from "./documents";
import { displayPath } from "./paths";

type EditedFile = FileChange & { readonly before: string };

export function editedFiles(plan: Plan): EditedFile[] {
  return plan.files.filter((file): file is EditedFile => file.before !== undefined);
}

export function changedMeanwhile(path: string): Refusal {
  return new Refusal(`${displayPath(path)} changed while the refactoring was being prepared. Run it again.`);
}

/** Applies all of the plan as one undo step, or refuses and changes nothing. */
export async function applyPlan(plan: Plan): Promise<void> {
  const created = plan.files.filter((file) => file.before === undefined);
  await Promise.all(created.map(assertAbsent));
  const opened = await Promise.all(
    editedFiles(plan).map(async (file) => ({ file, document: await openForEditing(file) })),
  );

  // Nothing is awaited from here to `applyEdit`, which holds each document to the version that it has now.
  const edit = new vscode.WorkspaceEdit();
  // Creating is the step that can fail halfway, so it goes before any text is touched.
  for (const { path, after } of created)
    edit.createFile(vscode.Uri.file(path), { contents: Buffer.from(after) });
  for (const { file, document } of opened) {
    if (!sameText(document.getText(), file.before)) throw changedMeanwhile(file.path);
    const positionAt = positionsIn(file.before);
    for (const { start, end, text } of file.edits) {
      edit.replace(document.uri, new vscode.Range(positionAt(start), positionAt(end)), text);
    }
  }
  if (await vscode.workspace.applyEdit(edit, { isRefactoring: true })) return;

  await Promise.all(created.map(removeIfCreated));
  throw new Refusal(
    "VS Code could not apply the edit. Check that the files and their folders can be written.",
  );
}

async function assertAbsent({ path }: FileChange): Promise<void> {
  if (await statIfExists(vscode.Uri.file(path))) throw new Refusal(`${displayPath(path)} already exists.`);
}

async function openForEditing(file: EditedFile): Promise<vscode.TextDocument> {
  const uri = vscode.Uri.file(file.path);
  if (!(await statIfExists(uri))) throw changedMeanwhile(file.path);
  await access(uri.fsPath, constants.W_OK).catch(() => {
    throw new Refusal(`${displayPath(file.path)} is read-only.`);
  });
  const document = await openWithoutLoss(uri);
  if (await isBehindDisk(document)) throw changedMeanwhile(file.path);
  if (!(await canEncode(document, file.edits.map(({ text }) => text).join("")))) {
    throw new Refusal(
      `The new code has characters that ${displayPath(file.path)} cannot hold in ${document.encoding}.`,
    );
  }
  return document;
}

async function removeIfCreated({ path, after }: FileChange): Promise<void> {
  const uri = vscode.Uri.file(path);
  const contents = await vscode.workspace.fs.readFile(uri).then(undefined, () => undefined);
  if (contents && Buffer.from(after).equals(contents)) await vscode.workspace.fs.delete(uri);
}
