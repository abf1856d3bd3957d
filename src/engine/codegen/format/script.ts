import { ts } from "ts-morph";
import type { Range } from "../../project/components";
import { walk } from "../../syntax/nodes";

/** A source file, or one script of a component, parsed by itself. */
export function parseScript(text: string, kind: ts.ScriptKind): ts.SourceFile {
  const settings = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile("script", text, settings, true, kind);
}

/** The statements or members that a node holds, each of which is laid out by itself. */
export function linesOfBody(node: ts.Node): readonly ts.Node[] {
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) return node.members;
  if (ts.isCaseBlock(node)) return node.clauses;
  return "statements" in node ? (node.statements as readonly ts.Node[]) : [];
}

/** The strings and templates of several lines, whose white space is part of a value. */
export function multiLineLiterals(file: ts.SourceFile): Range[] {
  const ranges: Range[] = [];
  walk(file, (node) => {
    if ((ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) && node.getText().includes("\n"))
      ranges.push({ start: node.getStart(), end: node.end });
  });
  return ranges;
}

export function liesWithin(offset: number, ranges: readonly Range[]): boolean {
  return ranges.some(({ start, end }) => start < offset && offset < end);
}

/** Whether two texts are the same program, apart from their layout, parentheses and the spelling of literals. */
export function isSameProgram(a: ts.SourceFile, b: ts.SourceFile): boolean {
  return outlineOf(a) === outlineOf(b);
}

function outlineOf(file: ts.SourceFile): string {
  const parts: (string | number)[] = [];
  walk(file, (node) => {
    const isLayout =
      ts.isParenthesizedExpression(node) ||
      ts.isParenthesizedTypeNode(node) ||
      ts.isEmptyStatement(node) ||
      ts.isSemicolonClassElement(node) ||
      (ts.isUnionTypeNode(node) && node.types.length === 1);
    if (ts.isJsxText(node)) parts.push(node.text.replace(/\s/g, ""));
    else if (ts.isJsxExpression(node) && /^\{["'] ["']\}$/.test(node.getText())) return false;
    else if (ts.isMemberName(node) || ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node))
      parts.push(` ${node.text}`);
    else if (!isLayout) parts.push(` ${node.kind}`);
    return true;
  });
  return parts.join("");
}
