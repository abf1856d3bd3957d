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
  const closed = catalog.filter(({ id }) => obstacles[id]?.stage === "target");
  const needy = catalog.filter((entry) => !open.includes(entry) && !closed.includes(entry));
  const section = (
    label: string,
    entries: readonly CatalogEntry[],
    icon: string,
  ): Item<CatalogEntry | undefined>[] => [
    { label, kind: vscode.QuickPickItemKind.Separator, value: undefined },
    ...entries.map((entry) => ({
      label: entry.title,
      iconPath: new vscode.ThemeIcon(icon),
      detail: obstacles[entry.id]?.reason,
      value: entry,
    })),
  ];
  const items = [
    ...open.map((entry) => ({ label: entry.title, detail: entry.summary, value: entry })),
    ...section("needs your input", needy, "question"),
    ...section("not at the cursor", closed, "circle-slash"),
  ];
  const picked = await panel.pickOne<CatalogEntry | undefined>(
    {
      title: pickTitle,
      description: closed.length < catalog.length ? "Choose a refactoring" : "Nothing applies at the cursor",
      canGoBack: false,
      validate: async (entry) => (entry && closed.includes(entry) ? obstacles[entry.id]?.reason : undefined),
    },
    items,
    open[0] ?? needy[0] ?? closed[0],
  );
  if (picked === undefined || picked === back) throw new vscode.CancellationError();
  return picked;
}
