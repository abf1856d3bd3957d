import { ts } from "ts-morph";
import {
  indentAll,
  indentOf,
  indentRest,
  lineEndAt,
  lineStartAt,
  sortEdits,
  type Span,
  startsLine,
} from "../../syntax/code";
import { endWithComments, spanWithComments } from "../../syntax/comments";
import { restyle } from "../templates/restyle";
import { stripTypes } from "../templates/strip-types";
import { type InsertionPoint, isJavaScriptAt } from "./destination";
import type { Draft, FileEdit } from "./draft";

/** A line or two that is too small for a template, written as templates are, in the style and language of the insertion point. */
export function styled(draft: Draft, code: string, at: InsertionPoint): string {
  return restyle(isJavaScriptAt(at) ? stripTypes(code) : code, draft.styleAt(at));
}

/** Adds statements or members on lines of their own behind one. */
export function insertAfter(draft: Draft, node: ts.Node, code: string, { blankLine = false } = {}): FileEdit {
  const file = node.getSourceFile();
  const end = endWithComments(node);
  const lineEnd = lineEndAt(file.text, end);
  const isLastOnLine = file.text.slice(end, lineEnd).trim() === "";
  // Where neighbours stand without a blank line between them, so does the new code.
  const isFollowedAtOnce = /^\r?\n[ \t]*[^\s}]/.test(file.text.slice(lineEnd, lineEnd + 200));
  const isSetApart = ts.isSourceFile(node.parent) && /^[ \t]*\r?\n\s*\n/.test(node.getFullText());
  const gap = blankLine && (isSetApart || !isFollowedAtOnce) ? "\n" : "";
  const behind = isLastOnLine ? (isFollowedAtOnce ? gap : "") : `\n${indentOf(node)}`;
  const text = `${gap}\n${indentAll(code, indentOf(node))}${behind}`;
  const rest = isLastOnLine
    ? lineEnd
    : end + (/^[ \t]*/.exec(file.text.slice(end, lineEnd))?.[0].length ?? 0);
  return draft.splice(file, isLastOnLine ? lineEnd : end, rest, text);
}

/** Adds statements or members before one and its comments. */
export function insertBefore(
  draft: Draft,
  node: ts.Node,
  code: string,
  { blankLine = false } = {},
): FileEdit {
  const { file, start } = spanWithComments(node);
  const indent = indentOf(node);
  return draft.splice(file, start, start, `${indentRest(code, indent)}${blankLine ? "\n\n" : "\n"}${indent}`);
}

/** Removes statements or members with their comments, their lines, and the blank line that would be left over. */
export function remove(draft: Draft, first: ts.Node, last: ts.Node = first): void {
  const span = spanWithComments(first, last);
  const { file } = span;
  const isBlank = (from: number, to: number): boolean =>
    from >= to || file.text.slice(from, to).trim() === "";
  const removals = sortEdits(draft.edits.filter((edit) => edit.file === file && edit.text === ""));
  // Neighbours that are gone already count as one with it, so that the right blank line goes.
  let { start, end } = span;
  for (const edit of removals.toReversed()) {
    if (edit.start < start && isBlank(edit.end, start)) start = edit.start;
  }
  for (const edit of removals) {
    if (edit.end > end && isBlank(end, edit.start)) end = edit.end;
  }
  const text = file.text.slice(start, end);
  const whole = withItsLines({
    file,
    start: end - text.trimStart().length,
    end: start + text.trimEnd().length,
  });
  let from = whole.start;
  for (const edit of [
    ...removals.filter((other) => other.end > whole.start && other.start < whole.end),
    { start: whole.end, end: whole.end },
  ]) {
    if (from < edit.start) draft.splice(file, from, edit.start, "");
    from = Math.max(from, edit.end);
  }
}

/** The span with its whole lines, if nothing else stands on them. */
export function withItsLines({ file, start, end }: Span): Span {
  const { text } = file;
  const lineEnd = lineEndAt(text, end);
  if (!startsLine(file, start) || text.slice(end, lineEnd).trim() !== "") {
    return { file, start, end: end + (/^[ \t]*/.exec(text.slice(end, lineEnd))?.[0].length ?? 0) };
  }
  const from = lineStartAt(text, start);
  const to = text.indexOf("\n", lineEnd) + 1 || text.length;
  const above = text.slice(lineStartAt(text, Math.max(from - 1, 0)), from);
  const below = text.slice(to, text.indexOf("\n", to) + 1 || text.length);
  const isBlank = (line: string): boolean => line !== "" && line.trim() === "";
  if (isBlank(below) && (from === 0 || isBlank(above) || /\{\s*$/.test(above)))
    return { file, start: from, end: to + below.length };
  if (isBlank(above) && /^\s*(\}|$)/.test(below)) return { file, start: from - above.length, end: to };
  return { file, start: from, end: to };
}

/** Statements between braces, as code. */
export function blockOf(draft: Draft, code: string, at: InsertionPoint): string {
  return code ? `{\n${indentAll(code, draft.styleAt(at).indent)}\n}` : "{}";
}
