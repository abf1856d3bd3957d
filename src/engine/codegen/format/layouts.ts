import type { Options } from "prettier";
import type { ts } from "ts-morph";
import { formattersOf } from "../../project/formatters";
import { editorConfigOf } from "../../project/formatters/editor-config";
import { type Formatter, prettierDefaults } from "../../project/formatters/formatter";
import type { Project } from "../../project/project";
import { observedOptions } from "../templates/observed-options";
import { modelFilesOf } from "../templates/style";
import { observedWidth } from "./line-width";
import { type Spacing, spacingOf } from "./spacing";

/** A way to lay out code: as Prettier prints it, and then with a spacing that Prettier does not offer. */
export interface Layout {
  readonly options: Options;
  readonly spacing?: Spacing;
  readonly breaksImplements?: boolean;
}

/** The layouts that a formatter may have given to the file at `path`, the likeliest first. */
export function formatterLayouts(project: Project, path: string, model: ts.SourceFile): Layout[] {
  return formattersOf(project, path)
    .filter(({ ignoresFile }) => !ignoresFile)
    .flatMap(({ stated, defaults, isFullyRead, breaksImplements }) => {
      const literal = { options: { ...defaults, ...stated }, breaksImplements };
      if (isFullyRead) return [literal];
      const observed = observedLayout(project, path, model).options;
      return [{ options: { ...defaults, ...observed, quoteProps: defaults.quoteProps, ...stated } }, literal];
    });
}

/** The layout that comes nearest to how the model and the files around it are written. */
export function observedLayout(project: Project, path: string, model: ts.SourceFile): Layout {
  return project.rememberFor("observed layout", `${path} ${model.fileName}`, () => {
    const files = modelFilesOf(project, model);
    const stated = statedOptions(project, path);
    const options: Options = {
      ...prettierDefaults,
      ...observedOptions(files),
      ...stated,
      ...observedOptions([model]),
      quoteProps: "preserve",
    };
    const printWidth = observedPrintWidth(project, path, model);
    return { options: { ...options, printWidth }, spacing: spacingOf(files), breaksImplements: true };
  });
}

/** The line width of the likeliest layout. */
export function lineWidthOf(project: Project, path: string, model: ts.SourceFile): number {
  const formatter = activeFormatterOf(project, path);
  return formatter?.isFullyRead
    ? ({ ...formatter.defaults, ...formatter.stated }.printWidth ?? 80)
    : observedPrintWidth(project, path, model);
}

/** By the formatter's config, or else by EditorConfig. */
export function statedOptions(project: Project, path: string): Options {
  return activeFormatterOf(project, path)?.stated ?? editorConfigOf(path);
}

function activeFormatterOf(project: Project, path: string): Formatter | undefined {
  return formattersOf(project, path).find(({ ignoresFile }) => !ignoresFile);
}

function observedPrintWidth(project: Project, path: string, model: ts.SourceFile): number {
  return project.rememberFor("observed width", `${path} ${model.fileName}`, () => {
    const stated = statedOptions(project, path);
    if (stated.printWidth !== undefined) return stated.printWidth;
    const files = modelFilesOf(project, model);
    const hasTabs = files.some(({ text }) => text.includes("\t"));
    const { tabWidth = 2 } = hasTabs
      ? { ...prettierDefaults, ...observedOptions(files), ...stated, ...observedOptions([model]) }
      : {};
    return observedWidth(files, tabWidth, activeFormatterOf(project, path) !== undefined);
  });
}
