import { ts } from "ts-morph";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { printType } from "../../engine/codegen/printing/print-type";
import { MemberCode } from "../../engine/codegen/signatures/member-code";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import type { Member } from "../../engine/semantics/members";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { docCommentOf } from "../../engine/syntax/comments";
import { contains } from "../../engine/syntax/nodes";
import { takeDocComment, toolTagsOf } from "../../engine/transforms/members/docs";
import { widenedTypeOf } from "./common";

export interface Line {
  readonly doc: string;
  /** Without its semicolon. */
  readonly signature: string;
}

/** A class's member as an interface declares it: one line, or one for each overload or accessor. */
export function linesOf(draft: Draft, owner: ClassNode, member: Member, destination: Destination): Line[] {
  const code = new MemberCode(draft, owner, member, destination);
  // An editor shows an interface's docs for its implementations too. Those of a base class or a published one stay there.
  const isPublished = publishingEntryOf(draft.project, owner) !== undefined;
  const moved = new Set<ts.Node>(member.declarations.filter((node) => !isPublished && contains(owner, node)));
  const docOf = (node: ts.Node | undefined): string =>
    node ? (moved.has(node) ? docCommentOf : toolTagsOf)(node) : "";
  const lines = signaturesOf(draft, member, code, docOf, destination);
  for (const node of moved) {
    if (lines.some(({ doc }) => doc === docOf(node))) takeDocComment(draft, node);
  }
  return lines;
}

function signaturesOf(
  draft: Draft,
  member: Member,
  code: MemberCode,
  docOf: (node: ts.Node | undefined) => string,
  destination: Destination,
): Line[] {
  const name = code.name() + (member.isOptional ? "?" : "");
  const doc = member.declarations.map(docOf).find(Boolean) ?? "";
  if (member.isMethod) {
    const signatures = code.signatures();
    const docs = signatures.map(({ declaration }) => docOf(declaration));
    return signatures.map(({ typeParameters, parameters, returnType }, index) => ({
      doc: docs.some(Boolean) || index > 0 ? (docs[index] ?? "") : doc,
      signature: `${name}${typeParameters}(${parameters}): ${returnType}`,
    }));
  }
  const type = propertyTypeOf(draft, member, code, destination);
  const setter = member.declarations.find(ts.isSetAccessor);
  const writeType = code.writeType() ?? type;
  if (!setter || (member.canRead && writeType === type)) {
    return [{ doc, signature: `${member.canWrite ? "" : "readonly "}${name}: ${type}` }];
  }
  const getter = member.declarations.find(ts.isGetAccessor);
  return [
    ...(getter ? [{ doc: docOf(getter), signature: `get ${name}(): ${type}` }] : []),
    { doc: docOf(setter), signature: `set ${name}(value: ${writeType})` },
  ];
}

function propertyTypeOf(draft: Draft, member: Member, code: MemberCode, destination: Destination): string {
  const { checker } = draft.project;
  const [first] = member.declarations;
  const value = first && ts.isPropertyDeclaration(first) && !first.type ? first.initializer : undefined;
  if (value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value))) {
    const [signature] = code.signatures();
    if (signature) return `${signature.typeParameters}(${signature.parameters}) => ${signature.returnType}`;
  }
  const type = widenedTypeOf(draft.project, member);
  return type === checker.getTypeOfSymbol(member.symbol) ? code.type() : printType(draft, type, destination);
}
