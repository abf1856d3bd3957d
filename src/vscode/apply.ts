import * as vscode from "vscode";
import type { FileChange, Plan } from "../engine/api";
import { Refusal } from "../engine/errors";
import { positionsIn, sameText } from "./documents";
import { changedMeanwhile, createdFiles, openForEditing } from "./editable";

/** Applies all of the plan as one undo step, or refuses and changes nothing. */
export async function applyPlan(plan: Plan): Promise<void> {
  const created = createdFiles(plan);
  const opened = await openForEditing(plan);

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

async function removeIfCreated({ path, after }: FileChange): Promise<void> {
  const uri = vscode.Uri.file(path);
  const contents = await vscode.workspace.fs.readFile(uri).then(undefined, () => undefined);
  if (contents && Buffer.from(after).equals(contents)) await vscode.workspace.fs.delete(uri);
}
