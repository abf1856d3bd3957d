import type { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { indentOf, lineEndAt, spanOf, startsLine } from "../../syntax/code";
import type { Draft } from "./draft";
import { withItsLines } from "./statements";

/** Adds parameters, arguments, properties or elements before `index`, or at the end, in the list's own layout. */
export function addToList(
  draft: Draft,
  owner: ts.Node,
  list: ts.NodeArray<ts.Node>,
  items: readonly string[],
  index = list.length,
): void {
  const file = owner.getSourceFile();
  for (const { start, end, text } of listAdditions(file, list, items, index))
    draft.splice(file, start, end, text);
}

export function removeFromList(draft: Draft, list: ts.NodeArray<ts.Node>, item: ts.Node): void {
  const { start, end } = listRemoval(list, item);
  draft.splice(item.getSourceFile(), start, end, "");
}

export function listAdditions(
  file: ts.SourceFile,
  list: ts.NodeArray<ts.Node>,
  items: readonly string[],
  index = list.length,
): TextEdit[] {
  const at = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });
  const last = list.at(-1);
  if (items.length === 0) return [];
  if (!last)
    return [
      at(list.pos, file.text.startsWith("{}", list.pos - 1) ? ` ${items.join(", ")} ` : items.join(", ")),
    ];
  const next = list[index];
  const model = next ?? last;
  const ownStart = model.getStart(file, true);
  // A comment just before an item, on its line, is about that item.
  const remark = /^(\s*)\/\*.*\*\/ *$/.exec(file.text.slice(model.pos, ownStart));
  const start = remark ? model.pos + (remark[1]?.length ?? 0) : ownStart;
  const gap = startsLine(file, start) ? `\n${indentOf(model)}` : " ";
  if (next) return [at(start, items.map((item) => `${item},${gap}`).join(""))];
  const added = items.map((item) => gap + item).join(",") + (list.hasTrailingComma ? "," : "");
  const end = list.hasTrailingComma ? list.end : last.end;
  const lineEnd = lineEndAt(file.text, end);
  const isCommented = gap !== " " && /^\s*\/[/*]/.test(file.text.slice(end, lineEnd));
  return [...(list.hasTrailingComma ? [] : [at(end, ",")]), at(isCommented ? lineEnd : end, added)];
}

export function listRemoval(list: ts.NodeArray<ts.Node>, item: ts.Node): TextEdit {
  const { file, start } = spanOf(item);
  const index = list.indexOf(item);
  const [previous, next] = [list[index - 1], list[index + 1]];
  const commaEnd = next?.pos ?? (list.hasTrailingComma ? list.end : undefined);
  if (commaEnd === undefined) return { start: previous?.end ?? start, end: item.end, text: "" };
  const comment = startsLine(file, start)
    ? /^[ \t]*\/\/.*/.exec(file.text.slice(commaEnd, lineEndAt(file.text, commaEnd)))?.[0]
    : "";
  const span = withItsLines({ file, start, end: commaEnd + (comment?.length ?? 0) });
  return { start: span.start, end: span.end, text: "" };
}
