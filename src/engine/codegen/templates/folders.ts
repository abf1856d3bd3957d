import fs from "node:fs";
import { absolute, ancestors, join } from "../../project/paths";

export const ownTemplatesFolder = ".patternsmith/templates";

export function builtInTemplatesFolder(): string {
  const destination = ancestors(absolute(__dirname)).find(
    (folder) => fs.existsSync(join(folder, "package.json")) && fs.existsSync(join(folder, "templates")),
  );
  if (!destination) throw new Error("The built-in templates are missing from this installation.");
  return join(destination, "templates");
}
