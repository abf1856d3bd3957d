import fs from "node:fs";
import { Refusal } from "../../errors";
import { decode } from "../../project/encoding";
import { ancestors, basename, dirname, isInside, join } from "../../project/paths";
import { builtInPath, ownTemplatesFolder } from "./folders";

export interface TemplateSource {
  readonly path: string;
  readonly text: string;
  readonly isBuiltIn: boolean;
}

/** Finds a template: the user's own nearest to the target, or else the built-in one. Edits take effect at once. */
export class TemplateLibrary {
  private readonly ownFolders: readonly string[];
  private readonly loaded = new Map<string, TemplateSource>();

  /** Pass no roots to keep to the built-in templates. */
  constructor(target: string, roots: readonly string[]) {
    this.ownFolders = ancestors(dirname(target))
      .filter((folder) => roots.some((root) => isInside(folder, root)))
      .map((folder) => join(folder, ownTemplatesFolder));
  }

  /** The user's templates that were read so far. */
  get ownInUse(): string[] {
    return [...this.loaded.values()].filter(({ isBuiltIn }) => !isBuiltIn).map(({ path }) => path);
  }

  /** `name` is `<refactoring>/<part>`. */
  get(name: string): TemplateSource {
    let source = this.loaded.get(name);
    if (!source) {
      const custom = this.ownFolders
        .map((folder) => join(folder, `${name}.hbs`))
        .find((file) => fs.existsSync(file));
      const path = custom ?? builtInPath(dirname(name), basename(name));
      source = { path, text: readTemplate(path, custom === undefined), isBuiltIn: custom === undefined };
      if (custom && source.text.replace(/{{~?!--[^]*?--~?}}|{{![^]*?}}/g, "").trim() === "")
        throw new Refusal("The template is empty. Delete it to get the built-in one.", {
          path,
          line: 1,
          column: 1,
        });
      this.loaded.set(name, source);
    }
    return source;
  }
}

function readTemplate(path: string, isBuiltIn: boolean): string {
  try {
    return decode(fs.readFileSync(path)).replace(/\r\n?/g, "\n");
  } catch (error) {
    if (isBuiltIn) throw error;
    throw new Refusal(`The template cannot be read: ${(error as Error).message}`, {
      path,
      line: 1,
      column: 1,
    });
  }
}
