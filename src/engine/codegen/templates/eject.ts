import fs from "node:fs";
import { Refusal } from "../../errors";
import { ancestors, basename, dirname, join } from "../../project/paths";
import { builtInFoldersOf, builtInPath, ownTemplatesFolder } from "./folders";

export interface EjectedTemplate {
  readonly path: string;
  /** False where the user already had a copy, which is left as it is. */
  readonly created: boolean;
}

export interface TemplateHeader {
  /** What the template generates. */
  readonly purpose: string;
  readonly variables: readonly { readonly name: string; readonly meaning: string }[];
}

/** The names of a refactoring's built-in templates. */
export function templateParts(refactoring: string): string[] {
  return builtInFoldersOf(refactoring)
    .flatMap((folder) => fs.readdirSync(folder))
    .filter((file) => file.endsWith(".hbs"))
    .map((file) => basename(file, ".hbs"))
    .sort();
}

/** Reads the comment that each built-in template starts with. */
export function templateHeader(refactoring: string, part: string): TemplateHeader {
  const comment =
    /^{{~?!--(.*?)--~?}}/s.exec(fs.readFileSync(builtInPath(refactoring, part), "utf8"))?.[1] ?? "";
  const [purpose = "", ...lines] = comment.trim().split(/\s*\n\s*/);
  // A line that names no variable continues the one before it.
  const entries = lines.join("\n").split(/\n(?=[\w.[\], ]+: )/);
  const variables = entries.flatMap((entry) => {
    const [, name, meaning] = /^([\w.[\], ]+): (.*)$/s.exec(entry) ?? [];
    return name && meaning ? [{ name, meaning: meaning.replaceAll("\n", " ") }] : [];
  });
  return { purpose, variables };
}

/** Where templates go for someone working in `folder`: the nearest project folder at or above it. */
export function templatesHome(folder: string): string {
  const marks = [ownTemplatesFolder, "package.json", ".git"];
  return ancestors(folder).find((above) => marks.some((mark) => fs.existsSync(join(above, mark)))) ?? folder;
}

/** Copies a built-in template into `home`'s own templates. It never overwrites. */
export function ejectTemplate(destination: string, refactoring: string, part: string): EjectedTemplate {
  const path = join(destination, ownTemplatesFolder, refactoring, `${part}.hbs`);
  if (fs.existsSync(path)) return { path, created: false };
  const text = fs.readFileSync(builtInPath(refactoring, part));
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, text, { flag: "wx" });
  } catch (error) {
    throw new Refusal(`The template cannot be written: ${(error as Error).message}`, {
      path,
      line: 1,
      column: 1,
    });
  }
  return { path, created: true };
}
