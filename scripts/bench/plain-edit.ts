// Runs inside a real extension host: what the editor itself spends on the edit that static-factory makes in mongodb.
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { report } from "./host-report";
import { type Block, longestBlockIn } from "./stopwatch";

const site = "new MongoInvalidArgumentError";

export function run(): Promise<void> {
  return report(measure);
}

async function measure(folder: vscode.Uri): Promise<Block> {
  await pause(10_000);
  await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "src/error.ts"));
  const users = readdirSync(folder.fsPath, { recursive: true, encoding: "utf8" })
    .filter((path) => /^src.*\.ts$/.test(path))
    .map((path) => vscode.Uri.joinPath(folder, path))
    .filter(({ fsPath }) => readFileSync(fsPath, "utf8").includes(site));
  // The editor's own TypeScript server is still loading the project at first.
  await pause(15_000);
  return longestBlockIn(() => rewriteSitesIn(users));
}

async function rewriteSitesIn(files: readonly vscode.Uri[]): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  for (const uri of files) {
    const document = await vscode.workspace.openTextDocument(uri);
    for (const { index } of document.getText().matchAll(new RegExp(site, "g"))) {
      const range = new vscode.Range(document.positionAt(index), document.positionAt(index + site.length));
      edit.replace(uri, range, "MongoInvalidArgumentError.create");
    }
  }
  if (edit.size < 30 || !(await vscode.workspace.applyEdit(edit, { isRefactoring: true })))
    throw new Error(`The plain edit, of ${edit.size} files, failed.`);
}
