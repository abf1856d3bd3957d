import * as vscode from "vscode";
import type { OptionValues, Request } from "../engine/api";
import { UsageError } from "../engine/errors";
import { scriptLanguages } from "./contributions";
import { catchUpWithDisk, openWithoutLoss } from "./documents";
import { EditorPaths } from "./editor-paths";
import { changedMeanwhile } from "./planned-files";
import { enginePath, isOnDisk, openFolders } from "./paths";

/** The place that a command was aimed at, in the text that the document had then. */
export class Target {
  private readonly text: string;

  private constructor(
    readonly document: vscode.TextDocument,
    private readonly range: vscode.Range,
  ) {
    this.text = document.getText();
  }

  /** At `location`, or else at the cursor. */
  static async at(location: unknown): Promise<Target> {
    const { uri, range } = location instanceof vscode.Location ? location : cursorLocation();
    if (uri.scheme !== "file")
      throw new UsageError("Save this file to disk first: its folder tells the project.");
    new EditorPaths().requireOneText(enginePath(uri));
    const document = await openWithoutLoss(uri);
    const target = new Target(document, range);
    // If this reloads the document, the cursor was put in text that is gone, and `request` says so.
    await catchUpWithDisk(document);
    return target;
  }

  get location(): vscode.Location {
    return new vscode.Location(this.document.uri, this.range);
  }

  get isPreviewed(): boolean {
    return vscode.workspace.getConfiguration("patternsmith", this.document).get("preview", true);
  }

  /** `alsoRead` are the texts of saved files, by path, which should win over the engine's reading of the disk. */
  request(options: OptionValues, alsoRead: Request["buffers"] = {}): Request {
    const { document } = this;
    if (document.getText() !== this.text) throw changedMeanwhile(enginePath(document.uri));
    const home = vscode.workspace.getWorkspaceFolder(document.uri);
    return {
      file: enginePath(document.uri),
      position: offsetsOf(document, this.range),
      options,
      cwd: enginePath(home?.uri ?? vscode.Uri.joinPath(document.uri, "..")),
      folders: home && openFolders().map(enginePath),
      buffers: { ...alsoRead, ...textsOf([document, ...unsavedDocuments()]) },
      trusted: vscode.workspace.isTrusted,
    };
  }
}

export function offsetsOf(
  document: vscode.TextDocument,
  range: vscode.Range,
): { offset: number; end?: number } {
  return {
    offset: document.offsetAt(range.start),
    end: range.isEmpty ? undefined : document.offsetAt(range.end),
  };
}

export function unsavedDocuments(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && isOnDisk(uri));
}

export function textsOf(documents: readonly vscode.TextDocument[]): Record<string, string> {
  return Object.fromEntries(documents.map((open) => [enginePath(open.uri), open.getText()]));
}

function cursorLocation(): vscode.Location {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !scriptLanguages.some((language) => language === editor.document.languageId)) {
    throw new UsageError("Put the cursor in a TypeScript or JavaScript file first.");
  }
  return new vscode.Location(editor.document.uri, editor.selection);
}
