// Runs inside a real extension host, on a copy of mongodb.
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { report } from "./host-report";
import { type Block, longestBlockIn, timeExtensionAt } from "./stopwatch";

export interface HostTimes {
  readonly activation: number;
  /** With the editor's own preparations, which include trips to its window. */
  readonly wholeActivation: number;
  readonly offers: readonly number[];
  readonly lightbulb: readonly number[];
  /** The same requests for a kind of action that the extension does not offer. */
  readonly bareTrip: readonly number[];
  readonly block: Block;
  readonly message: string;
}

async function timed(work: () => Thenable<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function run(): Promise<void> {
  return report(measure);
}

async function measure(folder: vscode.Uri): Promise<HostTimes> {
  const extension = vscode.extensions.getExtension("patternsmith.patternsmith");
  if (!extension || extension.isActive) throw new Error("The extension must be there, and not active yet.");
  // The editor itself is still starting.
  await pause(10_000);
  const extensionTimes = timeExtensionAt(extension.extensionPath);
  const wholeActivation = await timed(() => extension.activate());

  const long = await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "src/long.ts"));
  const offersAt = (line: number, kind = "patternsmith"): Thenable<unknown> =>
    vscode.commands.executeCommand(
      "vscode.executeCodeActionProvider",
      long.document.uri,
      new vscode.Range(line, 8, line, 8),
      `refactor.rewrite.${kind}`,
    );
  // The editor's own TypeScript server is still loading the project at first.
  await pause(15_000);
  await offersAt(0);
  extensionTimes.offers.length = 0;
  const [lightbulb, bareTrip]: [number[], number[]] = [[], []];
  for (let line = 0; line < 2000; line += 10) {
    lightbulb.push(await timed(() => offersAt(line)));
    bareTrip.push(await timed(() => offersAt(line + 5, "nothing")));
  }
  const {
    activation,
    offers: [...offers],
  } = extensionTimes;
  if (activation === 0 || offers.length === 0) throw new Error("The stopwatch missed the extension.");

  const editor = await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "src/error.ts"));
  const position = editor.document.positionAt(
    editor.document.getText().indexOf("class MongoInvalidArgumentError") + 8,
  );
  editor.selection = new vscode.Selection(position, position);
  let message = "";
  const block = await longestBlockIn(async () => {
    ({ message } = await vscode.commands.executeCommand<{ message: string }>(
      "patternsmith.staticFactory",
      {},
    ));
  });
  return { activation, wholeActivation, offers, lightbulb, bareTrip, block, message };
}
