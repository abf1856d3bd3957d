import type { FileChange, TextEdit } from "../api";
import { applyEdits, sortEdits } from "./code";

/** Where the new text of each edit lies once all are applied. */
export function rangesAfter(edits: readonly TextEdit[]): { start: number; end: number }[] {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const range = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return range;
  });
}

/** A change with further edits, given in the offsets of its new text. Edits that overlap become one. */
export function withFurtherEdits(change: FileChange, further: readonly TextEdit[]): FileChange {
  if (further.length === 0) return change;
  const after = applyEdits(change.after, further);
  if (change.before === undefined) return { ...change, after };
  const earlier = rangesAfter(change.edits).map((range, index) => {
    const { start = 0, end = 0, text = "" } = change.edits[index] ?? {};
    return { ...range, text, growth: text.length - (end - start), isFurther: false };
  });
  const parts = sortEdits([...earlier, ...further.map((edit) => ({ ...edit, growth: 0, isFurther: true }))]);
  const clusters: { start: number; end: number; parts: typeof parts }[] = [];
  for (const part of parts) {
    const last = clusters.at(-1);
    const isAtEdge = part.start === last?.end && (part.isFurther || last.parts.at(-1)?.isFurther);
    if (last && (part.start < last.end || isAtEdge)) {
      last.end = Math.max(last.end, part.end);
      last.parts.push(part);
    } else clusters.push({ start: part.start, end: part.end, parts: [part] });
  }
  let growth = 0;
  const edits = clusters.map(({ start, end, parts: inside }) => {
    const oldStart = start - growth;
    growth += inside.reduce((sum, part) => sum + part.growth, 0);
    const shifted = inside
      .filter(({ isFurther }) => isFurther)
      .map((part) => ({ ...part, start: part.start - start, end: part.end - start }));
    return { start: oldStart, end: end - growth, text: applyEdits(change.after.slice(start, end), shifted) };
  });
  return { ...change, after, edits };
}
