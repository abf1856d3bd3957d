import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { startsLine } from "../../syntax/code";
import { editFragment } from "./fragment";
import { commaListOf } from "./observed-options";
import type { Style } from "./style";

/** Gives generated code the project's quotes, semicolons and commas. Its layout is left to the formatter. */
export function restyle(code: string, style: Style): string {
  return editFragment(code, (node, file) => punctuationEdits(node, file, style));
}

export function quoted(literal: string, quote: string): string {
  if (quote === '"' || literal.includes("'")) return literal;
  return `'${literal.slice(1, -1).replace(/\\(.)/g, (escape, char) => (char === '"' ? char : escape))}'`;
}

function punctuationEdits(node: ts.Node, file: ts.SourceFile, style: Style): TextEdit[] {
  const { text } = file;
  const { end } = node;
  if (ts.isStringLiteral(node) && text[end - 1] === '"' && !ts.isJsxAttribute(node.parent)) {
    return [{ start: node.getStart(), end, text: quoted(node.getText(), style.quote) }];
  }
  const edits: TextEdit[] = [];
  const list = commaListOf(node);
  if (!style.trailingCommas && list?.hasTrailingComma)
    edits.push({ start: list.end - 1, end: list.end, text: "" });
  if (!style.semicolons && text[end - 1] === ";" && isSemicolonOptional(node, text)) {
    edits.push({ start: end - 1, end, text: "" });
  }
  return edits;
}

function isSemicolonOptional(node: ts.Node, text: string): boolean {
  if (!ts.isStatement(node) && !ts.isClassElement(node) && !ts.isTypeElement(node)) return false;
  if (ts.isEmptyStatement(node) || startsLine({ text }, node.end - 1)) return false;
  const rest = text.slice(node.end);
  const nextToken = rest.replace(/^(\s|\/\/.*|\/\*[^]*?\*\/)*/, "");
  return /^[ \t]*(\/\/.*)?(\n|$)/.test(rest) && !/^[([`+\-*/<]/.test(nextToken);
}
