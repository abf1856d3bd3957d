import { ts } from "ts-morph";
import { indentOf, indentRest } from "../../syntax/code";
import { attachedComments, endWithComments } from "../../syntax/comments";
import { type Binding, type Import, importsOf } from "../../syntax/imports";
import { isMemberName, stringLiteral } from "../../syntax/names";
import { type InsertionPoint, isJavaScriptAt, modelFileOf } from "../edits/destination";
import type { Draft, FileEdit } from "../edits/draft";
import { moduleSyntaxAt } from "../edits/module-syntax";
import { loadKey } from "../edits/retry-constraints";
import { withItsLines } from "../edits/statements";
import { quoted } from "../templates/restyle";
import { modelFilesOf } from "../templates/style";
import { importsTypesPlainly, typeImportHabitAt } from "./habits";
import { byGroupAndPath, positionAmong, setsApart } from "./import-order";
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
  /** The existing import that it is, or stands next to. */
  readonly anchor?: Import;
  readonly isBeforeAnchor?: boolean;
}

type Spot = Pick<Line, "anchor" | "isBeforeAnchor">;

/** The imports of a new file: libraries first. */
export function importHeader(draft: Draft, at: InsertionPoint, wanted: readonly Wanted[]): string {
  const lines: Line[] = [];
  for (const one of inOrder(wanted)) add(draft, at, lines, one, {});
  return joined(draft, at, lines);
}

/** With a blank line between groups, where the project has one. */
function joined(draft: Draft, at: InsertionPoint, lines: readonly Line[]): string {
  return lines
    .map((line, index) => {
      const above = lines[index - 1];
      return above ? lineBreakBetween(draft, at, above.specifier, line.specifier) + line.text : line.text;
    })
    .join("");
}

function lineBreakBetween(draft: Draft, at: InsertionPoint, first: string, second: string): string {
  return setsApart(modelFilesOf(draft.project, modelFileOf(at)), first, second) ? "\n\n" : "\n";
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
  for (const one of inOrder(wanted)) {
    const known = lines.length;
    const [last, sorted] = [lastAlike(imports, one), sortedSpot(draft, imports, one)];
    const mayBeSorted = one.isType || !draft.constraints.unsortedImports.has(file.fileName);
    add(draft, file, lines, one, mayBeSorted ? sorted : { anchor: last });
    const isEarlier = sorted.anchor !== last || sorted.isBeforeAnchor;
    if (lines.length > known && mayBeSorted && isEarlier && !one.isType)
      draft.sortedImports.push(file.fileName);
  }
  for (const { from, local } of dropped.filter((binding) => !renewed.includes(binding)))
    lineOf(from).text = withoutBinding(lineOf(from).text, local.text);

  const edits = imports.flatMap((imported) => {
    const line = lineOf(imported);
    const added = lines.filter((other) => other.anchor === imported && other !== line);
    const isSameModule = ({ specifier }: Line): number => Number(specifier === line.specifier);
    const kept = keptLoad(draft, imported).map((text) => ({ specifier: line.specifier, text }));
    const above = added.filter(({ isBeforeAnchor }) => isBeforeAnchor);
    const below = added
      .filter(({ isBeforeAnchor }) => !isBeforeAnchor)
      .sort((a, b) => isSameModule(b) - isSameModule(a));
    return editsOf(draft, imported, above, line, [...kept, ...below]);
  });
  const leading = lines.filter(({ anchor }) => !anchor);
  return withoutStrayBlankLine(
    file,
    leading.length > 0 ? [atTop(file, joined(draft, file, leading)), ...edits] : edits,
  );
}

function inOrder(wanted: readonly Wanted[]): Wanted[] {
  return wanted.toSorted(
    (a, b) =>
      byGroupAndPath({ ...a, name: a.local }, { ...b, name: b.local }) || Number(a.isType) - Number(b.isType),
  );
}

/** An import below other code may come too late in CommonJS. */
function firstBlockOf(imports: readonly Import[]): Import[] {
  const siblings = imports[0]?.statement.getSourceFile().statements;
  const first = siblings?.findIndex((statement) => statement === imports[0]?.statement) ?? 0;
  return imports.filter((other, index) => siblings?.[first + index] === other.statement);
}

/** Behind this one, a new import changes the order of loading least. */
function lastAlike(imports: readonly Import[], { after, specifier }: Wanted): Import | undefined {
  const given =
    imports.find(({ statement }) => statement === after) ??
    imports.find((other) => other.specifier.text === specifier);
  const block = firstBlockOf(imports);
  const alike = block.filter((other) => other.specifier.text.startsWith(".") === specifier.startsWith("."));
  return given ?? alike.at(-1) ?? (specifier.startsWith(".") ? block.at(-1) : undefined);
}

function sortedSpot(draft: Draft, imports: readonly Import[], wanted: Wanted): Spot {
  // A bare import, such as that of a polyfill, is placed for its effects.
  const named = firstBlockOf(imports).flatMap((anchor) =>
    anchor.bindings.slice(0, 1).map(({ local }) => ({
      anchor,
      specifier: anchor.specifier.text,
      name: local.text,
      isType: /^import\s+type\b/.test(anchor.statement.getText()),
    })),
  );
  const isType =
    wanted.isType && !!named[0] && typeImportHabitAt(draft.project, named[0].anchor.statement) !== "plain";
  const position = positionAmong(named, { ...wanted, name: wanted.local, isType });
  return position && (position.isByOrder || !wanted.after)
    ? { anchor: position.neighbour.anchor, isBeforeAnchor: position.side === "before" }
    : { anchor: lastAlike(imports, wanted) };
}

function add(draft: Draft, at: InsertionPoint, lines: Line[], wanted: Wanted, spot: Spot): void {
  const { specifier, imported, local } = wanted;
  const habit = typeImportHabitAt(draft.project, at);
  const isType =
    wanted.isType &&
    habit !== "plain" &&
    !lines.some(
      ({ anchor }) => anchor?.specifier.text === specifier && importsTypesPlainly(draft.project, anchor),
    );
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
  lines.push({ specifier, text: terminated(draft, at, text), ...spot });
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

function editsOf(
  draft: Draft,
  { statement }: Import,
  above: readonly Line[],
  line: Line,
  below: readonly Line[],
): FileEdit[] {
  const file = statement.getSourceFile();
  const textOf = (lines: readonly Line[]): string =>
    indentRest(joined(draft, file, lines), indentOf(statement));
  const [start, end] = [statement.getStart(), endWithComments(statement)];
  if (line.text === "" && above.length + below.length === 0) {
    const directive = attachedComments(statement).findLast(({ pos, end }) =>
      /@ts-(ignore|expect)|disable-next-line/.test(file.text.slice(pos, end)),
    );
    return [{ ...withItsLines({ file, start: directive?.pos ?? start, end }), text: "" }];
  }
  if (line.text === "") return [{ file, start, end: statement.end, text: textOf([...above, ...below]) }];
  // The comments above the first import are mostly the file's header.
  const top = statement === file.statements[0] ? start : (attachedComments(statement)[0]?.pos ?? start);
  const gap = { ...line, text: "" };
  const edits = [
    {
      file,
      start: top,
      end: top,
      text: above.length > 0 ? textOf([...above, gap]) + indentOf(statement) : "",
    },
    differenceOf(statement, line.text),
    { file, start: end, end, text: textOf([gap, ...below]) },
  ];
  return edits.filter((edit) => edit.text !== file.text.slice(edit.start, edit.end));
}

/** An edit inside the statement, which leaves it the user's, in the layout that they gave it. */
function differenceOf(statement: ts.Node, text: string): FileEdit {
  const file = statement.getSourceFile();
  const keyword = /^(import|const|let|var)\b/.exec(statement.getText())?.[0] ?? "";
  const kept = text.startsWith(keyword) ? keyword.length : 0;
  return { file, start: statement.getStart() + kept, end: statement.end, text: text.slice(kept) };
}

/** Behind the shebang, the header comments and directives such as "use client". */
function atTop(file: ts.SourceFile, imports: string): FileEdit {
  const first = file.statements.find(
    (statement) => !ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression),
  );
  const isImport = first !== undefined && first === importsOf(file)[0]?.statement;
  const start = first
    ? ((isImport ? undefined : attachedComments(first)[0]?.pos) ?? first.getStart())
    : file.end;
  return { file, start, end: start, text: `${imports}\n${isImport ? "" : "\n"}` };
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
