import * as vscode from "vscode";
import type { CatalogEntry } from "./contributions";
import { back, type Item, type Panel } from "./prompts/panel";
import type { Obstacles } from "./worker/protocol";

export const pickTitle = "Refactor to Pattern";

/** Lists what applies at the cursor with when it is worth it, and below that why the others do not apply. */
export async function pickRefactoring(
  panel: Panel,
  catalog: readonly CatalogEntry[],
  obstacles: Obstacles,
): Promise<CatalogEntry> {
  const open = catalog.filter(({ id }) => obstacles[id] === undefined);
  const closed = catalog.filter(({ id }) => obstacles[id] !== undefined);
  const items: Item<CatalogEntry | undefined>[] = [
    ...open.map((entry) => ({ label: entry.title, detail: entry.summary, value: entry })),
    { label: "not at the cursor", kind: vscode.QuickPickItemKind.Separator, value: undefined },
    ...closed.map((entry) => ({
      label: entry.title,
      iconPath: new vscode.ThemeIcon("circle-slash"),
      detail: obstacles[entry.id],
      value: entry,
    })),
  ];
  const picked = await panel.pickOne<CatalogEntry | undefined>(
    {
      title: pickTitle,
      description: open.length > 0 ? "Choose a refactoring" : "Nothing applies at the cursor",
      canGoBack: false,
      validate: async (entry) => entry && obstacles[entry.id],
    },
    items,
    open[0] ?? closed[0],
  );
  if (picked === undefined || picked === back) throw new vscode.CancellationError();
  return picked;
}
