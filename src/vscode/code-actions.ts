import * as vscode from "vscode";
import { type CatalogEntry, scriptLanguages } from "./contributions";
import { enginePath } from "./paths";
import { offsetsOf } from "./target";
import type { WorkerClient } from "./worker/client";

/** Offers refactorings in the Refactor menu, from the syntax of the one file. */
export function registerCodeActions(
  catalog: readonly CatalogEntry[],
  worker: WorkerClient,
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, range, _context, token): Promise<vscode.CodeAction[]> {
      const { offset, end } = offsetsOf(document, range);
      try {
        const ids = await worker.call("offers", [enginePath(document.uri), document.getText(), offset, end], {
          token,
        });
        const location = new vscode.Location(document.uri, range);
        return catalog.filter(({ id }) => ids.includes(id)).map((entry) => toAction(entry, location));
      } catch (error) {
        // This runs at every move of the cursor, so a fault is logged and not shown.
        if (error instanceof Error && !(error instanceof vscode.CancellationError)) log.error(error);
        return [];
      }
    },
  };
  return vscode.languages.registerCodeActionsProvider(
    scriptLanguages.map((language) => ({ language, scheme: "file" })),
    provider,
    { providedCodeActionKinds: catalog.map(kindOf) },
  );
}

function kindOf({ actionKind }: CatalogEntry): vscode.CodeActionKind {
  return vscode.CodeActionKind.Empty.append(actionKind);
}

function toAction(entry: CatalogEntry, location: vscode.Location): vscode.CodeAction {
  const action = new vscode.CodeAction(entry.title, kindOf(entry));
  action.command = { command: entry.command, title: entry.title, arguments: [undefined, location] };
  return action;
}
