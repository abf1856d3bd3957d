import * as vscode from "vscode";
import type { Obstacle } from "../engine/api";
import type { CatalogEntry } from "./contributions";
import { back, type Item, type Panel } from "./prompts/panel";
import type { Obstacles } from "./worker/protocol";

export const pickTitle = "Refactor to Pattern";

/** Lists what works at the cursor with when it is worth it, and below that, greyed, why the others do not. */
export async function pickRefactoring(
  panel: Panel,
  catalog: readonly CatalogEntry[],
  obstacles: Obstacles,
): Promise<CatalogEntry> {
  const stoppedAt = (stage: Obstacle["stage"] | undefined): CatalogEntry[] =>
    catalog.filter(({ id }) => obstacles[id]?.stage === stage);
  const open = stoppedAt(undefined);
  const section = (
    label: string,
    entries: readonly CatalogEntry[],
    icon: string,
  ): Item<CatalogEntry | undefined>[] => [
    { label, kind: vscode.QuickPickItemKind.Separator, value: undefined },
    // An item cannot be disabled, but its description is grey.
    ...entries.map((entry) => ({
      label: `$(${icon})`,
      description: entry.title,
      detail: obstacles[entry.id]?.reason.replaceAll("`", ""),
      value: entry,
    })),
  ];
  const items = [
    ...open.map((entry) => ({ label: entry.title, detail: entry.summary, value: entry })),
    ...section("needs your input", stoppedAt("option"), "question"),
    ...section("does not fit", [...stoppedAt("plan"), ...stoppedAt("target")], "circle-slash"),
  ];
  const picked = await panel.pickOne<CatalogEntry | undefined>(
    {
      title: pickTitle,
      description: open.length > 0 ? "Choose a refactoring" : "Nothing fits the code at the cursor as it is",
      canGoBack: false,
    },
    items,
    items.find(({ value }) => value)?.value,
  );
  if (picked === undefined || picked === back) throw new vscode.CancellationError();
  return picked;
}
