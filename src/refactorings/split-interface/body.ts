import { ts } from "ts-morph";
import { declaredKeyOf } from "../../engine/semantics/members";
import { lineEndAt, type Span } from "../../engine/syntax/code";
import { endWithComments } from "../../engine/syntax/comments";
import { isInJavaScript, someDescendant } from "../../engine/syntax/nodes";

export type Splittable = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
export type Body = ts.InterfaceDeclaration | ts.TypeLiteralNode;

export interface Target {
  readonly node: Splittable;
  readonly body: Body;
}

/** A member's declaration with its comments, from where the one before it ends. */
export interface Entry {
  readonly node: ts.TypeElement;
  readonly key?: string;
  readonly span: Span;
}

/** Where the members stand: the interface, or an alias's object type, which may be part of an intersection. */
export function bodyOf(node: ts.Node): Body | undefined {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node)) return node;
  if (ts.isTypeAliasDeclaration(node) || ts.isParenthesizedTypeNode(node)) return bodyOf(node.type);
  if (ts.isTypeReferenceNode(node) && node.typeName.getText() === "Readonly" && node.typeArguments?.[0])
    return bodyOf(node.typeArguments[0]);
  if (!ts.isIntersectionTypeNode(node)) return undefined;
  return node.types
    .flatMap((type) => bodyOf(type) ?? [])
    .sort((a, b) => b.members.length - a.members.length)[0];
}

export function isSplittable(node: ts.Node): node is Splittable {
  const isDeclaration = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return isDeclaration && !isInJavaScript(node) && bodyOf(node) !== undefined;
}

/**
 * The names of the methods that could go into parts, overloads counting once and function-typed properties too.
 * Empty for anything but an interface or an object type alias. Syntax only.
 */
export function splittableMethodsOf(node: ts.Node): string[] {
  const methods = (isSplittable(node) ? (bodyOf(node)?.members ?? []) : []).filter(
    (member) =>
      ts.isMethodSignature(member) ||
      (ts.isPropertySignature(member) && !!member.type && ts.isFunctionTypeNode(member.type)),
  );
  const looksIntoThis = (member: ts.Node): boolean =>
    someDescendant(member, (part) => ts.isThisTypeNode(part) && isLookedInto(part));
  return [
    ...new Set(
      methods.filter((method) => !looksIntoThis(method)).flatMap((method) => declaredKeyOf(method) ?? []),
    ),
  ];
}

/** `this["id"]` or `keyof this` */
export function isLookedInto({ parent }: ts.ThisTypeNode): boolean {
  return ts.isIndexedAccessTypeNode(parent) || ts.isTypeOperatorNode(parent);
}

export function entriesOf(body: Body): Entry[] {
  const file = body.getSourceFile();
  const { text } = file;
  const opening = body.members.pos;
  const isOpeningAlone = (body.members[0]?.getStart() ?? 0) > lineEndAt(text, opening);
  let start = isOpeningAlone ? (ts.getTrailingCommentRanges(text, opening)?.at(-1)?.end ?? opening) : opening;
  return body.members.map((node) => {
    const ownEnd = endWithComments(node);
    const end =
      ownEnd + (/^\s*\/\/\s*#endregion\b[^\r\n]*/.exec(text.slice(ownEnd, body.end))?.[0].length ?? 0);
    const span = { file, start, end };
    start = end;
    return { node, key: declaredKeyOf(node), span };
  });
}

/** Whether a blank line stands above the member and its comments. */
export function startsParagraph({ span }: Entry): boolean {
  return /^[ \t]*\r?\n\s*\n/.test(span.file.text.slice(span.start, span.end));
}
