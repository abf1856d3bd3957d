// How the delegating function reads the value that picks the class, and what the value tells of its holder.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { guardsOf } from "../../patterns/branching/cases";
import type { Subject } from "../../patterns/branching/subject";
import { isLink, localNamed, pathAt } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { assignmentsTo } from "../../semantics/constants";
import { mayThrow } from "../../semantics/effects";
import { unboundUsesOf } from "../../semantics/observers";
import { referencesTo } from "../../semantics/references";
import { codeOf } from "../../syntax/code";
import {
  contains,
  enclosingFunction,
  isConst,
  isInJavaScript,
  isWithin,
  refuse,
  statementOf,
  thisOwnerOf,
  unwrap,
  wrapped,
} from "../../syntax/nodes";
import { isConditionalIn } from "../../syntax/operands";
import { typeAtStart } from "../extract-function/narrowing";
import type { Operation } from "./case-body";
import { holderReads, mentionsOf } from "./holder";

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
  const isRead =
    isPattern || (isLink(parent) && unwrap(parent.expression) === first && !parent.questionDotToken);
  if (isRead && (isLoopElement(project, first) || isReadAbove(project, first, statement))) return false;
  const scope = enclosingFunction(first)?.body ?? statement;
  const isGuarded = guardsOf(first, statement.parent).some(({ condition }) =>
    isWithin(region.code, condition),
  );
  return !isRead || isGuarded || isConditionalIn(first, isWithin(region.code, scope) ? scope : statement);
}

/** Whether a statement above has already read from a variable that never changes, whichever way it took. */
function isReadAbove(project: Project, name: ts.Node, statement: ts.Node): boolean {
  const local = ts.isIdentifier(name) ? localNamed(name) : undefined;
  if (!local || assignmentsTo(project, local).length > 0) return false;
  return referencesTo(project, local).some((use) => {
    const { parent } = use;
    const above = statementOf(use);
    return (
      isLink(parent) &&
      parent.expression === use &&
      !parent.questionDotToken &&
      ts.isBlock(above.parent) &&
      contains(above.parent, statement) &&
      above.end <= statement.pos &&
      !isConditionalIn(use, above)
    );
  });
}

/** An element that a `for…of` has in hand is there, if its type says so. */
function isLoopElement(project: Project, name: ts.Node): boolean {
  const local = ts.isIdentifier(name) ? localNamed(name) : undefined;
  if (!local || !ts.isForOfStatement(local.parent.parent) || !isConst(local)) return false;
  const { checker } = project;
  return (
    !checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getTypeAtLocation(local)) &&
    !checker.isTypeAssignableTo(checker.getNullType(), checker.getTypeAtLocation(local))
  );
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

/** Whether the lookup may get `undefined` whatever the types say, as the code checks for the key's holder. */
export function isKeyGuarded(project: Project, operation: Operation): boolean {
  const { subject } = operation;
  return !subject.isComputed && holderKeysOf(subject).some((key) => mayBeAbsent(project, operation, key));
}

/** `this` and `this.job`, for `this.job.kind`. */
function holderKeysOf({ key }: Subject): string[] {
  return [...key.matchAll(/[.[]/g)].map(({ index }) => key.slice(0, index));
}

export function requireReadableKey(project: Project, operation: Operation): void {
  const { subject } = operation;
  const { checker } = project;
  const [{ read }] = subject.tests;
  const [start = read] = operation.region.run;
  if (mayThrow(subject.effectsOfRead) && (!contains(start, read) || isConditionalIn(read, start)))
    refuse(
      read,
      `Reading \`${subject.key}\` may throw, and one lookup would read it ahead of its conditions.`,
    );
  const [first] = holderReads(operation);
  if (!first || isInJavaScript(first) || subject.key.endsWith("]")) return;
  const type = checker.getTypeAtLocation(first);
  const name = subject.key.slice(subject.key.lastIndexOf(".") + 1).replace("()", "");
  if (
    !(type.flags & ts.TypeFlags.Any) &&
    !checker.getApparentType(type.getNonNullableType()).getProperty(name)
  )
    refuse(
      first,
      `\`${subject.key}\` exists only after a check of \`${first.getText()}\` among the branches.`,
    );
}

/** The subject as the function reads it where the region stood. */
export function keyCode(project: Project, operation: Operation, more: readonly TextEdit[]): string {
  const { subject } = operation;
  const isAbsent = (holder: string): boolean =>
    !subject.isComputed && mayBeAbsent(project, operation, holder);
  if (ts.isBindingElement(subject.tests[0].origin))
    return subject.key.replace(/\./g, (dot, index: number) =>
      isAbsent(subject.key.slice(0, index)) ? "?." : dot,
    );
  const edits = [...more];
  for (let link = subject.source; isLink(link); link = unwrap(link.expression)) {
    const { expression } = link;
    const start = expression.end - Number(ts.isNonNullExpression(expression));
    if (ts.isCallExpression(link) || !isAbsent(pathAt(unwrap(expression))?.key ?? "")) continue;
    const end = ts.isPropertyAccessExpression(link) ? link.name.getStart() : link.argumentExpression.pos - 1;
    edits.push({ start, end, text: "?." });
  }
  return codeOf(subject.source, edits);
}
