// API Extractor wants a release tag on each export, and `stripInternal` breaks one that names what it has stripped.
import { ts } from "ts-morph";
import { docRangeOf, withDocTags } from "../../syntax/comments";
import { hasModifier, statementOf } from "../../syntax/nodes";
import { editFragment } from "../templates/fragment";
import type { Destination } from "./destination";

const releaseTag = /@(internal|alpha|beta|public)\b/;

/** Gives new exports the tag of the declaration that they belong with. No entry point offers a new file. */
export function withReleaseTags(code: string, { near, isNew }: Destination): string {
  const neighbour = ts.isSourceFile(near) ? undefined : docOf(statementOf(near));
  const [tag] = (neighbour && releaseTag.exec(neighbour.text)) ?? [];
  return !tag || (isNew && tag !== "@internal") ? code : withReleaseTag(code, tag);
}

/** Tags the exports that have no release tag yet. */
export function withReleaseTag(code: string, tag: string): string {
  return editFragment(code, (node, file) => {
    if (node.parent !== file || !hasModifier(node, ts.SyntaxKind.ExportKeyword)) return [];
    const doc = docOf(node);
    if (!doc) return [{ start: node.getStart(), end: node.getStart(), text: `/** ${tag} */\n` }];
    return releaseTag.test(doc.text) ? [] : [{ ...doc, text: withDocTags(doc.text, [tag]) }];
  });
}

function docOf(node: ts.Node): { start: number; end: number; text: string } | undefined {
  const { text } = node.getSourceFile();
  const range = docRangeOf(node);
  return range && { start: range.pos, end: range.end, text: text.slice(range.pos, range.end) };
}
