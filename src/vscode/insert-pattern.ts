import * as vscode from "vscode";
import { fixedCommands, type Snippet, snippetsFile } from "./contributions";

/** Lists the snippets, or inserts the one whose prefix is the command's argument. */
export function registerInsertPattern(extension: vscode.Uri): vscode.Disposable {
  return vscode.commands.registerCommand(
    fixedCommands.insertPattern,
    async (prefix: unknown): Promise<void> => {
      const editor = vscode.window.activeTextEditor;
      if (!editor) return void vscode.window.showWarningMessage("Open a TypeScript file first.");
      const json = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, snippetsFile));
      const items = Object.entries(JSON.parse(new TextDecoder().decode(json)) as Record<string, Snippet>).map(
        ([label, snippet]) => ({
          label,
          description: snippet.prefix,
          detail: snippet.description,
          body: snippet.body,
        }),
      );
      const picked =
        items.find(({ description }) => description === prefix) ??
        (await vscode.window.showQuickPick(items, {
          title: "Insert Pattern",
          placeHolder: "Choose a pattern",
          matchOnDescription: true,
        }));
      if (picked) await editor.insertSnippet(new vscode.SnippetString(picked.body.join("\n")));
    },
  );
}
