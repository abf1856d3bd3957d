import type { Options } from "prettier";
import type { ts } from "ts-morph";
import { formattersOf } from "../../project/formatters";
import { editorConfigOf } from "../../project/formatters/editor-config";
import { prettierDefaults } from "../../project/formatters/formatter";
import { ancestors, dirname, isInside, isSourcePath } from "../../project/paths";
import type { Project } from "../../project/project";
import { observedOptions } from "./observed-options";

export { mostCommon } from "./votes";

/** How code is written before it is laid out. */
export interface Style {
  readonly indent: string;
  readonly quote: string;
  readonly semicolons: boolean;
  readonly trailingCommas: boolean;
  /** `{ a }` as opposed to `{a}`. */
  readonly spacedBraces: boolean;
  readonly lineEnd: string;
}

const neighboursAsked = 12;

/** What the file itself does wins; then the formatter's settings; then what the files near it do. */
export function styleOf(project: Project, file: ts.SourceFile): Style {
  return project.remember(`style ${file.fileName}`, () => {
    const formatter = formattersOf(project, file.fileName).find(({ ignoresFile }) => !ignoresFile);
    const options: Required<Pick<Options, keyof typeof prettierDefaults>> & Options = {
      ...prettierDefaults,
      ...observedOptions(modelFilesOf(project, file)),
      ...(formatter?.isFullyRead && formatter.defaults),
      ...(formatter?.stated ?? editorConfigOf(file.fileName)),
      ...observedOptions([file]),
    };
    return {
      indent: options.useTabs ? "\t" : " ".repeat(options.tabWidth),
      quote: options.singleQuote ? "'" : '"',
      semicolons: options.semi,
      trailingCommas: options.trailingComma !== "none",
      spacedBraces: options.bracketSpacing,
      lineEnd: options.endOfLine === "crlf" ? "\r\n" : "\n",
    };
  });
}

/** The files that show how code in a file should look: itself, and then those near it. */
export function modelFilesOf(project: Project, file: ts.SourceFile): ts.SourceFile[] {
  const neighbours = nearestFiles(project, file.fileName, neighboursAsked);
  return [
    file,
    ...neighbours.filter((other) => other.fileName !== file.fileName && !other.isDeclarationFile),
  ];
}

/** The syntax of the user's files, those in the path's own folder first. */
export function nearestFiles(project: Project, path: string, most: number): ts.SourceFile[] {
  return nearestPaths(project, path)
    .slice(0, most)
    .map((near) => project.rememberFor("syntax", near, () => project.syntaxOf(near)));
}

export function nearestPaths(project: Project, path: string): readonly string[] {
  const folder = dirname(path);
  return project.rememberFor("nearest paths", folder, () => {
    const byFolder = project.remember("paths by folder", () => {
      const folders = new Map<string, string[]>();
      for (const source of [...project.paths]
        .filter((source) => project.workspace.sources.has(source) && isSourcePath(source))
        .sort()) {
        folders
          .set(dirname(source), folders.get(dirname(source)) ?? [])
          .get(dirname(source))
          ?.push(source);
      }
      return folders;
    });
    const rings = ancestors(folder).flatMap((above) =>
      [...byFolder.keys()].filter((inner) => isInside(inner, above)),
    );
    return [...new Set([folder, ...rings])].flatMap((ring) => byFolder.get(ring) ?? []);
  });
}
