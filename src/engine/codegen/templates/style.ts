import { parseSync as parseEditorConfig, type Props } from "editorconfig";
import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { ancestors, dirname, isInside, isSourcePath, join } from "../../project/paths";
import type { Project } from "../../project/project";
import { indentOf, startsLine } from "../../syntax/code";
import { walk } from "../../syntax/nodes";

export interface Style {
  readonly indent: string;
  readonly quote: string;
  readonly semicolons: boolean;
  readonly trailingCommas: boolean;
  /** `{ a }` as opposed to `{a}`. */
  readonly spacedBraces: boolean;
  /** Whether the opening brace of a class or function stands on a line of its own. */
  readonly bracesOnOwnLine: boolean;
  readonly lineEnd: string;
  readonly lineWidth: number;
}

const defaultStyle: Style = {
  indent: "  ",
  quote: '"',
  semicolons: true,
  trailingCommas: true,
  spacedBraces: true,
  bracesOnOwnLine: false,
  lineEnd: "\n",
  lineWidth: 100,
};

const neighboursAsked = 12;

/** What the file itself does wins; then the formatter's settings; then what the files near it do. */
export function styleOf(project: Project, file: ts.SourceFile): Style {
  return project.remember(`style ${file.fileName}`, () => {
    const neighbours = nearestFiles(project, file.fileName, neighboursAsked)
      .filter(({ isDeclarationFile }) => !isDeclarationFile)
      .reverse();
    const layers = [...neighbours.map(observedIn), configured(project, file.fileName), observedIn(file)];
    const stated = layers
      .flatMap((layer) => Object.entries(layer))
      .filter(([, value]) => value !== undefined);
    return { ...defaultStyle, ...Object.fromEntries(stated) };
  });
}

/** The user's files, those in the path's own folder first. */
export function nearestFiles(project: Project, path: string, most: number): ts.SourceFile[] {
  return project.filesAt(nearestPaths(project, path).slice(0, most));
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

export function mostCommon<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

const observedIn = memoized(observe);

function observe(file: ts.SourceFile): Partial<Style> {
  const { text } = file;
  const indents: string[] = [];
  const quotes: string[] = [];
  const semicolons: boolean[] = [];
  const commas: boolean[] = [];
  const spaces: boolean[] = [];
  const braces: boolean[] = [];
  walk(file, (node) => {
    const { parent } = node;
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(parent)) quotes.push(text.charAt(node.end - 1));
    // Before a closing brace on the same line, even those who write semicolons leave them out.
    if (takesSemicolon(node) && !/^ *\}/.test(text.slice(node.end, node.end + 4)))
      semicolons.push(text[node.end - 1] === ";");
    if (ts.isNamedImports(node) && node.elements.length > 0)
      spaces.push(/\s/.test(text.charAt(node.end - 2)));
    // Behind a head of several lines, formatters put the brace on its own line in any style.
    if (ts.isClassLike(node) && !node.heritageClauses?.some((clause) => clause.getFullText().includes("\n")))
      braces.push(startsLine(file, node.members.pos - 1));
    if (ts.isObjectLiteralExpression(node) || ts.isNamedImports(node) || ts.isFunctionLike(node)) {
      const list =
        "parameters" in node ? node.parameters : "elements" in node ? node.elements : node.properties;
      if (list.length > 0 && /^[ \t]*\r?\n/.test(text.slice(list.end, list.end + 4)))
        commas.push(!!list.hasTrailingComma);
    }
    const isNested = ts.isClassElement(node) || ts.isTypeElement(node) || (parent && ts.isBlock(parent));
    if (isNested && startsLine(file, node.getStart())) {
      const step = indentOf(node).slice(indentOf(parent).length);
      if (step) indents.push(step);
    }
  });
  return {
    indent: mostCommon(indents),
    quote: mostCommon(quotes),
    semicolons: mostCommon(semicolons),
    trailingCommas: mostCommon(commas),
    spacedBraces: mostCommon(spaces),
    bracesOnOwnLine: mostCommon(braces),
    lineEnd: mostCommon(text.match(/\r?\n/g) ?? []),
  };
}

function takesSemicolon(node: ts.Node): boolean {
  return (
    ts.isImportDeclaration(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isPropertyDeclaration(node)
  );
}

function configured(project: Project, path: string): Partial<Style> {
  const editor = editorConfigOf(path);
  const prettier = prettierConfigOf(project, path);
  // Read as text, as JSON, YAML and JavaScript spell these alike and no workspace code may run.
  const setting = (name: string): string | undefined =>
    new RegExp(`\\b${name}["']?\\s*[:=]\\s*["']?(\\w+)`).exec(prettier ?? "")?.[1];
  const width = Number(setting("tabWidth") ?? editor.indent_size);
  const usesTabs = setting("useTabs") === "true" || editor.indent_style === "tab";
  const lineWidth = Number(setting("printWidth") ?? (editor as Record<string, unknown>).max_line_length);
  return {
    indent: usesTabs ? "\t" : width ? " ".repeat(width) : undefined,
    quote: setting("singleQuote") === "true" ? "'" : undefined,
    semicolons: setting("semi") === "false" ? false : undefined,
    trailingCommas: setting("trailingComma") === "none" ? false : undefined,
    lineWidth: lineWidth || (prettier === undefined ? undefined : 80),
  };
}

function editorConfigOf(path: string): Props {
  try {
    return parseEditorConfig(path);
  } catch {
    return {};
  }
}

function prettierConfigOf({ workspace }: Project, path: string): string | undefined {
  for (const folder of ancestors(dirname(path))) {
    if (!workspace.roots.some((root) => isInside(folder, root))) break;
    const entry = workspace.store
      .entries(folder)
      .find(({ name }) => /^(\.prettierrc|prettier\.config\.)/.test(name));
    if (entry) return workspace.store.read(join(folder, entry.name));
  }
  return undefined;
}
