// How the delegating function reads the value that picks the class, and what the value tells of its holder.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { constantType } from "../../codegen/printing/constants";
import { printType } from "../../codegen/printing/print-type";
import { guardsOf } from "../../patterns/branching/cases";
import { constantsOfType } from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";
import { pathAt } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { unboundUsesOf } from "../../semantics/observers";
import { codeOf } from "../../syntax/code";
import { isScopeLookup } from "../../syntax/identifiers";
import {
  contains,
  descendants,
  enclosingFunction,
  isInJavaScript,
  isThis,
  isWithin,
  isWritten,
  refuse,
  thisOwnerOf,
  unwrap,
  wrapped,
} from "../../syntax/nodes";
import { isConditionalIn } from "../../syntax/operands";
import { typeAtStart } from "../extract-function/narrowing";
import type { Rewrite } from "../specialise/rewrites";
import type { CaseBody, Operation } from "./case-body";

/** The mentions in the region of the object that holds the subject: of `shape`, for `shape.kind`. */
export function holderReads(operation: Operation): ts.Expression[] {
  const { subject } = operation;
  const key = subject.key.slice(0, Math.max(subject.key.lastIndexOf("."), 0));
  return subject.isComputed || key === "" || key === "this" ? [] : mentionsOf(operation, key);
}

function mentionsOf({ subject, region }: Operation, key: string): ts.Expression[] {
  const isMention = (node: ts.Node): node is ts.Expression => {
    const path =
      isScopeLookup(node) || isThis(node) || ts.isPropertyAccessExpression(node) ? pathAt(node) : undefined;
    return path?.key === key && path.root === subject.root;
  };
  return region.code.flatMap((part) => descendants(part, isMention));
}

/** The holder's type, if it is a union of which the subject tells the members apart. */
export function unionHolding({ checker }: Project, operation: Operation): ts.UnionType | undefined {
  const [first] = holderReads(operation);
  const type = first && checker.getTypeAtLocation(first);
  return type?.isUnion() && (type.getNonNullableType() as ts.Type).isUnion() ? type : undefined;
}

/**
 * Whether an object on the way to the key may be absent where the region starts. Its type does not tell: the region
 * shows that it is there only by reading from it before any condition.
 */
function mayBeAbsent(project: Project, operation: Operation, key: string): boolean {
  const { subject, region } = operation;
  if (key === "this" && !isCalledUnbound(project, subject.source)) return false;
  const [first] = mentionsOf(operation, key);
  const statement = first && region.code.find((part) => contains(part, first));
  if (!statement) return false;
  const { parent } = wrapped(first);
  const isPattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name);
  const isRead = isPattern || (ts.isPropertyAccessExpression(parent) && !parent.questionDotToken);
  const scope = enclosingFunction(first)?.body ?? statement;
  const isGuarded = guardsOf(first, statement.parent).some(({ condition }) =>
    isWithin(region.code, condition),
  );
  return !isRead || isGuarded || isConditionalIn(first, isWithin(region.code, scope) ? scope : statement);
}

/** Whether the method around a node is handed on without its object, so that `this` may be missing where no branch needs it. */
export function isCalledUnbound(project: Project, inside: ts.Node): boolean {
  const method = thisOwnerOf(inside);
  return !!method && ts.isMethodDeclaration(method) && unboundUsesOf(project, method).length > 0;
}

/** The type of the key as the lookup gets it, where that is wider than at its first test. */
export function keyTypeAtStart(project: Project, operation: Operation): ts.Type {
  const { subject, region } = operation;
  const { source, type, isComputed } = subject;
  if (isComputed || !subject.isReadBy(source)) return type;
  const atStart = typeAtStart(project, region.fragment, source);
  return project.checker.isTypeAssignableTo(atStart, type) ? type : atStart;
}

/** Whether the compiler takes the key for optional, as it does behind a `?.` on a type that has `undefined`. */
export function isKeyOptional(project: Project, operation: Operation): boolean {
  const { subject, region } = operation;
  return (subject.isComputed ? [] : holderKeysOf(subject)).some((key) => {
    const [first] = mentionsOf(operation, key);
    const type =
      first && mayBeAbsent(project, operation, key) && typeAtStart(project, region.fragment, first);
    return type && type !== type.getNonNullableType();
  });
}

/** `this` and `this.job`, for `this.job.kind`. */
function holderKeysOf({ key }: Subject): string[] {
  return [...key.matchAll(/\./g)].map(({ index }) => key.slice(0, index));
}

export function requireReadableKey(project: Project, operation: Operation): void {
  const { subject } = operation;
  const { checker } = project;
  const [first] = holderReads(operation);
  if (!first || isInJavaScript(first)) return;
  const type = checker.getTypeAtLocation(first);
  const name = subject.key.slice(subject.key.lastIndexOf(".") + 1);
  if (
    !(type.flags & ts.TypeFlags.Any) &&
    !checker.getApparentType(type.getNonNullableType()).getProperty(name)
  )
    refuse(
      first,
      `\`${subject.key}\` exists only after a check of \`${first.getText()}\` among the branches.`,
    );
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

/** The subject as the function reads it where the region stood. */
export function keyCode(project: Project, operation: Operation): string {
  const { subject } = operation;
  const isAbsent = (holder: string): boolean =>
    !subject.isComputed && mayBeAbsent(project, operation, holder);
  if (ts.isBindingElement(subject.tests[0].origin))
    return subject.key.replace(/\./g, (dot, index: number) =>
      isAbsent(subject.key.slice(0, index)) ? "?." : dot,
    );
  const edits: TextEdit[] = [];
  for (let link = subject.source; ts.isPropertyAccessExpression(link); link = unwrap(link.expression)) {
    const { expression, name } = link;
    const start = expression.end - Number(ts.isNonNullExpression(expression));
    if (isAbsent(pathAt(unwrap(expression))?.key ?? ""))
      edits.push({ start, end: name.getStart(), text: "?." });
  }
  return codeOf(subject.source, edits);
}

/** The holder's type for one value. Absent if the value tells nothing of it. */
export function narrowedHolder(
  draft: Draft,
  operation: Operation,
  bodies: readonly CaseBody[],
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
      bodies.some(({ known }) =>
        "value" in known ? known.value === value : !known.excluded.includes(value),
      ),
    );
  const members = union.types.filter(admits);
  if (members.length === union.types.length) return undefined;
  if (members.length === 0) {
    const reads = holderReads(operation).filter((read) => bodies.some(({ alive }) => alive.has(read)));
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

/** A holder that is no plain local, such as `this.config`, is passed too where its type depends on the value. */
export function passedHolderReads(project: Project, operation: Operation): ts.Expression[] {
  const { subject, bodies } = operation;
  if (!subject.isStable || isInJavaScript(subject.owner) || !unionHolding(project, operation)) return [];
  return holderReads(operation).filter(
    (read) => !ts.isIdentifier(read) && bodies.some(({ alive }) => alive.has(read)),
  );
}
