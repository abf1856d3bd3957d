import { ts } from "ts-morph";
import { codeOf, type Span } from "./code";

const fileHeader =
  /^\/\/\/\s*<|@license|@preserve|@file|@module|@ts-(no)?check|@jsx|copyright|licensed (to|under)|SPDX-|eslint-disable\s/i;

/** The comments directly above a node. A blank line or a file header ends them. */
export function attachedComments(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const attached: ts.CommentRange[] = [];
  let next = node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, node.pos) ?? []).toReversed()) {
    const isHeader = node.pos === 0 && fileHeader.test(text.slice(comment.pos, comment.end));
    if (isHeader || /\n\s*\n/.test(text.slice(comment.end, next))) break;
    attached.unshift(comment);
    next = comment.pos;
  }
  return attached;
}

/** The end of a node, with the comments behind it on its line. */
export function endWithComments(node: ts.Node): number {
  return ts.getTrailingCommentRanges(node.getSourceFile().text, node.end)?.at(-1)?.end ?? node.end;
}

/** From the comments above `first` to those behind `last`. */
export function spanWithComments(first: ts.Node, last: ts.Node = first): Span {
  const start = attachedComments(first)[0]?.pos ?? first.getStart();
  return { file: first.getSourceFile(), start, end: endWithComments(last) };
}

/** The node's doc comment as code, or an empty string. */
export function docCommentOf(node: ts.Node): string {
  const file = node.getSourceFile();
  const doc = docRangeOf(node);
  return doc ? codeOf({ file, start: doc.pos, end: doc.end }) : "";
}

/** The last doc comment above a node. */
export function docRangeOf(node: ts.Node): ts.CommentRange | undefined {
  const { text } = node.getSourceFile();
  return ts.getLeadingCommentRanges(text, node.pos)?.findLast(({ pos }) => text.startsWith("/**", pos));
}

/** Adds lines such as `@returns {Shape}` to a doc comment, which may be empty. */
export function withDocTags(doc: string, tags: readonly string[]): string {
  if (tags.length === 0) return doc;
  const lines = doc
    .slice(3, -2)
    .trim()
    .split("\n")
    .map((line) => line.replace(/^\s*\* ?/, ""));
  const all = [...(doc ? lines : []), ...tags];
  if (all.length === 1) return `/** ${all[0]} */`;
  return ["/**", ...all.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

/** All comments between a node and the token before it. */
export function commentsBefore(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  return [
    ...(ts.getTrailingCommentRanges(text, node.pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
  ];
}
