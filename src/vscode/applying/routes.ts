import * as vscode from "vscode";
import type { Plan } from "../../engine/api";
import { editedFiles } from "../planned-files";
import { inBatches } from "./batches";
import { mostKept } from "./document-keeper";
import { hasSaveEffect } from "./save-effects";
import { readSavedFile, type SavedFile } from "./saved-file";
import { textTabs } from "./tabs";

/** A plan, with the way that each of its edits takes. */
export interface RoutedPlan {
  readonly plan: Plan;
  /** Whether the files are saved along with the edit. */
  readonly isSaved: boolean;
  readonly inEditor: readonly SavedFile[];
  /** Closed files whose bytes VS Code would not keep. They are written directly, and follow the others' undo. */
  readonly onDisk: readonly SavedFile[];
}

export async function route(plan: Plan): Promise<RoutedPlan> {
  const tabs = new Set(textTabs().map(({ uri }) => uri.toString()));
  const files = await inBatches(editedFiles(plan), (file) => readSavedFile(file, tabs));
  const isSaved =
    plan.files.length > 1 && vscode.workspace.getConfiguration("files").get("refactoring.autoSave", true);
  const onDisk = new Set(isSaved ? unfitForEditor(files, plan) : []);
  return { plan, isSaved, inEditor: files.filter((file) => !onDisk.has(file)), onDisk: [...onDisk] };
}

function unfitForEditor(files: readonly SavedFile[], { cursor }: Plan): SavedFile[] {
  // Edits that were made against a document's line ends fit only that document.
  const isBound = ({ isInUse, file, text }: SavedFile): boolean =>
    isInUse || file.path === cursor?.path || file.before !== text;
  const isAltered = (file: SavedFile): boolean => !file.survivesSaving || hasSaveEffect(file);
  const closed = files.filter((file) => !isBound(file));
  const room = mostKept - files.filter((file) => isBound(file) && file.needsEncoding).length;
  const keepable = closed.filter((file) => file.needsEncoding && !isAltered(file));
  const unfit = [...keepable.slice(Math.max(room, 0)), ...closed.filter(isAltered)];
  // An undo is noticed in a document, so there has to be one.
  return unfit.length < files.length ? unfit : unfit.slice(1);
}
