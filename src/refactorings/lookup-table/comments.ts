import { ts } from "ts-morph";
import type { ValueChoice } from "../../engine/patterns/value-choices";
import { codeOf, startsLine } from "../../engine/syntax/code";
import { commentsBefore } from "../../engine/syntax/comments";
import { skipParentheses } from "../../engine/syntax/nodes";
import type { Entry } from "./keys";

export interface Comments {
  readonly above: string[];
  readonly behind: string[];
}

/**
 * Each comment between the labels and values, by the entry that it explains. Those of the default are under
 * `undefined`. `copied` is the code that keeps its own.
 */
export function commentsOf(
  { code, rows, otherValues = [], otherCode }: ValueChoice,
  entries: readonly Entry[],
  copied: readonly ts.Node[],
): Map<Entry | undefined, Comments> {
  const file = code[0].getSourceFile();
  const ranges = new Map<number, ts.CommentRange>();
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node)) return;
    for (const range of commentsBefore(node))
      if (range.pos > code[0].getStart()) ranges.set(range.pos, range);
    if (!copied.includes(node)) node.getChildren().forEach(visit);
  };
  code.forEach(visit);

  const entryOf = (node: ts.Node): Entry | undefined =>
    entries.find(({ label }) => label === node) ??
    entries.find(({ values }) => values.some((value) => value === node));
  const defaults = code.flatMap((part) =>
    ts.isSwitchStatement(part)
      ? (part.caseBlock.clauses.find(ts.isDefaultClause)?.getFirstToken() ?? [])
      : [],
  );
  const parts = [
    ...rows.flatMap(({ labels, values }) => [...labels, ...values]),
    ...defaults,
    ...(otherValues.length > 0 ? otherValues : otherCode),
  ].toSorted((a, b) => a.pos - b.pos);
  const comments = new Map<Entry | undefined, Comments>();
  for (const { pos, end } of ranges.values()) {
    const text = codeOf({ file, start: pos, end });
    if (/^\/[/*]\s*(falls?[ -]?through|no default|eslint-disable.*no-fallthrough)\W*$/i.test(text)) continue;
    const isAbove = startsLine(file, pos) || /[{]\s*$/.test(file.text.slice(pos - 3, pos));
    const before = parts.findLast(
      (part) => (ts.isExpression(part) ? skipParentheses(part) : part).end <= pos,
    );
    const after = parts.find((part) => part.end > pos && part !== before);
    const part = (isAbove ? after : before) ?? after ?? before;
    const entry = part && entryOf(defaults.includes(part) ? (otherValues[0] ?? part) : part);
    const ofEntry = comments.get(entry) ?? { above: [], behind: [] };
    (isAbove || ofEntry.behind.length > 0 || !entry ? ofEntry.above : ofEntry.behind).push(text);
    comments.set(entry, ofEntry);
  }
  return comments;
}
