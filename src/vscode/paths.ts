import { sep } from "node:path";
import * as vscode from "vscode";
import type { Place } from "../engine/api";

const mostShown = 5;

/** The editor's spelling with forward slashes, as the engine takes paths on Windows too. */
export function enginePath(uri: vscode.Uri): string {
  return uri.fsPath.split(sep).join("/");
}

export function isOnDisk(uri: vscode.Uri): boolean {
  return uri.scheme === "file";
}

export function openFolders(): vscode.Uri[] {
  return vscode.workspace.workspaceFolders?.map(({ uri }) => uri).filter(isOnDisk) ?? [];
}

/** As the Explorer shows it. */
export function displayPath(path: string): string {
  return vscode.workspace.asRelativePath(vscode.Uri.file(path));
}

export function displayPlace(place: Place): string {
  return `${displayPath(place.path)}:${place.line}`;
}

/** The first few, for a message. */
export function displayPaths(paths: readonly string[]): string {
  const shown = paths.slice(0, mostShown).map(displayPath).join(", ");
  return paths.length > mostShown ? `${shown} and ${paths.length - mostShown} more` : shown;
}
