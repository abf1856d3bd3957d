import * as vscode from "vscode";
import catalog from "./catalog.json";
import { registerCodeActions } from "./code-actions";
import { Commands } from "./commands";
import { registerCustomizeTemplate } from "./customize-template";
import { hintAsYouType } from "./hints/as-you-type";
import { HintBoard } from "./hints/board";
import { registerQuickFixes } from "./hints/quick-fixes";
import { registerScan } from "./hints/scan-workspace";
import { registerSnippets } from "./snippets";
import { WorkerClient } from "./worker/client";

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Patternsmith", { log: true });
  const script = context.asAbsolutePath("dist/worker.js");
  // Two workers, so that the lightbulb never waits for a project to load.
  const projectWorker = new WorkerClient(script, "project", log);
  const syntaxWorker = new WorkerClient(script, "syntax", log);
  const board = new HintBoard();
  context.subscriptions.push(
    new Commands(context.extensionUri, catalog, projectWorker, log),
    registerCodeActions(catalog, syntaxWorker, log),
    registerCustomizeTemplate(catalog, log),
    registerSnippets(context.extensionUri),
    hintAsYouType(board, syntaxWorker, log),
    registerQuickFixes(catalog, board),
    registerScan(board, projectWorker, log),
    board,
    projectWorker,
    syntaxWorker,
    log,
  );
}
