import { ts } from "ts-morph";
import { type Forwarder, forwarderAt, functionOf } from "../../engine/patterns/factories/forwarder";
import { keyedFactoriesIn } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import { type Cursor, headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { declaredName, originAt } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import { listed } from "../../engine/syntax/names";
import { descendants, hasModifier, isStatic, refuse } from "../../engine/syntax/nodes";
import { type TracedCall, tracedCallAt } from "./traced-call";

export interface Target {
  readonly cursor: Cursor;
  readonly candidates: readonly Forwarder[];
  /** Absent if several are equally likely. */
  readonly meant: Forwarder | undefined;
  /** Set, in place of the others, if one call of another kind of factory is meant. */
  readonly traced?: TracedCall;
}

export function isOnForwarder(cursor: Cursor): boolean {
  return headAtCursor(cursor, isForwarder) !== undefined;
}

/** The factory that the cursor is in or calls, or those of the class, object or file there. */
export function forwardersAtCursor(cursor: Cursor, project: Project): Target {
  const traced = tracedCallAt(cursor, project);
  if (traced) return { cursor, candidates: [], meant: undefined, traced };
  const declaredBy = (node: ts.Node): ts.Node | undefined => {
    const name = ts.isCallExpression(node) ? node.expression : (node as ts.NamedDeclaration).name;
    const named = name && originAt(project, name)?.declarations?.find(functionOf);
    return named ?? (functionOf(node) && node);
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
  const holder = aimed && declaredBy(aimed);
  if (!holder) return forwardersAround(cursor);
  if (!project.isEditable(holder))
    refuseAt(cursor, `\`${declaredName(holder)}\` is not part of this project.`);
  const meant =
    forwarderAt(holder) ?? refuse(holder, `\`${declaredName(holder)}\` ${objectionTo(project, holder)}`);
  return { cursor, candidates: [meant], meant };
}

function isOwn(project: Project, holder: ts.Node | undefined): boolean {
  return holder !== undefined && project.isEditable(holder);
}

function isForwarder(node: ts.Node): node is ts.NamedDeclaration {
  return forwarderAt(node) !== undefined;
}

function objectionTo(project: Project, holder: ts.Node): string {
  if (
    keyedFactoriesIn(project, holder.getSourceFile()).some(
      (factory) =>
        factory.holder === functionOf(holder) ||
        (ts.isClassLike(holder.parent) && factory.holder.parent === holder.parent),
    )
  )
    return "picks its class by a key. Aim at a call that names its key, to inline that one.";
  return hasModifier(functionOf(holder) ?? holder, ts.SyntaxKind.AsyncKeyword)
    ? "is async, so its callers get a promise, which `new` does not give."
    : "does more than return a `new`, and inlining would repeat that at every call.";
}

/** The likeliest first: static ones before those of instances, and of these a lone one that passes its arguments on as they are. */
function forwardersAround(cursor: Cursor): Target {
  const isScope = (node: ts.Node): node is ts.Node => ts.isClassLike(node) || ts.isVariableDeclaration(node);
  const all = descendants(nodeAtCursor(cursor, isScope) ?? cursor.node, isForwarder).flatMap(
    (holder) => forwarderAt(holder) ?? [],
  );
  if (all.length === 0) refuseAt(cursor, "There is no method or function here that only returns a `new`.");
  const outer = all.filter(({ holder }) => isStatic(holder) || !ts.isClassLike(holder.parent));
  const likely = outer.length > 0 ? outer : all;
  const verbatim = likely.filter(({ isVerbatim }) => isVerbatim);
  const [only, another] = verbatim.length === 1 ? verbatim : likely;
  return { cursor, candidates: all, meant: another ? undefined : only };
}

export function forwarderNamed({ cursor, candidates, meant }: Target, name: string): Forwarder {
  const names = listed(candidates.map(({ holder }) => declaredName(holder)));
  return (
    [...(meant ? [meant] : []), ...candidates].find(({ holder }) => declaredName(holder) === name) ??
    refuseAt(
      cursor,
      name
        ? `There is no factory \`${name}\` here, only ${names}.`
        : `There are several factories here: ${names}.`,
    )
  );
}
