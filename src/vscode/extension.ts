import * as vscode from "vscode";
import catalog from "./catalog.json";
import { registerCodeActions } from "./code-actions";
import { Commands } from "./commands";
import { registerCustomizeTemplate } from "./customize-template";
import { WorkerClient } from "./worker/client";

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Patternsmith", { log: true });
  const script = context.asAbsolutePath("dist/worker.js");
  // Two workers, so that the lightbulb never waits for a project to load.
  const projectWorker = new WorkerClient(script, "project", log);
  const syntaxWorker = new WorkerClient(script, "syntax", log);
  context.subscriptions.push(
    new Commands(catalog, projectWorker, log),
    registerCodeActions(catalog, syntaxWorker, log),
    registerCustomizeTemplate(catalog, log),
    projectWorker,
    syntaxWorker,
    log,
  );
}
