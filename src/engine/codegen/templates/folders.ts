import fs from "node:fs";
import { absolute, ancestors, join } from "../../project/paths";

export const ownTemplatesFolder = ".patternsmith/templates";

function builtInTemplatesFolder(): string {
  const destination = ancestors(absolute(__dirname)).find(
    (folder) => fs.existsSync(join(folder, "package.json")) && fs.existsSync(join(folder, "templates")),
  );
  if (!destination) throw new Error("The built-in templates are missing from this installation.");
  return join(destination, "templates");
}

/** The refactorings that have built-in templates in common, and the folder of those. Users' copies are apart. */
const commonFolders = new Map(["state", "strategy", "command"].map((id) => [id, "branching"]));

/** Where a refactoring's built-in templates are. */
export function builtInFoldersOf(refactoring: string): string[] {
  return [refactoring, commonFolders.get(refactoring) ?? []]
    .flat()
    .map((name) => join(builtInTemplatesFolder(), name))
    .filter((folder) => fs.existsSync(folder));
}

export function builtInPath(refactoring: string, part: string): string {
  const path = builtInFoldersOf(refactoring)
    .map((folder) => join(folder, `${part}.hbs`))
    .find((file) => fs.existsSync(file));
  if (!path) throw new Error(`There is no built-in template ${refactoring}/${part}.`);
  return path;
}
