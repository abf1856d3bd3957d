import { ts } from "ts-morph";
import { indentOf } from "../../syntax/code";
import { attachedComments, endWithComments } from "../../syntax/comments";
import { type Binding, type Import, importsOf } from "../../syntax/imports";
import { isMemberName, stringLiteral } from "../../syntax/names";
import { type InsertionPoint, isJavaScriptAt } from "../edits/destination";
import type { Draft, FileEdit } from "../edits/draft";
import { moduleSyntaxAt } from "../edits/module-syntax";
import { loadKey } from "../edits/retry-constraints";
import { withItsLines } from "../edits/statements";
import { quoted } from "../templates/restyle";
import { typeImportHabitAt } from "./habits";
import { withElement, withoutBinding } from "./import-text";
import { modeAt } from "./specifiers";

export interface Wanted {
  readonly specifier: string;
  readonly imported: string;
  readonly local: string;
  readonly isType: boolean;
  readonly after?: ts.Statement;
}

/** An import statement while it is being changed; empty once it is gone. */
interface Line {
  readonly specifier: string;
  text: string;
  /** The existing import that it is, or stands behind. */
  readonly anchor?: Import;
}

/** The imports of a new file: libraries first. */
export function importHeader(draft: Draft, at: InsertionPoint, wanted: readonly Wanted[]): string {
  const lines: Line[] = [];
  const rank = ({ specifier }: Wanted): string =>
    `${specifier.startsWith("./") ? 2 : specifier.startsWith(".") ? 1 : 0}${specifier.toLowerCase()}`;
  for (const one of valuesFirst(wanted).sort((a, b) => (rank(a) < rank(b) ? -1 : Number(rank(a) > rank(b)))))
    add(draft, at, lines, one, undefined);
  return lines.map((line) => line.text).join("\n");
}

export function importEdits(
  draft: Draft,
  file: ts.SourceFile,
  dropped: readonly Binding[],
  wanted: readonly Wanted[],
): FileEdit[] {
  const imports = importsOf(file);
  const lines = imports.map((anchor): Line => ({
    specifier: anchor.specifier.text,
    text: anchor.statement.getText(),
    anchor,
  }));
  const lineOf = (imported: Import): Line => lines[imports.indexOf(imported)] as Line;
  // Adding first lets a list that only swaps its one name keep its layout.
  const renewed = dropped.filter(({ local }) => wanted.some((one) => one.local === local.text));
  for (const { from, local } of renewed) lineOf(from).text = withoutBinding(lineOf(from).text, local.text);
  for (const one of valuesFirst(wanted)) add(draft, file, lines, one, anchorFor(imports, one));
  for (const { from, local } of dropped.filter((binding) => !renewed.includes(binding)))
    lineOf(from).text = withoutBinding(lineOf(from).text, local.text);

  const edits = imports.flatMap((imported) => {
    const isSameModule = ({ specifier }: Line): number => Number(specifier === imported.specifier.text);
    const texts = lines
      .filter(({ anchor }) => anchor === imported)
      .sort((a, b) => isSameModule(b) - isSameModule(a))
      .map(({ text }) => text);
    const [first = "", ...added] = texts;
    return editsOf(imported, first, [...keptLoad(draft, imported), ...added]);
  });
  const leading = lines.filter(({ anchor }) => !anchor).map(({ text }) => text);
  return withoutStrayBlankLine(file, leading.length > 0 ? [atTop(file, leading), ...edits] : edits);
}

function valuesFirst(wanted: readonly Wanted[]): Wanted[] {
  return wanted.toSorted((a, b) => Number(a.isType) - Number(b.isType));
}

function anchorFor(imports: readonly Import[], { after, specifier }: Wanted): Import | undefined {
  const given =
    imports.find(({ statement }) => statement === after) ??
    imports.find((other) => other.specifier.text === specifier);
  const siblings = imports[0]?.statement.getSourceFile().statements;
  // An import below other code may come too late in CommonJS.
  const first = siblings?.findIndex((statement) => statement === imports[0]?.statement) ?? 0;
  const block = imports.filter((other, index) => siblings?.[first + index] === other.statement);
  const alike = block.filter((other) => other.specifier.text.startsWith(".") === specifier.startsWith("."));
  return given ?? alike.at(-1) ?? (specifier.startsWith(".") ? block.at(-1) : undefined);
}

function add(
  draft: Draft,
  at: InsertionPoint,
  lines: Line[],
  wanted: Wanted,
  anchor: Import | undefined,
): void {
  const { specifier, imported, local } = wanted;
  const habit = typeImportHabitAt(draft.project, at);
  const isType = wanted.isType && habit !== "plain";
  const isCommonJs = moduleSyntaxAt(draft.project, at) === "commonjs";
  const { spacedBraces } = draft.styleAt(at);
  const braces = (names: string): string => (spacedBraces ? `{ ${names} }` : `{${names}}`);
  const isNamed = !["*", "=", "default"].includes(imported);
  const element =
    imported === local
      ? local
      : `${isMemberName(imported) ? imported : stringLiteral(imported)}${isCommonJs ? ":" : " as"} ${local}`;

  const isTypeLine = ({ text }: Line): boolean => /^import\s+type\s+(?!from\b)/.test(text);
  const fitting = lines.filter((line) => isNamed && line.specifier === specifier && line.text !== "");
  const sameKind = fitting.filter(
    (line) => isTypeLine(line) === isType || (wanted.isType && isTypeLine(line)),
  );
  for (const line of [...sameKind, ...(isType && habit !== "separate" ? fitting : [])]) {
    const text = withElement(
      line.text,
      isType && habit === "inline" && !isTypeLine(line) ? `type ${element}` : element,
      braces,
    );
    if (text === undefined) continue;
    line.text = text;
    return;
  }
  const from = literalAt(draft, at, specifier);
  const keyword = isType ? "import type" : "import";
  let text: string;
  if (isCommonJs)
    text = `const ${isNamed ? braces(element) : local} = require(${from})${imported === "default" ? ".default" : ""}`;
  else if (imported === "=")
    text = takesImportEquals(draft, at)
      ? `${keyword} ${local} = require(${from})`
      : `${keyword} ${local} from ${from}`;
  else
    text = `${keyword} ${isNamed ? braces(element) : imported === "*" ? `* as ${local}` : local} from ${from}`;
  lines.push({ specifier, text: terminated(draft, at, text), anchor });
}

function takesImportEquals({ project }: Draft, at: InsertionPoint): boolean {
  return !isJavaScriptAt(at) && modeAt(project, at) !== ts.ModuleKind.ESNext;
}

/** A bare import in place of one that loaded its module and no longer does, where verification found that it matters. */
function keptLoad(draft: Draft, imported: Import): string[] {
  const { project, constraints } = draft;
  const file = imported.statement.getSourceFile();
  const module = project.moduleOf(imported.specifier) ?? imported.specifier.text;
  const loading = importsOf(file).find(
    ({ specifier, bindings }) =>
      specifier.text === imported.specifier.text && bindings.some(({ isTypeOnly }) => !isTypeOnly),
  );
  if (imported !== loading || !constraints.keptLoads.has(loadKey(file.fileName, module))) return [];
  const from = imported.specifier.getText();
  return [
    terminated(
      draft,
      file,
      moduleSyntaxAt(project, file) === "commonjs" ? `require(${from})` : `import ${from}`,
    ),
  ];
}

function editsOf({ statement }: Import, first: string, added: readonly string[]): FileEdit[] {
  const file = statement.getSourceFile();
  const [head, ...rest] = [first, ...added].filter(Boolean);
  const [start, end] = [statement.getStart(), endWithComments(statement)];
  if (head === undefined) {
    const directive = attachedComments(statement).findLast(({ pos, end }) =>
      /@ts-(ignore|expect)|disable-next-line/.test(file.text.slice(pos, end)),
    );
    return [{ ...withItsLines({ file, start: directive?.pos ?? start, end }), text: "" }];
  }
  return [
    ...(head === statement.getText() ? [] : [{ file, start, end: statement.end, text: head }]),
    ...rest.map((text) => ({ file, start: end, end, text: `\n${indentOf(statement)}${text}` })),
  ];
}

/** Behind the shebang, the header comments and directives such as "use client". */
function atTop(file: ts.SourceFile, texts: readonly string[]): FileEdit {
  const first = file.statements.find(
    (statement) => !ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression),
  );
  const isImport = first !== undefined && first === importsOf(file)[0]?.statement;
  const start = first
    ? ((isImport ? undefined : attachedComments(first)[0]?.pos) ?? first.getStart())
    : file.end;
  return { file, start, end: start, text: `${texts.join("\n")}\n${isImport ? "" : "\n"}` };
}

/** When several imports in a row go, the blank line below them would be left at the top of the file. */
function withoutStrayBlankLine(file: ts.SourceFile, edits: FileEdit[]): FileEdit[] {
  let end = 0;
  for (const edit of edits) {
    if (edit.text === "" && edit.start <= end) end = edit.end;
  }
  const blank =
    end > 0 && !edits.some((edit) => edit.text !== "" && edit.start <= end)
      ? /^\r?\n/.exec(file.text.slice(end))?.[0]
      : undefined;
  return blank ? [...edits, { file, start: end, end: end + blank.length, text: "" }] : edits;
}

export function literalAt(draft: Draft, at: InsertionPoint, text: string): string {
  return quoted(stringLiteral(text), draft.styleAt(at).quote);
}

export function terminated(draft: Draft, at: InsertionPoint, statement: string): string {
  return draft.styleAt(at).semicolons ? `${statement};` : statement;
}
