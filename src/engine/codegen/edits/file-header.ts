import { ts } from "ts-morph";
import { carriedDirectives, compilerComments, jsxComments, lintComments } from "../../project/conventions";
import { directivesOf } from "../../project/file-rules";
import { codeOf } from "../../syntax/code";
import type { Destination } from "./destination";
import type { Draft } from "./draft";

/** What a new file takes over from the top of the file that its code comes from. */
export function carriedHeader(draft: Draft, { path, near }: Destination): string[] {
  const model = near.getSourceFile();
  const starts = [
    ts.getShebang(model.text)?.length ?? 0,
    ...directivesOf(model).map(({ parent }) => parent.end),
  ];
  const comments = starts
    .flatMap((start) => ts.getLeadingCommentRanges(model.text, start) ?? [])
    .map(({ pos, end }) => codeOf({ file: model, start: pos, end }));
  // A rule that is switched off for code that stays behind would be reported as unused.
  const takesCode = draft.edits.some(
    ({ file, start, end }) => file === model && model.text.slice(start, end).trim().includes("\n"),
  );
  const isCarried = (comment: string): boolean =>
    (compilerComments.test(comment) && (takesCode || !comment.includes("nocheck"))) ||
    (jsxComments.test(comment) && path.endsWith("x")) ||
    (lintComments.test(comment) && takesCode);
  const directives = directivesOf(model).filter(({ text }) => carriedDirectives.test(text));
  return [
    licenceOf(model),
    comments.filter(isCarried).join("\n"),
    directives.map(({ parent }) => parent.getText()).join("\n"),
  ];
}

/** A licence header applies to every file of a project that has one. */
function licenceOf(file: ts.SourceFile): string {
  const [first, ...others] =
    ts.getLeadingCommentRanges(file.text, ts.getShebang(file.text)?.length ?? 0) ?? [];
  if (!first) return "";
  let { end } = first;
  for (const { pos, kind, end: next } of others) {
    if (kind === ts.SyntaxKind.SingleLineCommentTrivia && /^\r?\n\/\/ /.test(file.text.slice(end, pos + 3)))
      end = next;
  }
  const header = codeOf({ file, start: first.pos, end });
  return /copyright\s+(\(c\)|©|\d{4})|@license|SPDX-License|\blicensed (to|under)\b/i.test(header) &&
    !/@(file|module)/.test(header)
    ? header
    : "";
}
