import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { descendants, enclosingFunction, type FunctionNode, nameText, wrapped } from "../syntax/nodes";
import { calledName } from "./built-ins";
import { callAt, mentionsOfFunction } from "./callees";
import { alternativesOf } from "./constants";
import { runningStatements } from "./load-time";
import { publishingEntryOf } from "./publication";
import { functionReturning } from "./value-flow";

const chainingMethods = /^(then|catch|finally)$/;
/** They start their callback in a task of its own, and nothing follows it there. */
const taskStarters = /^(it|test|(before|after)(Each|All)?|setTimeout)$/;

/**
 * Whether the project runs nothing else while the function around a node is under way: every caller, and theirs in
 * turn, waits for it and starts no other promise. One more pause in such a function goes unnoticed.
 */
export function runsAlone(project: Project, node: ts.Node, seen = new Set<ts.Node>()): boolean {
  const owner = enclosingFunction(node);
  if (!owner) return isLastToRun(project, node);
  if (seen.has(owner)) return true;
  seen.add(owner);
  if (
    owner.asteriskToken ||
    ts.isAccessor(owner) ||
    ts.isConstructorDeclaration(owner) ||
    hasFloatingPromise(project, owner)
  )
    return false;
  const { parent } = wrapped(owner);
  if (ts.isCallExpression(parent) && ts.isExpression(owner)) {
    const isChained = chainingMethods.test(calledName(parent)) || callAt(owner) === parent;
    return isChained ? isWaitedFor(project, parent, seen) : taskStarters.test(calledName(parent));
  }
  const holder = ts.isExpression(owner) ? parent : owner;
  if (
    nameText(holder) === undefined ||
    publishingEntryOf(project, ts.isClassLike(holder.parent) ? holder.parent : holder)
  )
    return false;
  return mentionsOfFunction(project, owner).every((mention) => {
    const call = callAt(mention);
    return call ? isWaitedFor(project, call, seen) : ts.isImportOrExportSpecifier(mention.parent);
  });
}

function isWaitedFor(project: Project, call: ts.Node, seen: Set<ts.Node>): boolean {
  const promise = endOfChain(call);
  return (isConsumed(promise) || !enclosingFunction(promise)) && runsAlone(project, promise, seen);
}

/** Whether it ends the last statement of a module that nothing imports, and no earlier one leaves a promise running. */
function isLastToRun(project: Project, node: ts.Node): boolean {
  const file = node.getSourceFile();
  const { parent } = wrapped(node);
  const statement = ts.isVoidExpression(parent) ? parent.parent : parent;
  const isLast = ts.isExpressionStatement(statement) && runningStatements(file).at(-1) === statement;
  return (
    (isLast || isConsumed(node)) &&
    project.importersOf(file.fileName).length === 0 &&
    !hasFloatingPromise(project, file, node)
  );
}

function hasFloatingPromise(
  project: Project,
  scope: FunctionNode | ts.SourceFile,
  except?: ts.Node,
): boolean {
  const owner = ts.isSourceFile(scope) ? undefined : scope;
  return descendants(scope, ts.isCallOrNewExpression).some(
    (call) =>
      enclosingFunction(call) === owner &&
      endOfChain(call) !== except &&
      !isConsumed(endOfChain(call)) &&
      isThenable(project.checker, project.checker.getTypeAtLocation(call)),
  );
}

/** The call with the `then` and `catch` that follow it. */
function endOfChain(call: ts.Node): ts.Node {
  const { parent } = wrapped(call);
  const next =
    ts.isPropertyAccessExpression(parent) && chainingMethods.test(parent.name.text) && callAt(parent);
  return next ? endOfChain(next) : call;
}

function isConsumed(promise: ts.Node): boolean {
  return ts.isAwaitExpression(wrapped(promise).parent) || functionReturning(wrapped(promise)) !== undefined;
}

export function isThenable(checker: ts.TypeChecker, type: ts.Type): boolean {
  return alternativesOf(checker, type).some((part) => part.getProperty("then"));
}
