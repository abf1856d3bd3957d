import { readFileSync } from "node:fs";
import { join } from "node:path";
import { snippetFiles } from "../src/vscode/contributions";
import { catalog, withGeneratedContributions } from "./manifest";
import { manualPages } from "./manual";
import { root } from "./paths";
import { snippets } from "./snippets";

/** The text of each file that follows from the list of refactorings, by its path in the repository. */
export function generatedFiles(): Record<string, string> {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as object;
  const { typescript, javascript } = snippets();
  return {
    "package.json": toJson(withGeneratedContributions(manifest)),
    "src/vscode/catalog.json": toJson(catalog()),
    [snippetFiles.typescript]: toJson(typescript),
    [snippetFiles.javascript]: toJson(javascript),
    ...manualPages(),
  };
}

function toJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}
