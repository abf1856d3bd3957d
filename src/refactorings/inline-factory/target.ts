import { ts } from "ts-morph";
import { declaredName, originAt } from "../../engine/analysis/symbols";
import { refuseAt } from "../../engine/analysis/targets";
import { type Cursor, headAtCursor, nodeAtCursor } from "../../engine/cursor";
import type { Project } from "../../engine/project";
import { listed } from "../../engine/syntax/names";
import { descendants, hasModifier, isStatic, refuse } from "../../engine/syntax/nodes";
import { type Forwarder, forwarderAt, functionOf } from "./forwarder";

export function isOnForwarder(cursor: Cursor): boolean {
  return headAtCursor(cursor, isForwarder) !== undefined;
}

/** The factory that the cursor is in or calls, or the only one of the class, object or file there. */
export function forwarderAtCursor(cursor: Cursor, project: Project): Forwarder {
  const declaredBy = (node: ts.Node): ts.Node | undefined => {
    const name = ts.isCallExpression(node) ? node.expression : (node as ts.NamedDeclaration).name;
    const own = name && originAt(project, name)?.declarations?.find(functionOf);
    return own ?? (functionOf(node) && node);
  };
  const isCandidate = (node: ts.Node): node is ts.Node =>
    ts.isCallExpression(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    !!functionOf(node);
  const aimed =
    nodeAtCursor(
      cursor,
      (node): node is ts.Node => isCandidate(node) && isForwarder(declaredBy(node) ?? node),
    ) ??
    nodeAtCursor(cursor, (node): node is ts.Node => isCandidate(node) && isOwn(project, declaredBy(node)));
  const holder = (aimed && declaredBy(aimed)) ?? onlyForwarderAround(cursor);
  if (!project.isEditable(holder))
    refuseAt(cursor, `\`${declaredName(holder)}\` is not part of this project.`);
  return forwarderAt(holder) ?? refuse(holder, `\`${declaredName(holder)}\` ${objectionTo(holder)}`);
}

function isOwn(project: Project, holder: ts.Node | undefined): boolean {
  return holder !== undefined && project.isEditable(holder);
}

function isForwarder(node: ts.Node): node is ts.NamedDeclaration {
  return forwarderAt(node) !== undefined;
}

function objectionTo(holder: ts.Node): string {
  return hasModifier(functionOf(holder) ?? holder, ts.SyntaxKind.AsyncKeyword)
    ? "is async, so its callers get a promise, which `new` does not give."
    : "does more than return a `new`, and inlining would repeat that at every call.";
}

function onlyForwarderAround(cursor: Cursor): ts.Node {
  const isScope = (node: ts.Node): node is ts.Node => ts.isClassLike(node) || ts.isVariableDeclaration(node);
  const all = descendants(nodeAtCursor(cursor, isScope) ?? cursor.node, isForwarder);
  const outer = all.filter((holder) => isStatic(holder) || !ts.isClassLike(holder.parent));
  const likely = outer.length > 0 ? outer : all;
  const verbatim = likely.filter((holder) => forwarderAt(holder)?.isVerbatim);
  const [only, another] = verbatim.length === 1 ? verbatim : likely;
  if (!only) refuseAt(cursor, "There is no method or function here that only returns a `new`.");
  if (another)
    refuseAt(cursor, `There are several factories here: ${listed(likely.map(declaredName))}. Name one.`);
  return only;
}
