import * as vscode from "vscode";
import { ejectTemplate, templateHeader, templateParts } from "../engine/codegen/templates/eject";
import { UsageError } from "../engine/errors";
import { type CatalogEntry, fixedCommands } from "./contributions";
import { reportError } from "./messages";
import { displayPath, enginePath } from "./paths";

const title = "Customize Template";

interface TemplateItem extends vscode.QuickPickItem {
  readonly refactoring: string;
  readonly part: string;
}

export function registerCustomizeTemplate(
  catalog: readonly CatalogEntry[],
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  return vscode.commands.registerCommand(fixedCommands.customizeTemplate, () =>
    customizeTemplate(catalog).catch((error: unknown) => reportError(title, error, log)),
  );
}

/** Copies a built-in template into the workspace, unless it has a copy already, and opens the copy. */
async function customizeTemplate(catalog: readonly CatalogEntry[]): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    throw new UsageError("A workspace's own templates are read only when it is trusted. Trust it first.");
  }
  const home = await chooseFolder();
  if (!home) return;
  const picked = await vscode.window.showQuickPick(catalog.flatMap(itemsOf), {
    title,
    placeHolder: "Choose a template to copy into the workspace",
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (!picked) return;
  const { path, created } = ejectTemplate(enginePath(home.uri), picked.refactoring, picked.part);
  await vscode.window.showTextDocument(vscode.Uri.file(path), { preview: false });
  if (created) {
    void vscode.window.showInformationMessage(
      `Created ${displayPath(path)}. Refactorings use it as soon as you save; delete it to go back.`,
    );
  }
}

function itemsOf(refactoring: CatalogEntry): TemplateItem[] {
  return templateParts(refactoring.id).map((part) => ({
    label: `${refactoring.id}/${part}`,
    description: refactoring.title,
    detail: templateHeader(refactoring.id, part).purpose,
    refactoring: refactoring.id,
    part,
  }));
}

async function chooseFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const [first, ...others] = vscode.workspace.workspaceFolders ?? [];
  if (!first) throw new UsageError("Open a folder first: templates are kept in the project.");
  if (others.length === 0) return first;
  const active = vscode.window.activeTextEditor?.document.uri;
  return (
    (active && vscode.workspace.getWorkspaceFolder(active)) ??
    vscode.window.showWorkspaceFolderPick({ placeHolder: "Choose the folder that the template is for" })
  );
}
