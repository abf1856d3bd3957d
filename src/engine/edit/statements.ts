import { ts } from "ts-morph";
import {
  indentAll,
  indentOf,
  indentRest,
  lineEndAt,
  lineStartAt,
  type Span,
  startsLine,
} from "../syntax/code";
import { endWithComments, spanWithComments } from "../syntax/comments";
import { restyle } from "../templates/restyle";
import { stripTypes } from "../templates/strip-types";
import { isJavaScriptPath } from "../workspace/paths";
import type { Draft, FileEdit } from "./draft";
import { pathAt, type Spot } from "./home";

/** A line or two that is too small for a template, written as templates are, in the style and language of the spot. */
export function styled(draft: Draft, code: string, at: Spot): string {
  const margin = "kind" in at ? indentOf(at).length : 0;
  return restyle(isJavaScriptPath(pathAt(at)) ? stripTypes(code) : code, draft.styleAt(at), margin);
}

/** Adds statements or members on lines of their own behind one. */
export function insertAfter(draft: Draft, node: ts.Node, code: string, { blankLine = false } = {}): FileEdit {
  const file = node.getSourceFile();
  const end = endWithComments(node);
  const lineEnd = lineEndAt(file.text, end);
  const isLastOnLine = file.text.slice(end, lineEnd).trim() === "";
  const text = `${blankLine ? "\n\n" : "\n"}${indentAll(code, indentOf(node))}${isLastOnLine ? "" : `\n${indentOf(node)}`}`;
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
  const { file, start, end } = withItsLines(spanWithComments(first, last));
  const own = draft.edits.filter((edit) => edit.file === file && edit.start < edit.end);
  // A neighbour that was removed before may have taken the blank line between the two.
  const from = Math.max(
    start,
    ...own.filter((edit) => edit.text === "" && edit.start < start).map((edit) => edit.end),
  );
  const to = Math.min(
    end,
    ...own.filter((edit) => edit.text === "" && edit.end > end).map((edit) => edit.start),
  );
  draft.splice(file, from, to, "");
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

/** Puts several statements where one stood, in a block if that place takes only one. */
export function replaceStatement(draft: Draft, statement: ts.Statement, code: string): void {
  const needsBlock = !("statements" in statement.parent) && code.includes("\n") && !ts.isBlock(statement);
  draft.replace(statement, needsBlock ? blockOf(draft, code, statement) : code);
}

/** Statements between braces, as code. */
export function blockOf(draft: Draft, code: string, at: Spot): string {
  return code ? `{\n${indentAll(code, draft.styleAt(at).indent)}\n}` : "{}";
}
