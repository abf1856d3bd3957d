import { ts } from "ts-morph";
import type { Position } from "../api";
import { UsageError } from "../errors";
import type { Project } from "../project/project";
import { parseTarget } from "../project/target-text";
import { lineEndAt, type Span, walkSpan } from "../syntax/code";
import { hasModifier, nameText, nodeAt, walk } from "../syntax/nodes";

/** Where the user pointed. */
export interface Cursor {
  readonly file: ts.SourceFile;
  /** The innermost node there; a declaration's name if it was named; the file if no place was given. */
  readonly node: ts.Node;
  readonly offset: number;
  /** Without the white space at its ends. */
  readonly selection?: Span;
  /** Set when only a line was given. */
  readonly line?: Span;
}

export function cursorAt(file: ts.SourceFile, position?: Position): Cursor {
  if (!position) return { file, node: file, offset: 0 };
  if ("name" in position) {
    const declaration = declarationNamed(file, position.name);
    const node = (declaration as ts.NamedDeclaration).name ?? declaration;
    return { file, node, offset: node.getStart() };
  }
  if ("offset" in position) return cursorOver(file, position.offset, position.end ?? position.offset);
  const start = offsetOf(file, position.line, position.column ?? 1);
  if (position.endLine !== undefined) {
    return cursorOver(file, start, offsetOf(file, position.endLine, position.endColumn ?? Infinity));
  }
  if (position.column !== undefined) return cursorOver(file, start, start);
  const { selection, ...cursor } = cursorOver(file, start, lineEndAt(file.text, start));
  return { ...cursor, line: selection };
}

/** For an option that names a further target: `path#Name` or `path:line`. */
export function cursorAtTarget(project: Project, text: string): Cursor {
  const { file, position } = parseTarget(text, project.cwd);
  const source = project.fileAt(file);
  if (!source) throw new UsageError(`\`${text}\` does not name a file of the project.`);
  return cursorAt(source, position);
}

/** The first fitting node that starts on the given line, or else the nearest one around the cursor. */
export function nodeAtCursor<T extends ts.Node>(
  cursor: Cursor,
  fits: (node: ts.Node) => node is T,
): T | undefined {
  const { line } = cursor;
  let onLine: T | undefined;
  if (line) {
    walkSpan(line, (node) => {
      const start = ((node as ts.NamedDeclaration).name ?? node).getStart();
      const isOnLine = (offset: number): boolean => line.start <= offset && offset < line.end;
      if (!onLine && (isOnLine(start) || isOnLine(node.getStart())) && fits(node)) onLine = node;
    });
  }
  return onLine ?? ts.findAncestor(cursor.node, fits);
}

/** Whether the cursor is on the keywords or the name with which a node starts, where the lightbulb shows. */
export function isOnHead(cursor: Cursor, node: ts.Node): boolean {
  const start = (ts.canHaveDecorators(node) && ts.getDecorators(node)?.at(-1)?.end) || node.getStart();
  const named = ts.isNewExpression(node) ? node.expression : (node as ts.NamedDeclaration).name;
  const opening = node.getChildren().find((child) => /^[({]$/.test(ts.tokenToString(child.kind) ?? ""));
  return start <= cursor.offset && cursor.offset <= (named?.end ?? opening?.pos ?? node.end);
}

/** The nearest fitting node, if the cursor is on its head. */
export function headAtCursor<T extends ts.Node>(
  cursor: Cursor,
  fits: (node: ts.Node) => node is T,
): T | undefined {
  const node = ts.findAncestor(cursor.node, fits);
  return node && isOnHead(cursor, node) ? node : undefined;
}

function cursorOver(file: ts.SourceFile, from: number, to: number): Cursor {
  const text = file.text.slice(from, to);
  if (text.trim() === "") return { file, node: nodeAt(file, from), offset: from };
  const start = from + text.length - text.trimStart().length;
  return {
    file,
    node: nodeAt(file, start),
    offset: start,
    selection: { file, start, end: from + text.trimEnd().length },
  };
}

function offsetOf(file: ts.SourceFile, line: number, column: number): number {
  const starts = file.getLineStarts();
  const start = starts[line - 1];
  if (start === undefined)
    throw new UsageError(`The file has no line ${line}: it ends at line ${starts.length}.`);
  return Math.min(start + column - 1, lineEndAt(file.text, start));
}

/** `A`, `A.member` or `ns.A`. The least nested match wins, and a class over what is merged with it. */
function declarationNamed(file: ts.SourceFile, dotted: string): ts.Node {
  let scopes: ts.Node[] = [file];
  for (const name of dotted.split(".")) {
    const found: ts.Node[] = [];
    for (const scope of scopes)
      walk(scope, (node) => void (node !== scope && declares(node, name) && found.push(node)));
    if (found.length === 0) throw new UsageError(`The file declares no \`${dotted}\`.`);
    scopes = found.sort((a, b) => rankOf(a) - rankOf(b));
  }
  return scopes[0] ?? file;
}

function declares(node: ts.Node, name: string): boolean {
  if (ts.isConstructorDeclaration(node)) return name === "constructor";
  if (name === "default" && hasModifier(node, ts.SyntaxKind.DefaultKeyword)) return true;
  const isDeclaration =
    ts.isClassLike(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isPropertyAssignment(node) ||
    (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent));
  return isDeclaration && nameText(node) === name;
}

function rankOf(node: ts.Node): number {
  let depth = 0;
  for (let above = node.parent; above; above = above.parent) depth++;
  return depth * 3 + (ts.isClassLike(node) ? 0 : ts.isModuleDeclaration(node) ? 2 : 1);
}
