import type { FileChange, Plan } from "../engine/api";
import { Refusal } from "../engine/errors";
import { displayPath } from "./paths";

export type EditedFile = FileChange & { readonly before: string };

export function editedFiles(plan: Plan): EditedFile[] {
  return plan.files.filter((file): file is EditedFile => file.before !== undefined);
}

export function createdFiles(plan: Plan): FileChange[] {
  return plan.files.filter((file) => file.before === undefined);
}

export function changedMeanwhile(path: string): Refusal {
  return new Refusal(`${displayPath(path)} changed while the refactoring was being prepared. Run it again.`);
}
