import * as vscode from "vscode";
import { fixedCommands, inPatternContext, type Snippet, snippetFiles } from "./contributions";

type Snippets = Readonly<Record<string, Snippet>>;

export function registerSnippets(extension: vscode.Uri): vscode.Disposable {
  const loaded = new Map<string, Thenable<Snippets>>();
  const snippetsFor = ({ languageId }: vscode.TextDocument): Thenable<Snippets> => {
    const file = snippetFiles[languageId.startsWith("javascript") ? "javascript" : "typescript"];
    const snippets =
      loaded.get(file) ??
      vscode.workspace.fs
        .readFile(vscode.Uri.joinPath(extension, file))
        .then((json) => JSON.parse(new TextDecoder().decode(json)) as Snippets);
    loaded.set(file, snippets);
    return snippets;
  };

  /** No event tells of a snippet that was picked by its prefix, so it is known by its text. */
  let isInPattern = false;
  const followInsertions = async ({
    document,
    contentChanges,
  }: vscode.TextDocumentChangeEvent): Promise<void> => {
    const text = contentChanges[0]?.text ?? "";
    if (document !== vscode.window.activeTextEditor?.document || !/\S[\s(]/.test(text)) return;
    const snippets = text.includes("\n") ? Object.values(await snippetsFor(document)) : [];
    const inserted = withoutSpace(text);
    const isPattern = snippets.some((snippet) => withoutSpace(expanded(snippet)) === inserted);
    if (isPattern === isInPattern) return;
    isInPattern = isPattern;
    await vscode.commands.executeCommand("setContext", inPatternContext, isPattern);
  };

  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(followInsertions),
    vscode.commands.registerCommand(fixedCommands.insertPattern, async (prefix: unknown): Promise<void> => {
      const editor = vscode.window.activeTextEditor;
      if (editor) await insertPattern(editor, await snippetsFor(editor.document), prefix);
      else void vscode.window.showWarningMessage("Open a TypeScript or JavaScript file first.");
    }),
  );
}

/** Lists the snippets, or inserts the one that has the prefix. */
async function insertPattern(editor: vscode.TextEditor, snippets: Snippets, prefix: unknown): Promise<void> {
  const items = Object.entries(snippets).map(([label, snippet]) => ({
    label,
    description: snippet.prefix,
    detail: snippet.description,
    body: snippet.body,
  }));
  const picked =
    items.find(({ description }) => description === prefix) ??
    (await vscode.window.showQuickPick(items, {
      title: "Insert Pattern",
      placeHolder: "Choose a pattern",
      matchOnDescription: true,
    }));
  if (picked) await editor.insertSnippet(new vscode.SnippetString(picked.body.join("\n")));
}

function expanded({ body }: Snippet): string {
  return body.join("\n").replace(/\\([$\\])|\$\{\d+:(\w+)\}|\$0/g, "$1$2");
}

function withoutSpace(text: string): string {
  return text.replace(/\s/g, "");
}
