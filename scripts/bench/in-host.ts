// Runs inside a real extension host, on a copy of mongodb.
import { renameSync, writeFileSync } from "node:fs";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";

export interface HostTimes {
  readonly activation: number;
  readonly lightbulb: readonly number[];
  readonly longestBlock: number;
  readonly message: string;
}

async function timed(work: () => Thenable<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function run(): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const extension = vscode.extensions.getExtension("patternsmith.patternsmith");
  if (!folder || !extension || extension.isActive)
    throw new Error("The extension must be there, and not active yet.");
  // The editor itself is still starting.
  await pause(10_000);
  const activation = await timed(() => extension.activate());

  const long = await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "src/long.ts"));
  const offersAt = (line: number): Thenable<unknown> =>
    vscode.commands.executeCommand(
      "vscode.executeCodeActionProvider",
      long.document.uri,
      new vscode.Range(line, 8, line, 8),
      "refactor.rewrite.patternsmith",
    );
  await offersAt(0);
  // The editor's own TypeScript server is still loading the project at first.
  await pause(15_000);
  const lightbulb: number[] = [];
  for (let line = 0; line < 2000; line += 10) lightbulb.push(await timed(() => offersAt(line)));

  const editor = await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "src/error.ts"));
  const position = editor.document.positionAt(
    editor.document.getText().indexOf("class MongoInvalidArgumentError") + 8,
  );
  editor.selection = new vscode.Selection(position, position);
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  const { message } = await vscode.commands.executeCommand<{ message: string }>(
    "patternsmith.staticFactory",
    {},
  );
  delay.disable();

  const times: HostTimes = { activation, lightbulb, longestBlock: delay.max / 1e6, message };
  const path = vscode.Uri.joinPath(folder, "times.json").fsPath;
  writeFileSync(`${path}.part`, JSON.stringify(times));
  renameSync(`${path}.part`, path);
}
