import type { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Range } from "../../project/components";
import { indentAt, lineEndAt, lineStartAt } from "../../syntax/code";
import { type Gap, smallestEdits } from "./align";
import { liesWithin, linesOfBody, multiLineLiterals } from "./script";

/** A script that no formatter keeps, beside what a formatter makes of it. */
export interface Comparison {
  readonly file: ts.SourceFile;
  readonly formatted: string;
  readonly gaps: readonly Gap[];
  /** The text that the change wrote. */
  readonly written: readonly Range[];
  /** Whether an edit stays on the lines that the change touched. */
  mayEdit(edit: Range): boolean;
  /** Whether the user wrote this statement, which has only moved. */
  isMoved(statement: string): boolean;
  /** Whether the change has made this line too long. */
  isOverlong(line: Range): boolean;
}

/** The indentation of one line: as it is, as the formatter has it, and as it will be. */
interface Margins {
  readonly current: string;
  readonly formatted: string;
  readonly result: string;
}

/**
 * Takes the formatter's layout statement by statement: for those that are new, and for those that have grown too long.
 * The user's own statements keep theirs. A statement's layout is that of its gaps outside the statements in it.
 */
export function reflowed(comparison: Comparison): TextEdit[] {
  const { file, formatted, gaps } = comparison;
  const literals = multiLineLiterals(file);
  const owned = new Map<ts.Node, Gap[]>();
  const owners = gaps
    .filter((gap) => !liesWithin(gap.start, literals))
    .map((gap) => ({ gap, path: statementsAround(file, gap) }));
  for (const { gap, path } of owners) {
    const owner = path.at(-1);
    if (owner) owned.set(owner, [...(owned.get(owner) ?? []), gap]);
  }

  const margin = indentAt(file, 0);
  let line: Margins = { current: margin, formatted: indentAt({ text: formatted }, 0), result: margin };
  const entered = new Map<ts.Node, Margins>();
  const edits = new Map<Gap, TextEdit>();
  for (const { gap, path } of owners) {
    for (const statement of path.filter((node) => !entered.has(node))) {
      entered.set(statement, line);
      const ownGaps = owned.get(statement) ?? [];
      const ownEdits = editsOf(comparison, statement, ownGaps, line);
      ownGaps.forEach((ownGap, index) => edits.set(ownGap, ownEdits[index] ?? ownGap));
    }
    const current = file.text.slice(gap.start, gap.end);
    line = {
      current: lastIndentIn(current) ?? line.current,
      formatted: lastIndentIn(gap.text) ?? line.formatted,
      result: lastIndentIn(edits.get(gap)?.text ?? current) ?? line.result,
    };
  }
  return smallestEdits(file.text, [...edits.values()]);
}

/** One edit for each gap. */
function editsOf(
  comparison: Comparison,
  statement: ts.Node,
  gaps: readonly Gap[],
  line: Margins,
): TextEdit[] {
  const { text } = comparison.file;
  const moved = (gap: string, from: string): string =>
    gap.replace(/(?<=\n)[ \t]*(?![ \t\r\n])/g, (indent) =>
      indent.startsWith(from) ? line.result + indent.slice(from.length) : indent,
    );
  const unchanged = gaps.map((gap) => ({ ...gap, text: text.slice(gap.start, gap.end) }));
  const kept = unchanged.map((gap) => ({ ...gap, text: moved(gap.text, line.current) }));
  const taken = gaps.map((gap) => ({ ...gap, text: moved(gap.text, line.formatted) }));
  const choices = needsLayout(comparison, statement, gaps) ? [taken, kept] : [kept];
  return choices.find((edits) => smallestEdits(text, edits).every(comparison.mayEdit)) ?? unchanged;
}

function needsLayout(comparison: Comparison, statement: ts.Node, gaps: readonly Gap[]): boolean {
  const { file, written } = comparison;
  const isWritten = (offset: number): boolean =>
    written.some(({ start, end }) => start <= offset && offset < end);
  const isNew = isWritten(statement.getStart()) && isWritten(statement.end - 1);
  if (isNew && !comparison.isMoved(statement.getText())) return true;
  return gaps.some(
    (gap) =>
      gap.text.includes("\n") &&
      !file.text.slice(gap.start, gap.end).includes("\n") &&
      comparison.isOverlong({
        start: lineStartAt(file.text, gap.start),
        end: lineEndAt(file.text, gap.start),
      }),
  );
}

/** From the outermost in. Punctuation at a statement's edge is part of it, and white space is not. */
function statementsAround(file: ts.SourceFile, gap: Gap): ts.Node[] {
  const isPunctuation = !/\s/.test(file.text.slice(gap.start, gap.end) + gap.text);
  const holds = (node: ts.Node): boolean =>
    isPunctuation
      ? gap.end <= node.end && node.getStart() <= gap.start
      : gap.end < node.end && node.getStart() < gap.start;
  const path: ts.Node[] = [];
  for (let node: ts.Node | undefined = file; node;) {
    if (node.parent && linesOfBody(node.parent).includes(node)) path.push(node);
    node = node.forEachChild((child): ts.Node | undefined => (holds(child) ? child : undefined));
  }
  return path;
}

function lastIndentIn(gap: string): string | undefined {
  return /\n([ \t]*)[^\n]*$/.exec(gap)?.[1];
}
