import * as vscode from "vscode";
import type { OptionValues } from "../../engine/api";
import { type Hint, ignoreMarker } from "../../hints/api";
import { type CatalogEntry, fixedCommands, scriptLanguages } from "../contributions";
import type { Outcome } from "../messages";
import { type HintBoard, rangeOf } from "./board";

/** Offers each hint's refactoring, aimed at it, and a comment that silences it. */
export function registerQuickFixes(catalog: readonly CatalogEntry[], board: HintBoard): vscode.Disposable {
  const actionsFor = (document: vscode.TextDocument, hint: Hint): vscode.CodeAction[] => {
    const entry = catalog.find(({ id }) => id === hint.refactoring);
    if (!entry) return [];
    const fixes = hint.fixes.map(({ title = entry.title, options }, index) => {
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.isPreferred = index === 0;
      action.command = {
        title,
        command: fixedCommands.settleHint,
        arguments: [document.uri, hint, entry.command, options],
      };
      return action;
    });
    return [...fixes, silencing(document, hint)];
  };

  /** A scan's hint does not go by itself where the fix leaves its line as it is. */
  const settle = async (
    uri: vscode.Uri,
    hint: Hint,
    command?: string,
    options?: OptionValues,
  ): Promise<void> => {
    const { start } = rangeOf(hint);
    const outcome =
      command &&
      (await vscode.commands.executeCommand<Outcome>(command, options, new vscode.Location(uri, start)));
    if (outcome && outcome.status !== "applied") return;
    // A hint that an edit has moved is a copy, which shares its list of fixes.
    board.remove(uri, ({ fixes }) => fixes === hint.fixes);
  };

  return vscode.Disposable.from(
    vscode.commands.registerCommand(fixedCommands.settleHint, settle),
    vscode.languages.registerCodeActionsProvider(
      scriptLanguages.map((language) => ({ language, scheme: "file" })),
      {
        provideCodeActions: (document, range) =>
          board
            .at(document.uri, range)
            .flatMap(([hint, diagnostic]) =>
              actionsFor(document, hint).map((action) =>
                Object.assign(action, { diagnostics: [diagnostic] }),
              ),
            ),
      },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  );
}

function silencing(document: vscode.TextDocument, hint: Hint): vscode.CodeAction {
  const title = `Ignore ${hint.rule} here`;
  const line = document.lineAt(Math.max(0, hint.line - 1 - hint.linesBelowStatement));
  const indent = line.text.slice(0, line.firstNonWhitespaceCharacterIndex);
  const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
  action.edit = new vscode.WorkspaceEdit();
  action.edit.insert(document.uri, line.range.start, `${indent}// ${ignoreMarker} ${hint.rule}\n`);
  action.command = { title, command: fixedCommands.settleHint, arguments: [document.uri, hint] };
  return action;
}
