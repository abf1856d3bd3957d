import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { indentAt, indentRest, lineEndAt, lineStartAt, startsLine } from "../../syntax/code";
import { editFragment } from "./fragment";
import type { Style } from "./style";

/** Gives generated code the project's quotes, semicolons, commas and braces, and breaks long lists. */
export function restyle(code: string, style: Style, margin: number): string {
  let result = editFragment(code, (node, file) => punctuationEdits(node, file, style));
  // One list per line and pass, outermost first, as breaking it may leave the inner ones short enough.
  for (let previous = ""; previous !== result;) {
    previous = result;
    if (result.split("\n").every((line) => fitsOnLine(style, line, margin))) break;
    const brokenLines = new Set<number>();
    result = editFragment(result, (node, file) => breakLongList(node, file, style, margin, brokenLines));
  }
  return style.bracesOnOwnLine ? editFragment(result, braceOnOwnLine) : result;
}

export function quoted(literal: string, quote: string): string {
  if (quote === '"' || literal.includes("'")) return literal;
  return `'${literal.slice(1, -1).replace(/\\(.)/g, (escape, char) => (char === '"' ? char : escape))}'`;
}

export function widthOf(line: string): number {
  return line.replaceAll("\t", "    ").length;
}

export function fitsOnLine({ lineWidth }: Style, line: string, margin = 0): boolean {
  return widthOf(line) + margin <= lineWidth;
}

function listOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isFunctionLike(node)) return ts.isIndexSignatureDeclaration(node) ? undefined : node.parameters;
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return node.arguments;
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isArrayLiteralExpression(node) || ts.isTupleTypeNode(node)) return node.elements;
  return ts.isEnumDeclaration(node) ? node.members : undefined;
}

function punctuationEdits(node: ts.Node, file: ts.SourceFile, style: Style): TextEdit[] {
  const { text } = file;
  const { end } = node;
  if (ts.isStringLiteral(node) && text[end - 1] === '"' && !ts.isJsxAttribute(node.parent)) {
    return [{ start: node.getStart(), end, text: quoted(node.getText(), style.quote) }];
  }
  const edits: TextEdit[] = [];
  const list = listOf(node);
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

function breakLongList(
  node: ts.Node,
  file: ts.SourceFile,
  style: Style,
  margin: number,
  brokenLines: Set<number>,
): TextEdit[] {
  const { text } = file;
  if (ts.isTypeAliasDeclaration(node) && ts.isUnionTypeNode(node.type)) {
    const line = node.getText();
    if (line.includes("\n") || fitsOnLine(style, line, margin)) return [];
    const members = node.type.types.map(
      (member) => `\n${indentAt(file, node.end)}${style.indent}| ${member.getText()}`,
    );
    return [{ start: node.type.pos, end: node.type.end, text: members.join("") }];
  }
  if (ts.isReturnStatement(node) && node.expression && ts.isConditionalExpression(node.expression)) {
    const margins = indentAt(file, node.end);
    if (node.getText().includes("\n") || widthOf(margins + node.getText()) + margin <= style.lineWidth)
      return [];
    brokenLines.add(lineStartAt(text, node.end));
    return breakConditional(node.expression, `\n${margins}`, style.indent);
  }
  const list = listOf(node);
  const last = list?.at(-1);
  if (!list || !last || !/[([{]/.test(text.charAt(list.pos - 1))) return [];
  const lineStart = lineStartAt(text, list.pos);
  const lineEnd = lineEndAt(text, list.pos);
  const isLong = !fitsOnLine(style, text.slice(lineStart, lineEnd), margin);
  const isInTemplate = ts.findAncestor(node, ts.isTemplateExpression) !== undefined;
  if (!isLong || list.end > lineEnd || brokenLines.has(lineStart) || isInTemplate) return [];
  if (list.length === 1 && ts.isObjectLiteralExpression(last)) return [];
  brokenLines.add(lineStart);
  const indent = indentAt(file, list.pos);
  const comma = style.trailingCommas && !(ts.isParameter(last) && last.dotDotDotToken) ? "," : "";
  const items = `\n${list.map((item) => item.getFullText().trim()).join(",\n")}${comma}`;
  const end = list.end + (text[list.end] === " " ? 1 : 0);
  return [{ start: list.pos, end, text: `${indentRest(items, indent + style.indent)}\n${indent}` }];
}

function breakConditional(node: ts.Expression, outer: string, indent: string): TextEdit[] {
  if (!ts.isConditionalExpression(node)) return [];
  const text = outer + indent;
  const breaks = [node.questionToken, node.colonToken].map((token) => ({
    start: token.getStart() - 1,
    end: token.getStart(),
    text,
  }));
  const isSpaced = breaks.every(({ start }) => node.getSourceFile().text[start] === " ");
  return isSpaced ? [...breaks, ...breakConditional(node.whenFalse, text, indent)] : [];
}

function braceOnOwnLine(node: ts.Node, file: ts.SourceFile): TextEdit[] {
  const isBody = ts.isBlock(node) && !ts.isArrowFunction(node.parent) && ts.isFunctionLike(node.parent);
  const isType = ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
  const brace = isType ? node.members.pos - 1 : isBody ? node.getStart() : 0;
  if (!file.text.startsWith(" {\n", brace - 1) || startsLine(file, brace)) return [];
  return [{ start: brace - 1, end: brace, text: `\n${indentAt(file, brace)}` }];
}
