import { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { constantType } from "../../codegen/printing/constants";
import { printType } from "../../codegen/printing/print-type";
import { constantsOfType } from "../../patterns/branching/constants";
import { isLink, pathAt } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { isScopeLookup } from "../../syntax/identifiers";
import { isMemberName } from "../../syntax/names";
import { descendants, enclosingFunction, isInJavaScript, isThis, isWritten } from "../../syntax/nodes";
import { isConditionalIn } from "../../syntax/operands";
import type { Rewrite } from "../specialise/rewrites";
import type { CaseBody, Operation } from "./case-body";

/** The mentions in the region of the object that holds the subject: of `shape`, for `shape.kind`. */
export function holderReads(operation: Operation): ts.Expression[] {
  const { subject } = operation;
  const key = subject.key.slice(0, Math.max(subject.key.lastIndexOf("."), 0));
  return subject.isComputed || key === "" || key === "this" ? [] : mentionsOf(operation, key);
}

export function mentionsOf({ subject, region }: Operation, key: string): ts.Expression[] {
  const isMention = (node: ts.Node): node is ts.Expression => {
    const path = isScopeLookup(node) || isThis(node) || isLink(node) ? pathAt(node) : undefined;
    return path?.key === key && path.root === subject.root && (!path.index || path.index === subject.index);
  };
  return region.code.flatMap((part) => descendants(part, isMention));
}

/** The holder's type, if it is a union of which the subject tells the members apart. */
export function unionHolding({ checker }: Project, operation: Operation): ts.UnionType | undefined {
  const [first] = /[)\]]$/.test(operation.subject.key) ? [] : holderReads(operation);
  const type = first && checker.getTypeAtLocation(first);
  return type?.isUnion() && (type.getNonNullableType() as ts.Type).isUnion() ? type : undefined;
}

/** Casts for the reads of a holder that has lost the tests which narrowed it, and is no parameter of a narrow type. */
export function holderCasts(project: Project, operation: Operation): [ts.Node, Rewrite][] {
  const { checker } = project;
  const { subject } = operation;
  const union = unionHolding(project, operation)?.getNonNullableType();
  return (union && !isInJavaScript(subject.owner) ? holderReads(operation) : []).flatMap(
    (read): [ts.Node, Rewrite][] => {
      const type = checker.getTypeAtLocation(read);
      const isNeeded =
        !isWritten(read) && !subject.isReadBy(read.parent) && !ts.isAssertionExpression(read.parent);
      const expected = checker.getContextualType(read) ?? type;
      return isNeeded && union && !checker.isTypeAssignableTo(union, expected)
        ? [[read, { kind: "cast", type }]]
        : [];
    },
  );
}

/** The holder's type for one value. Absent if the value tells nothing of it. */
export function narrowedHolder(
  draft: Draft,
  operation: Operation,
  { knowns, alive }: CaseBody,
  at: InsertionPoint,
): string | undefined {
  const { project } = draft;
  const { checker } = project;
  const union = unionHolding(project, operation);
  if (!union) return undefined;
  const name = operation.subject.key.slice(operation.subject.key.lastIndexOf(".") + 1);
  const tagsOf = (member: ts.Type): ReturnType<typeof constantsOfType> => {
    const tag = member.getProperty(name);
    return constantsOfType(project, tag ? checker.getTypeOfSymbol(tag) : checker.getUndefinedType());
  };
  const admits = (member: ts.Type): boolean =>
    !tagsOf(member).isClosed ||
    tagsOf(member).listed.some(({ value }) =>
      knowns.some((known) => ("value" in known ? known.value === value : !known.excluded.includes(value))),
    );
  const members = union.types.filter(admits);
  if (members.length === union.types.length) return undefined;
  if (members.length === 0) {
    const reads = holderReads(operation).filter((read) => alive.has(read));
    const isNever = (read: ts.Node): boolean =>
      (checker.getTypeAtLocation(read).flags & ts.TypeFlags.Never) !== 0;
    return reads.every(isNever) ? "never" : undefined;
  }
  const isNamed = (member: ts.Type): boolean => !!member.aliasSymbol || !member.symbol?.name.startsWith("__");
  const whole = union.getNonNullableType();
  if (members.every(isNamed) || !whole.aliasSymbol || members.some((member) => !tagsOf(member).isClosed))
    return members.map((member) => printType(draft, member, at)).join(" | ");
  const tags = members.flatMap((member) => tagsOf(member).listed).map((tag) => constantType(draft, tag, at));
  const mark = members.some((member) => (member.getProperty(name)?.flags ?? 0) & ts.SymbolFlags.Optional)
    ? "?"
    : "";
  return `Extract<${printType(draft, whole, at)}, { ${name}${mark}: ${[...new Set(tags)].join(" | ")} }>`;
}

/** The type of an optional holder, for code that has lost the check that it is there. */
export function presentHolder(
  draft: Draft,
  operation: Operation,
  { knowns }: CaseBody,
  at: InsertionPoint,
): string | undefined {
  const [first] = holderReads(operation);
  if (!first || isInJavaScript(first) || !operation.subject.tellsPresenceOf(first)) return undefined;
  const type = draft.project.checker.getTypeAtLocation(first);
  const isThere = knowns.every((known) => "value" in known && known.value !== undefined);
  return isThere && type !== type.getNonNullableType()
    ? printType(draft, type.getNonNullableType(), at)
    : undefined;
}

/** An interface that is generic in the holder, so that a table can give each object its own member of the union. */
export interface NarrowingTable {
  readonly parameter: string;
  readonly typeParameters: string;
  tableType(name: string, keyType: string): string;
}

/** Absent unless each object would have to spell its member out with `Extract`. */
export function narrowingTableOf(
  draft: Draft,
  methods: readonly { readonly operation: Operation; readonly holderType?: string }[],
  at: InsertionPoint,
  isTaken: (name: string) => boolean,
): NarrowingTable | undefined {
  const { checker } = draft.project;
  const holding = methods.filter(({ holderType }) => holderType);
  const [first] = holding;
  const union = first && unionHolding(draft.project, first.operation);
  if (!union || holding.some(({ holderType }) => holderType !== first.holderType)) return undefined;
  const tag = first.operation.subject.key.replace(/.*\./, "");
  const hasOneTag = (member: ts.Type): boolean => {
    const property = member.getProperty(tag);
    return !!property && checker.getTypeOfSymbol(property).isLiteral();
  };
  const needsExtract = first.operation.bodies.some((body) =>
    narrowedHolder(draft, first.operation, body, at)?.startsWith("Extract<"),
  );
  const whole = first.holderType ?? "";
  if (!needsExtract || !union.types.every(hasOneTag) || !isMemberName(whole) || ["T", "K"].some(isTaken))
    return undefined;
  return {
    parameter: "T",
    typeParameters: `<T extends ${whole} = ${whole}>`,
    tableType: (name, keyType) => `{ [K in ${keyType}]: ${name}<Extract<${whole}, { ${tag}: K }>> }`,
  };
}

/** A holder that is no plain local is passed too: an element, or one whose type depends on the value. */
export function passedHolderReads(project: Project, operation: Operation): ts.Expression[] {
  const { subject, region, bodies } = operation;
  const [first] = holderReads(operation);
  const isElement =
    !!first &&
    /\]\.[\w$#]+$/.test(subject.key) &&
    !isConditionalIn(first, region.run[0] ?? first) &&
    !region.code.some((part) => subject.mayChangeIn(part)) &&
    holderReads(operation).every((read) => enclosingFunction(read) === region.fragment.owner);
  const isNarrowed = subject.isStable && !isInJavaScript(subject.owner) && unionHolding(project, operation);
  if (!isElement && !isNarrowed) return [];
  return holderReads(operation).filter(
    (read) => !ts.isIdentifier(read) && bodies.some(({ alive }) => alive.has(read)),
  );
}
