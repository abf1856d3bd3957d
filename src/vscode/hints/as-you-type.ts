import * as vscode from "vscode";
import { hintSettings, type HintSettings } from "../../hints/api";
import { scriptLanguages } from "../contributions";
import { enginePath } from "../paths";
import type { WorkerClient } from "../worker/client";
import type { HintBoard } from "./board";

const pauseMilliseconds = 300;
/** A longer file is a bundle or generated. */
const longestText = 1_000_000;

export function settingsAt(uri: vscode.Uri | undefined): HintSettings {
  const settings = vscode.workspace.getConfiguration("patternsmith", uri);
  return hintSettings((key) => settings.get(key));
}

/** Keeps the hints of the visible files up to date, from their syntax alone. */
export function hintAsYouType(
  board: HintBoard,
  worker: WorkerClient,
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  const timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  const hintedVersions = new Map<vscode.TextDocument, number>();

  const refresh = async (document: vscode.TextDocument): Promise<void> => {
    timers.delete(document);
    const { uri, version } = document;
    const text = document.getText();
    try {
      const hints =
        text.length > longestText ? [] : await worker.call("hints", [enginePath(uri), text, settingsAt(uri)]);
      if (document.version !== version || document.isClosed) return;
      hintedVersions.set(document, version);
      board.setFileHints(uri, hints);
    } catch (error) {
      // This runs at every pause in typing, so a fault is logged and not shown.
      if (error instanceof Error && !(error instanceof vscode.CancellationError)) log.error(error);
    }
  };
  const schedule = (document: vscode.TextDocument): void => {
    const isOwnScript =
      document.uri.scheme === "file" &&
      !document.uri.path.includes("/node_modules/") &&
      scriptLanguages.some((language) => language === document.languageId);
    if (!isOwnScript || hintedVersions.get(document) === document.version) return;
    clearTimeout(timers.get(document));
    timers.set(
      document,
      setTimeout(() => void refresh(document), pauseMilliseconds),
    );
  };
  const scheduleVisible = (): void =>
    vscode.window.visibleTextEditors.forEach(({ document }) => schedule(document));

  scheduleVisible();
  return vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(scheduleVisible),
    vscode.workspace.onDidChangeTextDocument((event) => {
      if (event.contentChanges.length === 0) return;
      board.follow(event);
      schedule(event.document);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      hintedVersions.delete(document);
      board.close(document.uri);
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration("patternsmith")) return;
      hintedVersions.clear();
      board.redraw();
      scheduleVisible();
    }),
    { dispose: () => timers.forEach(clearTimeout) },
  );
}
