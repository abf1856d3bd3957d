import * as vscode from "vscode";
import { UsageError } from "../../engine/errors";
import type { Hint } from "../../hints/api";
import { fixedCommands } from "../contributions";
import { EditorPaths } from "../editor-paths";
import { reportError } from "../messages";
import { enginePath, openFolders } from "../paths";
import { withProgress } from "../progress";
import { textsOf, unsavedDocuments } from "../target";
import type { WorkerClient } from "../worker/client";
import { settingsAt } from "./as-you-type";
import type { HintBoard } from "./board";

const title = "Scan Workspace";

/** The command resolves to the hints, or to nothing if it was cancelled or failed. */
export function registerScan(
  board: HintBoard,
  worker: WorkerClient,
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  return vscode.commands.registerCommand(
    fixedCommands.scanWorkspace,
    async (): Promise<Hint[] | undefined> => {
      const cancellation = new vscode.CancellationTokenSource();
      try {
        const hints = await scanFolders(worker, cancellation);
        board.setScanned(hints);
        if (hints.length === 0)
          void vscode.window.showInformationMessage("Nothing in this workspace calls for a pattern.");
        else await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
        return hints;
      } catch (error) {
        reportError(title, error, log);
        return undefined;
      } finally {
        cancellation.dispose();
      }
    },
  );
}

function scanFolders(worker: WorkerClient, cancellation: vscode.CancellationTokenSource): Promise<Hint[]> {
  const folders = openFolders();
  if (folders.length === 0) throw new UsageError("Open a folder to scan first.");
  const shared = {
    folders: folders.map(enginePath),
    buffers: textsOf(unsavedDocuments()),
    trusted: vscode.workspace.isTrusted,
  };
  return withProgress(title, cancellation, async (onProgress) => {
    const hints: Hint[] = [];
    for (const folder of folders) {
      const cwd = enginePath(folder);
      const request = { ...shared, cwd, paths: [cwd], settings: settingsAt(folder) };
      const found = await worker.call("scan", [request], {
        token: cancellation.token,
        interrupt: true,
        onProgress,
      });
      // One folder may lie inside another.
      const known = new Set(hints.map(({ path }) => path));
      hints.push(...found.filter(({ path }) => !known.has(path)));
    }
    const paths = new EditorPaths();
    return hints.map((hint) => ({
      ...paths.ofPlace(hint),
      related: hint.related.map((place) => paths.ofPlace(place)),
    }));
  });
}
