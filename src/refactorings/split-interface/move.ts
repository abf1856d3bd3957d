import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { codeOf, startsLine } from "../../engine/syntax/code";
import { type Body, entriesOf, type Entry, startsParagraph } from "./body";

/** The members with their comments and the blank lines between them, each on a line of its own. */
export function codeOfEntries(entries: readonly Entry[], semicolons: boolean): string {
  return entries
    .map((entry, index) => {
      const { node, span } = entry;
      const { file, end } = span;
      const start = end - file.text.slice(span.start, end).trimStart().length;
      const isOneOfALine = !startsLine(file, node.getStart());
      const separator = /[,;]$/.exec(node.getText())?.[0] ?? "";
      const ending = { start: node.end - separator.length, end: node.end, text: semicolons ? ";" : "" };
      const code = codeOf({ file, start, end }, isOneOfALine ? [ending] : []);
      return index > 0 && startsParagraph(entry) ? `\n${code}` : code;
    })
    .join("\n");
}

/** Takes the moved members out of the original, and has it include the parts instead, which take over some of its bases. */
export function replaceByParts(
  draft: Draft,
  body: Body,
  moved: ReadonlySet<string>,
  parts: readonly string[],
  takenBases: readonly ts.Node[],
): void {
  const file = body.getSourceFile();
  const entries = entriesOf(body);
  const isMoved = ({ key }: Entry): boolean => key !== undefined && moved.has(key);
  const kept = entries.filter((entry) => !isMoved(entry));
  const around =
    file.text.slice(body.members.pos, entries[0]?.span.start) +
    file.text.slice(entries.at(-1)?.span.end, body.end - 1);
  const isEmptied = kept.length === 0 && around.trim() === "";
  if (ts.isInterfaceDeclaration(body)) addParts(draft, body, parts, takenBases);
  else if (isEmptied) return void draft.replace(body, parts.join(" & "));
  else draft.insert(file, body.getStart(), `${parts.join(" & ")} & `);

  if (isEmptied) return void draft.splice(file, body.members.pos, body.end - 1, "");
  for (const { span } of entries.filter(isMoved)) draft.splice(file, span.start, span.end, "");
  const [first] = kept;
  if (first && first !== entries[0] && startsParagraph(first)) {
    const blank =
      /^\s*(?=\r\n)|^\s*(?=\n)/.exec(file.text.slice(first.span.start, first.span.end))?.[0] ?? "";
    draft.splice(file, first.span.start, first.span.start + blank.length, "");
  }
}

function addParts(
  draft: Draft,
  body: ts.InterfaceDeclaration,
  parts: readonly string[],
  takenBases: readonly ts.Node[],
): void {
  const file = body.getSourceFile();

  const clause = body.heritageClauses?.[0];
  const brace = body.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenBraceToken);
  const start = clause?.pos ?? brace?.pos ?? body.members.pos - 1;
  const kept = [...(clause?.types ?? [])].filter((base) => !takenBases.includes(base));
  const list = [...kept.map((base) => file.text.slice(base.pos, base.end).trim()), ...parts];
  draft.splice(file, start, clause?.end ?? start, ` extends ${list.join(", ")}`.replaceAll("\r", ""));
}
