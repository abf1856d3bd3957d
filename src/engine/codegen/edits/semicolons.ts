import { ts } from "ts-morph";
import type { FileChange } from "../../api";
import type { Project } from "../../project/project";
import { rangesAfter, withFurtherEdits } from "../../syntax/changes";
import { lineEndAt, startsLine } from "../../syntax/code";
import { walk } from "../../syntax/nodes";

const bracketAtLineStart = /\n[ \t]*[([`]/;

/**
 * Without semicolons, a statement that starts with a bracket continues the line above it. This puts a semicolon
 * before each line that the change has joined in that way. `sources` are the texts that its code may come from.
 */
export function withGuardingSemicolons(
  project: Project,
  change: FileChange,
  sources: () => readonly ts.SourceFile[],
): FileChange {
  const { path, before, after, edits } = change;
  const isNearEdit = ({ start, end }: { start: number; end: number }): boolean =>
    bracketAtLineStart.test(after.slice(Math.max(start - 200, 0), end + 200));
  if (!(before === undefined ? bracketAtLineStart.test(after) : rangesAfter(edits).some(isNearEdit)))
    return change;
  const lineAt = (text: string, offset: number): string => text.slice(offset, lineEndAt(text, offset));
  const joined = continuedLines(project.syntaxOf(path, after));
  if (joined.length === 0) return change;
  const meant = new Set(
    sources().flatMap((file) => continuedLines(file).map((offset) => lineAt(file.text, offset))),
  );
  const guards = joined.filter((offset) => !meant.has(lineAt(after, offset)));
  return withFurtherEdits(
    change,
    guards.map((offset) => ({ start: offset, end: offset, text: ";" })),
  );
}

/** The offsets of brackets that start a line and yet call or index what stands above. */
function continuedLines(file: ts.SourceFile): number[] {
  const offsets: number[] = [];
  walk(file, (node) => {
    const isContinuation =
      ts.isCallOrNewExpression(node) ||
      ts.isElementAccessExpression(node) ||
      ts.isTaggedTemplateExpression(node);
    if (!isContinuation) return;
    const head = ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
    // Listing a node's tokens is slow.
    if (!/[\s/]/.test(file.text.charAt(head.end))) return;
    const next = node
      .getChildren()
      .find(({ pos }) => pos === head.end)
      ?.getStart();
    if (next !== undefined && /[([`]/.test(file.text.charAt(next)) && startsLine(file, next))
      offsets.push(next);
  });
  return offsets;
}
