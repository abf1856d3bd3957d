import { renameSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";

/** Leaves the result of a measurement, or its fault, in the open folder, where the benchmark waits for it. */
export async function report(measure: (folder: vscode.Uri) => Promise<object>): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder) throw new Error("The editor has no folder open.");
  const outcome = await measure(folder).catch((error: Error) => ({ fault: error.stack ?? String(error) }));
  const path = vscode.Uri.joinPath(folder, "times.json").fsPath;
  writeFileSync(`${path}.part`, JSON.stringify(outcome));
  renameSync(`${path}.part`, path);
}
