import * as vscode from "vscode";
import type { SkippedSite } from "../engine/api";
import { displayPlace } from "./paths";
import { reveal } from "./reveal";

interface SiteItem extends vscode.QuickPickItem {
  readonly site: SkippedSite;
}

/** Lists the sites that a refactoring left, with their reasons, and goes to the one that is picked. */
export async function showSkippedSites(sites: readonly SkippedSite[]): Promise<void> {
  if (sites.length === 0) {
    void vscode.window.showInformationMessage("No refactoring has just left a site unchanged.");
    return;
  }
  const items = sites.map((site): SiteItem => ({ label: displayPlace(site), detail: site.reason, site }));
  const picked = await vscode.window.showQuickPick(items, {
    title: "Sites Left Unchanged",
    placeHolder: "Go to a site",
    matchOnDetail: true,
    onDidSelectItem: ({ site }: SiteItem) => reveal(site, { preview: true, preserveFocus: true }),
  });
  if (picked) await reveal(picked.site);
}
