import type { FileChange, TextEdit } from "../api";
import { applyEdits, offsetBefore, sortEdits } from "./code";

/** Where the new text of each edit lies once all are applied. */
export function rangesAfter(edits: readonly TextEdit[]): { start: number; end: number }[] {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const range = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return range;
  });
}

/** A change with further edits, given in the offsets of its new text. None may cross the edge of an earlier one. */
export function withFurtherEdits(change: FileChange, further: readonly TextEdit[]): FileChange {
  const after = applyEdits(change.after, further);
  if (change.before === undefined) return { ...change, after };
  const pending = new Set(further);
  const ranges = rangesAfter(change.edits);
  const edits = change.edits.map((edit, index) => {
    const { start = 0, end = 0 } = ranges[index] ?? {};
    const inside = [...pending].filter(
      (other) => start <= other.start && other.end <= end && pending.delete(other),
    );
    const shifted = inside.map((other) => ({ ...other, start: other.start - start, end: other.end - start }));
    return { ...edit, text: applyEdits(edit.text, shifted) };
  });
  for (const { start, end, text } of pending) {
    const offset = offsetBefore(start, change.edits);
    edits.push({ start: offset, end: offset + end - start, text });
  }
  return { ...change, after, edits: sortEdits(edits) };
}
