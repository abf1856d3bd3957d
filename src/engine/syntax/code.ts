// "Code" is text on its way into a file: lines end in \n and the outermost ones are not indented.
// Line breaks inside literals are part of a value, so they travel masked and no indenting touches them.
import { ts } from "ts-morph";
import type { TextEdit } from "../api";
import { walk } from "./nodes";

const maskedLineFeed = "\ufdd0";
const maskedReturn = "\ufdd1";

export interface Span {
  readonly file: ts.SourceFile;
  readonly start: number;
  readonly end: number;
}

export function spanOf(first: ts.Node, last: ts.Node = first): Span {
  return { file: first.getSourceFile(), start: first.getStart(), end: last.end };
}

export function asSpan(source: ts.Node | Span): Span {
  return "kind" in source ? spanOf(source) : source;
}

/** Visits the nodes that lie wholly or partly in a span. */
export function walkSpan({ file, start, end }: Span, visit: (node: ts.Node) => boolean | void): void {
  walk(file, (node) => node.end > start && node.pos < end && visit(node));
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let offset = 0;
  for (const edit of sortEdits(edits)) {
    if (edit.start < offset)
      throw new Error(`Edits overlap at "${text.slice(edit.start, edit.start + 60)}".`);
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset);
}

/** Insertions at one offset keep their order, and go before a replacement that starts there. */
export function sortEdits<T extends TextEdit>(edits: readonly T[]): T[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** Leaves out the edits that lie inside what another one replaces. */
export function outermostEdits(edits: readonly TextEdit[]): TextEdit[] {
  const covers = (outer: TextEdit, inner: TextEdit): boolean =>
    inner.start === inner.end
      ? outer.start < inner.start && inner.end < outer.end
      : outer.start <= inner.start && inner.end <= outer.end;
  return edits.filter(
    (edit, index) =>
      !edits.some((other, at) => at !== index && covers(other, edit) && (at < index || !covers(edit, other))),
  );
}

/** Where an offset lies once sorted edits are applied. */
export function shiftOffset(offset: number, edits: readonly TextEdit[]): number {
  let shift = 0;
  for (const edit of edits) {
    if (edit.end > offset) return Math.min(offset, edit.start) + shift;
    shift += edit.text.length - (edit.end - edit.start);
  }
  return offset + shift;
}

/** Source text that was taken as code. What the edits replace is meant to change. */
export interface Copy extends Span {
  readonly edits: readonly TextEdit[];
}

let copies: Copy[] | undefined;

/** All that `codeOf` hands out during an action. Code is plain text, so only this tells where it came from. */
export function copiesMadeBy(action: () => void): Copy[] {
  const made = (copies = []);
  try {
    action();
    return made;
  } finally {
    copies = undefined;
  }
}

/** Source text as code, with edits (in the file's offsets) applied. */
export function codeOf(source: ts.Node | Span, edits: readonly TextEdit[] = []): string {
  const span = asSpan(source);
  const { file, start, end } = span;
  copies?.push({ ...span, edits });
  let text = file.text.slice(start, end);
  if (text.includes("\n")) {
    walkSpan(span, (node) => {
      if (!ts.isStringLiteral(node) && !ts.isTemplateLiteralToken(node)) return;
      const from = Math.max(node.getStart() - start, 0);
      const masked = text
        .slice(from, node.end - start)
        .replaceAll("\n", maskedLineFeed)
        .replaceAll("\r", maskedReturn);
      text = text.slice(0, from) + masked + text.slice(node.end - start);
    });
  }
  const shifted = outermostEdits(edits).map((edit) => ({
    start: edit.start - start,
    end: edit.end - start,
    text: indentRest(edit.text, indentAt(file, edit.start)),
  }));
  const margin = new RegExp(`\\r?\\n[ \\t]{0,${indentAt(file, start).length}}`, "g");
  return applyEdits(text, shifted).replace(margin, "\n");
}

/** Code as it is written to a file. */
export function toFileText(code: string, lineEnd: string): string {
  return code.replace(/\r?\n/g, lineEnd).replaceAll(maskedLineFeed, "\n").replaceAll(maskedReturn, "\r");
}

/** Indents all lines but the first, which continues a line that is already there. */
export function indentRest(code: string, indent: string): string {
  return code.replace(/\n(?!\n|$)/g, `\n${indent}`);
}

export function indentAll(code: string, indent: string): string {
  return code.replace(/^(?=.)/gm, indent);
}

export function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The offset of the line break, or of the end of the text. */
export function lineEndAt(text: string, offset: number): number {
  const lineFeed = text.indexOf("\n", offset);
  if (lineFeed < 0) return text.length;
  return text[lineFeed - 1] === "\r" && lineFeed > offset ? lineFeed - 1 : lineFeed;
}

export function indentAt({ text }: { readonly text: string }, offset: number): string {
  const start = lineStartAt(text, offset);
  return /^[ \t]*/.exec(text.slice(start, lineEndAt(text, start)))?.[0] ?? "";
}

export function indentOf(node: ts.Node): string {
  return indentAt(node.getSourceFile(), node.getStart());
}

export function startsLine({ text }: { readonly text: string }, offset: number): boolean {
  return text.slice(lineStartAt(text, offset), offset).trim() === "";
}

/** Where an offset of the edited text lay before. One in new text gives the start of its edit. */
export function offsetBefore(offset: number, edits: readonly TextEdit[]): number {
  let shift = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + shift) break;
    if (offset < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return offset - shift;
}
