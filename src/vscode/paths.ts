import { sep } from "node:path";
import * as vscode from "vscode";
import type { Place } from "../engine/api";

/** The engine's spelling of a path: forward slashes, on Windows too. */
export function enginePath(uri: vscode.Uri): string {
  return uri.fsPath.split(sep).join("/");
}

/** As the Explorer shows it. */
export function displayPath(path: string): string {
  return vscode.workspace.asRelativePath(vscode.Uri.file(path));
}

export function displayPlace(place: Place): string {
  return `${displayPath(place.path)}:${place.line}`;
}
