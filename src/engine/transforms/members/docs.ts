// A doc comment stands once. Only the tags that tools act on are repeated.
import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { docCommentOf, docRangeOf, withDocTags } from "../../syntax/comments";

const releaseTag = /^(public|beta|alpha|internal)$/;

/** The line with the release tag for a new declaration that belongs to the same API as the node, or nothing. */
export function releaseCommentLike(node: ts.Node): string {
  const tag = tagNamesOf(node).find((name) => releaseTag.test(name));
  return tag ? `${withDocTags("", [`@${tag}`])}\n` : "";
}

/** The doc comment for a declaration that repeats the node's signature: just the tags that tools act on. */
export function toolTagsOf(node: ts.Node): string {
  const tags = tagNamesOf(node).filter((name) => releaseTag.test(name) || name === "deprecated");
  return withDocTags(
    "",
    tags.map((name) => `@${name}`),
  );
}

/** Takes the doc comment off a node and gives it. The tags that tools act on stay behind as well. */
export function takeDocComment(draft: Draft, node: ts.Node): string {
  const file = node.getSourceFile();
  const range = docRangeOf(node);
  if (!range) return "";
  const [doc, kept] = [docCommentOf(node), toolTagsOf(node)];
  const gap = /^\s*/.exec(file.text.slice(range.end, node.end))?.[0] ?? "";
  if (kept !== doc) draft.replace({ file, start: range.pos, end: range.end + (kept ? 0 : gap.length) }, kept);
  return doc;
}

function tagNamesOf(node: ts.Node): string[] {
  return [...docCommentOf(node).matchAll(/(?<=\s|\*)@(\w+)/g)].flatMap(([, name]) => name ?? []);
}
