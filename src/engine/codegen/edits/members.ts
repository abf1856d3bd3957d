import { ts } from "ts-morph";
import { type Accessibility, accessibilityOf } from "../../semantics/access";
import type { ClassNode } from "../../semantics/hierarchy";
import { indentAll, indentAt, indentOf, lineEndAt, startsLine } from "../../syntax/code";
import { endWithComments } from "../../syntax/comments";
import { isInJavaScript, modifierOf } from "../../syntax/nodes";
import { modelFilesOf } from "../templates/style";
import type { Draft } from "./draft";
import { anchorByOrder } from "./member-order";
import { insertAfter, insertBefore } from "./statements";

type Owner = ClassNode | ts.InterfaceDeclaration | ts.TypeLiteralNode;

const accessibilityKeywords = [
  ts.SyntaxKind.PublicKeyword,
  ts.SyntaxKind.ProtectedKeyword,
  ts.SyntaxKind.PrivateKeyword,
] as const;

/** Adds members behind one, or first in the body if there is none. Methods go where the project keeps their kind. */
export function addMembers(
  draft: Draft,
  owner: Owner,
  code: string,
  preferred: ts.Node | undefined,
  { blankLine = true } = {},
): void {
  const file = owner.getSourceFile();
  const after = ts.isClassLike(owner)
    ? anchorByOrder(owner, code, preferred, modelFilesOf(draft.project, file))
    : preferred;
  const members: readonly ts.Node[] = owner.members;
  const [first] = members;
  const closingBrace = owner.end - 1;
  const endsItsLine = (node: ts.Node): boolean =>
    file.text.slice(endWithComments(node), lineEndAt(file.text, node.end)).trim() === "";
  if (after && endsItsLine(after) && startsLine(file, after.getStart())) {
    draft.highlights.push(insertAfter(draft, after, code, { blankLine }));
  } else if (!after && first && startsLine(file, first.getStart())) {
    draft.highlights.push(insertBefore(draft, first, code, { blankLine }));
  } else {
    const outer = indentAt(file, owner.members.pos - 1);
    const indent =
      first && startsLine(file, first.getStart()) ? indentOf(first) : outer + draft.styleAt(owner).indent;
    const contentEnd = file.text.slice(0, closingBrace).trimEnd().length;
    const isOpen = startsLine(file, closingBrace);
    const start = isOpen ? lineEndAt(file.text, contentEnd) : contentEnd;
    const isFirst =
      contentEnd <= owner.members.pos &&
      !draft.edits.some((edit) => edit.file === file && edit.start === start);
    const gap = !isFirst && blankLine ? "\n\n" : "\n";
    draft.highlights.push(draft.splice(file, start, start, gap + indentAll(code, indent)));
    if (!isOpen) moveBraceDown(draft, file, contentEnd, closingBrace, outer);
  }
}

/** It must stay behind all members that are added, whichever came last. */
function moveBraceDown(
  draft: Draft,
  file: ts.SourceFile,
  contentEnd: number,
  brace: number,
  indent: string,
): void {
  const isMoved = draft.edits.some(
    (edit) => edit.file === file && edit.start === contentEnd && edit.end === brace + 1,
  );
  if (!isMoved) draft.splice(file, contentEnd, brace + 1, `\n${indent}}`);
}

/** The constructor, or else the last of the fields with which the class starts. */
export function lastOfHead({ members }: ClassNode): ts.ClassElement | undefined {
  const firstOther = members.findIndex(
    (member) => !ts.isPropertyDeclaration(member) && !ts.isIndexSignatureDeclaration(member),
  );
  return (
    members.findLast(ts.isConstructorDeclaration) ??
    members[(firstOther < 0 ? members.length : firstOther) - 1]
  );
}

export function setAccessibility(draft: Draft, member: ts.Declaration, accessibility: Accessibility): void {
  if (accessibilityOf(member) === accessibility || isInJavaScript(member)) return;
  const file = member.getSourceFile();
  const keyword = accessibilityKeywords.map((kind) => modifierOf(member, kind)).find(Boolean);
  const spelled =
    accessibility === "public" &&
    (!ts.isParameter(member) || modifierOf(member, ts.SyntaxKind.ReadonlyKeyword))
      ? publicKeywordIn(ts.findAncestor(member.parent, ts.isClassLike) ?? member.parent)
      : `${accessibility} `;
  const decorator = ts.canHaveDecorators(member) ? ts.getDecorators(member)?.at(-1) : undefined;
  const start =
    keyword?.getStart() ??
    (decorator ? decorator.end + file.text.slice(decorator.end).search(/\S/) : member.getStart());
  draft.splice(file, start, keyword ? keyword.end + 1 : start, spelled);
}

/** `public ` in a class that spells it out on its methods, and otherwise nothing. */
export function publicKeywordIn(owner: ts.Node): string {
  const methods = ts.isClassLike(owner)
    ? owner.members.filter(ts.isMethodDeclaration).filter((method) => accessibilityOf(method) === "public")
    : [];
  const spelledOut = methods.filter((method) => modifierOf(method, ts.SyntaxKind.PublicKeyword));
  return spelledOut.length * 2 > methods.length ? "public " : "";
}

/** Appends to `extends` or `implements`, or starts the clause. JavaScript has no `implements`. */
export function addHeritage(
  draft: Draft,
  owner: ClassNode | ts.InterfaceDeclaration,
  keyword: "extends" | "implements",
  type: string,
): void {
  if (keyword === "implements" && isInJavaScript(owner)) return;
  const file = owner.getSourceFile();
  const clauses = owner.heritageClauses ?? [];
  const same = clauses.find(({ token }) => ts.tokenToString(token) === keyword);
  const brace = owner.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenBraceToken);
  const offset =
    same?.end ?? (keyword === "extends" ? clauses[0]?.pos : undefined) ?? brace?.pos ?? owner.members.pos - 1;
  draft.insert(file, offset, same ? `, ${type}` : ` ${keyword} ${type}`);
}
