import * as vscode from "vscode";

export interface TextTab {
  readonly tab: vscode.Tab;
  readonly uri: vscode.Uri;
}

/** The tabs in which a file can be edited, alone or beside an older version. */
export function textTabs(): TextTab[] {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .flatMap((tab) => {
      const { input } = tab;
      if (input instanceof vscode.TabInputText) return { tab, uri: input.uri };
      return input instanceof vscode.TabInputTextDiff ? { tab, uri: input.modified } : [];
    });
}
