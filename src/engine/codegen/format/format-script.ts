import type { Options } from "prettier";
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Range } from "../../project/components";
import { rangesAfter } from "../../syntax/changes";
import { applyEdits, lineEndAt, lineStartAt, startsLine } from "../../syntax/code";
import { parsesCleanly } from "../../syntax/compiler-internals";
import { gapsBetween, smallestEdits } from "./align";
import { Excerpt } from "./excerpt";
import { withBrokenHeritage } from "./heritage";
import type { Layout } from "./layouts";
import { widthOf } from "./line-width";
import { prettier } from "./prettier";
import { reflowed } from "./reflow";
import { isSameProgram, liesWithin, multiLineLiterals, parseScript } from "./script";
import { respaced } from "./spacing";

/** A change to a source file, or to one script of a component. A new file is an edit of the empty text. */
export interface ScriptChange {
  readonly kind: ts.ScriptKind;
  readonly before: string;
  readonly after: string;
  readonly edits: readonly TextEdit[];
  /** In a component, the indentation of the script's statements. */
  readonly margin?: string;
}

export interface Surroundings {
  /** The layouts that a formatter may have given to the script, the likeliest first. */
  readonly candidates: readonly Layout[];
  /** Whether lines away from the edits may change, to keep a formatted script so. */
  readonly mayReflowAll: boolean;
  /** For a script that has none of those layouts. */
  ownLayout(): Layout;
  /** The whole script, as it was or will be. */
  parse(text: string, kind: ts.ScriptKind): ts.SourceFile;
  /** Whether the user wrote this statement, which has only moved. */
  isMoved(statement: string): boolean;
}

/** The edits that lay out a change, in the offsets of its new text. */
export function layoutEdits(change: ScriptChange, surroundings: Surroundings): TextEdit[] {
  const { before, after, edits, kind } = change;
  const written = rangesAfter(edits);
  const excerpt = new Excerpt(surroundings.parse(after, kind), written);
  const touched = touchedLines(after, written).map((range) => excerpt.rangeFromWhole(range));
  const mayEdit = (edit: Range): boolean =>
    touched.some(({ start, end }) => start <= edit.start && edit.end <= end);
  const editsFor = (text: string, layout: Layout): TextEdit[] | undefined => {
    const formatted = laidOut(text, change, layout);
    return formatted === undefined ? undefined : smallestEdits(text, gapsBetween(text, formatted));
  };
  const has = (text: string, layout: Layout): boolean =>
    text.trim() === "" || laidOut(text, change, layout)?.trim() === text.replaceAll("\r\n", "\n").trim();

  for (const layout of surroundings.candidates) {
    const formatted = laidOut(excerpt.text, change, layout);
    if (formatted === excerpt.text.replaceAll("\r\n", "\n")) return [];
    // What lies near the edits mostly settles the matter, and is quick to format.
    const old = new Excerpt(surroundings.parse(before, kind), edits);
    if (formatted === undefined || !has(old.text, layout)) {
      if (layout.spacing || old.surelyDiffersFrom(laidOut(old.text, change, layout)) || !has(before, layout))
        continue;
    } else {
      const wanted = smallestEdits(excerpt.text, gapsBetween(excerpt.text, formatted));
      if (wanted.every(mayEdit) || before.trim() === "") return excerpt.editsForWhole(wanted);
      if (!surroundings.mayReflowAll || !has(before, layout)) continue;
      const forWhole = excerpt.editsForWhole(wanted);
      // One new member can put quotes on all the others.
      if (forWhole.length === wanted.length && layout.options.quoteProps !== "consistent") return forWhole;
    }
    return editsFor(after, layout) ?? [];
  }

  const layout = surroundings.ownLayout();
  const formatted = laidOut(excerpt.text, change, layout);
  if (formatted === undefined) return [];
  const file = parseScript(excerpt.text, kind);
  const writtenInExcerpt = written.map((range) => excerpt.rangeFromWhole(range));
  const isOverlong = (line: Range): boolean => {
    const onLine = edits.filter((_, index) => {
      const { start = 0, end = 0 } = writtenInExcerpt[index] ?? {};
      return start <= line.end && line.start <= end;
    });
    const width = widthOf(excerpt.text.slice(line.start, line.end), layout.options.tabWidth);
    return width > widthAllowed(before, onLine, layout.options);
  };
  const wanted = reflowed({
    file,
    formatted,
    gaps: gapsBetween(excerpt.text, formatted),
    written: writtenInExcerpt,
    mayEdit,
    isMoved: surroundings.isMoved,
    isOverlong,
  });
  // Parts of two layouts meet here, which Prettier does not vouch for.
  const result = parseScript(applyEdits(excerpt.text, wanted), kind);
  return parsesCleanly(result) && isSameProgram(file, result) ? excerpt.editsForWhole(wanted) : [];
}

function laidOut(
  text: string,
  { kind, margin }: ScriptChange,
  { options, spacing, breaksImplements }: Layout,
): string | undefined {
  const { printWidth = 80, tabWidth = 2, useTabs } = options;
  const isTypeScript = kind === ts.ScriptKind.TS || kind === ts.ScriptKind.TSX;
  let result = prettier(text, isTypeScript ? "typescript" : "babel", {
    ...options,
    printWidth: printWidth - widthOf(margin ?? "", tabWidth),
    // In a .tsx file, `<T,>() => …` needs its comma.
    filepath:
      kind === ts.ScriptKind.TS ? "script.ts" : kind === ts.ScriptKind.TSX ? "script.tsx" : "script.jsx",
  });
  if (result === undefined) return undefined;
  if (breaksImplements) result = withBrokenHeritage(result, options);
  if (spacing) result = respaced(parseScript(result, kind), spacing, useTabs ? "\t" : " ".repeat(tabWidth));
  if (margin === undefined) return result;
  const literals = multiLineLiterals(parseScript(result, kind));
  const indented = result.replace(/\n(?=.)/g, (lineFeed, offset: number) =>
    liesWithin(offset, literals) ? lineFeed : lineFeed + margin,
  );
  // The white space next to a script's tags is the component's.
  return text.replaceAll("\r\n", "\n").replace(/\S[^]*\S/, () => indented.trim());
}

/** Runs of whole lines. A line that only stands next to new lines, or to removed ones, is not among them. */
function touchedLines(text: string, written: readonly Range[]): Range[] {
  const runs: Range[] = [];
  for (const range of written) {
    const code = text.slice(range.start, range.end);
    if (code.trim() === "" && (startsLine({ text }, range.end) || /^\r?\n/.test(code))) continue;
    const first = code.trim() === "" ? range.start : range.end - code.trimStart().length;
    const start = lineStartAt(text, first);
    const end = lineEndAt(text, range.start + code.trimEnd().length);
    const previous = runs.at(-1);
    const isAdjacent = previous && text.slice(previous.end, start).trim() === "";
    if (isAdjacent) runs.pop();
    runs.push({ start: isAdjacent ? previous.start : start, end });
  }
  return runs;
}

/** Where the user left a line too long, the line that replaces it may be a little longer still. */
function widthAllowed(
  before: string,
  edits: readonly TextEdit[],
  { printWidth = 80, tabWidth }: Options,
): number {
  const longest = edits

    .flatMap(({ start, end }) => before.slice(lineStartAt(before, start), lineEndAt(before, end)).split("\n"))
    .reduce((most, line) => Math.max(most, widthOf(line, tabWidth)), 0);
  return longest > printWidth && !edits.some(({ text }) => text.includes("\n")) ? longest * 1.25 : printWidth;
}
