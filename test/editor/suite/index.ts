// Runs inside the extension host, in the multi-root workspace that extension-host.test.ts lays out.
import { renameSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { cases } from "./cases";
import { closeEverything } from "./project";
import "./applying";
import "./commands";
import "./disk";
import "./hints";
import "./links";
import "./saving";
import "./text";
import "./undoing";
import "./worker";
import "./workspaces";

export async function run() {
  const results = [];
  await vscode.extensions.getExtension("patternsmith.patternsmith")!.activate();
  for (const { name, body } of cases.filter(({ name }) =>
    new RegExp(process.env.PATTERNSMITH_CASE ?? "").test(name),
  )) {
    const attempt = () =>
      body().then(
        () => undefined,
        (thrown) => String(thrown?.stack ?? thrown),
      );
    // On a busy machine a save or an undo can outlast a case's wait, so a failed case gets a second try.
    const error = (await attempt()) && (await closeEverything().then(attempt));
    results.push({ name, error });
    await closeEverything();
  }
  const path = vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, "../results.json").fsPath;
  writeFileSync(`${path}.part`, JSON.stringify(results));
  renameSync(`${path}.part`, path);
}
