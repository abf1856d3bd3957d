import assert from "node:assert/strict";
import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import type { Outcome } from "../../../src/vscode/messages";
import { tsconfig, writeFiles, type Files } from "../support/files";
import { until } from "../support/until";

export const point = "export class Point {\n  constructor(readonly x: number) {}\n}\n";
export const use = 'import { Point } from "./point";\n\nexport const origin = new Point(0);\n';

export class Project {
  constructor(
    readonly folder: string,
    files: Files,
  ) {
    writeFiles(folder, files);
  }

  /** A project of its own, holding a class and a use of it unless `files` says otherwise. */
  static create(files: Files = {}) {
    const folder = mkdtempSync(join(workspaceFolder("projects"), "case-"));
    return new Project(folder, { "tsconfig.json": tsconfig, "point.ts": point, "use.ts": use, ...files });
  }

  uri(path: string) {
    return vscode.Uri.file(join(this.folder, path));
  }

  bytes(path: string) {
    return readFileSync(join(this.folder, path));
  }

  async text(path: string) {
    return (await vscode.workspace.openTextDocument(this.uri(path))).getText();
  }

  async cursorOn(path = "point.ts", text = "Point") {
    const editor = await vscode.window.showTextDocument(this.uri(path), { preview: false });
    const position = editor.document.positionAt(editor.document.getText().indexOf(text));
    editor.selection = new vscode.Selection(position, position);
    return editor;
  }

  /** The files whose bytes are not the expected ones. */
  differing(expected: Files) {
    return Object.keys(expected).filter((path) => !this.bytes(path).equals(Buffer.from(expected[path])));
  }

  async diskBecomes(expected: Files) {
    const holds = (path: string) => this.bytes(path).equals(Buffer.from(expected[path]));
    await until("the disk", () => Object.keys(expected).every(holds), 180_000).catch(() => undefined);
    const wrong = this.differing(expected);
    assert.deepEqual(wrong.slice(0, 10), [], `${wrong.length} files have other bytes, such as ${wrong[0]}`);
  }

  /** Adds text at the top of a file without saving it. */
  async prepend(path: string, text: string) {
    const edit = new vscode.WorkspaceEdit();
    edit.insert(this.uri(path), new vscode.Position(0, 0), text);
    assert.ok(await vscode.workspace.applyEdit(edit));
  }
}

export function workspaceFolder(name: string) {
  return vscode.workspace.workspaceFolders!.find((folder) => folder.name === name)!.uri.fsPath;
}

export async function refactor(command: string, options: unknown = {}) {
  return vscode.commands.executeCommand<Outcome & { message: string }>(`patternsmith.${command}`, options);
}

export async function applied(command: string, options: unknown = {}) {
  const outcome = await refactor(command, options);
  assert.equal(outcome.status, "applied", outcome.message);
  return outcome.message;
}

export async function refused(outcome: ReturnType<typeof refactor>, reason: RegExp) {
  const { status, message } = await outcome;
  assert.equal(status, "refused", message);
  assert.match(message, reason);
}

export function previewTab() {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .find(({ label }) => label.includes(": Changes"));
}

export async function withSetting<Result>(name: string, value: unknown, work: () => Promise<Result>) {
  const settings = vscode.workspace.getConfiguration(name.startsWith("files.") ? undefined : "patternsmith");
  await settings.update(name, value, vscode.ConfigurationTarget.Workspace);
  try {
    return await work();
  } finally {
    await settings.update(name, undefined, vscode.ConfigurationTarget.Workspace);
  }
}

/** Runs a refactoring with the preview on, and calls `meanwhile` once the diff is shown. */
export function previewing(command: string, meanwhile: () => unknown) {
  return withSetting("preview", true, async () => {
    const outcome = refactor(command);
    await until("the preview", previewTab);
    await meanwhile();
    return outcome;
  });
}

export async function closeEverything() {
  await vscode.workspace.saveAll();
  await vscode.commands.executeCommand("workbench.action.closeAllEditors");
}
