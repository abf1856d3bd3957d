import { diffArrays } from "diff";
import type { TextEdit } from "../../api";
import type { Range } from "../../project/components";

/** A stretch of a text, what stands in its place in another layout of that text, and where. */
export interface Gap extends TextEdit {
  readonly counterpart: number;
}

const tokenPattern = /[\p{ID_Continue}$]+|\S/gu;

/**
 * Lays two layouts of one program side by side. The result has all that differs between their common tokens, and
 * every line break. Punctuation that comes or goes is kept apart from the white space around it.
 */
export function gapsBetween(text: string, other: string): Gap[] {
  const [ours, theirs] = [[...text.matchAll(tokenPattern)], [...other.matchAll(tokenPattern)]];
  const gaps: Gap[] = [];
  const last = { ours: 0, theirs: 0 };
  const closeGap = (end: number, otherEnd: number): void => {
    const [was, is] = [text.slice(last.ours, end), other.slice(last.theirs, otherEnd)];
    if (was !== is || was.includes("\n")) gaps.push(...split(was, is, last.ours, last.theirs));
  };
  const next = { ours: 0, theirs: 0 };
  const spelling = ([token]: RegExpExecArray): string => token;
  for (const { added, removed, count } of diffArrays(ours.map(spelling), theirs.map(spelling))) {
    for (let index = 0; index < count; index++) {
      const token = added ? undefined : ours[next.ours++];
      const twin = removed ? undefined : theirs[next.theirs++];
      if (!token || !twin) continue;
      closeGap(token.index, twin.index);
      last.ours = token.index + token[0].length;
      last.theirs = twin.index + twin[0].length;
    }
  }
  closeGap(text.length, other.length);
  return gaps;
}

function split(was: string, is: string, start: number, counterpart: number): Gap[] {
  const partsOf = (gap: string): string[] => /^(\S*)([^]*?)(\S*)$/.exec(gap)?.slice(1) ?? [];
  const newParts = partsOf(is);
  return partsOf(was).flatMap((part, index) => {
    const gap = { start, end: start + part.length, text: newParts[index] ?? "", counterpart };
    start = gap.end;
    counterpart += gap.text.length;
    return part !== gap.text || part.includes("\n") ? gap : [];
  });
}

/** The edits cut down to what they change. Line breaks take the form of the line that they are on. */
export function smallestEdits(text: string, edits: readonly TextEdit[]): TextEdit[] {
  return edits.flatMap((edit) => {
    const was = text.slice(edit.start, edit.end);
    if (was.replaceAll("\r\n", "\n") === edit.text) return [];
    const is = edit.text.replace(/\r?\n/g, lineEndNear(text, edit));
    const shorter = Math.min(was.length, is.length);
    let [head, tail] = [0, 0];
    while (head < shorter && was[head] === is[head]) head++;
    while (head + tail < shorter && was.at(-1 - tail) === is.at(-1 - tail)) tail++;
    return was === is
      ? []
      : { start: edit.start + head, end: edit.end - tail, text: is.slice(head, is.length - tail) };
  });
}

function lineEndNear(text: string, { start }: Range): string {
  const next = text.indexOf("\n", start);
  return text[(next < 0 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}
