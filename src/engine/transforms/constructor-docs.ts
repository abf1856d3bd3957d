// A constructor's doc comment stands once: on the constructor, or on the factory that took its callers.
import { ts } from "ts-morph";
import type { Draft } from "../codegen/edits/draft";
import type { Construction, CreationSignature } from "../codegen/signatures/construction";
import type { ClassNode } from "../semantics/hierarchy";
import { ownConstructorsOf } from "../semantics/signatures";
import { docRangeOf, withDocTags } from "../syntax/comments";
import { descendants } from "../syntax/nodes";

/** Tools act on these, so they hold for every way to construct the class. */
const modifierTags = /^(internal|deprecated|hidden|ignore|alpha|beta|experimental)$/;
const typeTags = /^(param|arg|argument|template|overload)$/;

/** For a factory beside a constructor that keeps its comment. With `keepsTypes`, the tags that type JavaScript stay. */
export function withoutProse(construction: Construction, keepsTypes: boolean): Construction {
  const reduced = (doc: string): string => withDocTags("", tagsOf(doc, keepsTypes));
  const reduce = (signature: CreationSignature): CreationSignature => ({
    ...signature,
    doc: reduced(signature.doc),
  });
  return {
    ...construction,
    doc: reduced(construction.doc),
    signatures: construction.signatures.map(reduce),
    overloads: construction.overloads.map(reduce),
  };
}

/** Takes from the class's constructors the doc comments that `code` has. A user's template may have left them out. */
export function removeMovedDocs(draft: Draft, node: ClassNode, code: string): void {
  const file = node.getSourceFile();
  const words = (text: string): string =>
    text.replace(/@(constructor|constructs|class)\b.*/g, "").replace(/[\s*]+/g, "");
  for (const constructor of ownConstructorsOf(node)) {
    const doc = docRangeOf(constructor);
    if (!doc || !words(code).includes(words(file.text.slice(doc.pos, doc.end)))) continue;
    const gap = /^\s*/.exec(file.text.slice(doc.end))?.[0] ?? "";
    draft.splice(file, doc.pos, doc.end + gap.length, "");
  }
}

function tagsOf(doc: string, keepsTypes: boolean): string[] {
  const file = ts.createSourceFile(
    "doc.js",
    `${doc}\nfunction documented() {}`,
    ts.ScriptTarget.Latest,
    true,
  );
  const tags = descendants(file, ts.isFunctionDeclaration)
    .flatMap((documented) => ts.getJSDocCommentsAndTags(documented).filter(ts.isJSDoc))
    .flatMap((comment) => comment.tags ?? []);
  return tags.flatMap((tag) => {
    const name = tag.tagName.text;
    const lines = tag
      .getText()
      .replace(/[\s*]+$/, "")
      .split(/\n\s*\*? ?/);
    if (name === "deprecated") return lines;
    if (modifierTags.test(name)) return `@${name}`;
    if (!keepsTypes || !typeTags.test(name)) return [];
    const remark = ts.getTextOfJSDocComment(tag.comment);
    return lines.length === 1 && remark ? (lines[0] ?? "").replace(` ${remark}`, "") : lines;
  });
}
