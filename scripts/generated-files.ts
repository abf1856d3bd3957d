import { readFileSync } from "node:fs";
import { join } from "node:path";
import { snippetsFile } from "../src/vscode/contributions";
import { catalog, withGeneratedContributions } from "./manifest";
import { manualPages } from "./manual";
import { root } from "./paths";
import { snippets } from "./snippets";

/** The text of each file that follows from the list of refactorings, by its path in the repository. */
export function generatedFiles(): Record<string, string> {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as object;
  return {
    "package.json": toJson(withGeneratedContributions(manifest)),
    "src/vscode/catalog.json": toJson(catalog()),
    [snippetsFile]: toJson(snippets()),
    ...manualPages(),
  };
}

function toJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}
