import { readFileSync } from "node:fs";
import { join } from "node:path";
import catalog from "../src/vscode/catalog.json";
import { table } from "./manual/markdown";
import { root } from "./paths";

/** The page in the Extensions view. That view shows images and follows links only on the web, so it has neither. */
export function extensionPage(): string {
  const rows = catalog.map(({ title, summary }) => [title, summary]);
  return readFileSync(join(root, "media/extension-page.md"), "utf8").replace("<!-- refactorings -->", () =>
    table(["Refactoring", "What it is for"], rows),
  );
}
