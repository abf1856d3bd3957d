import { ts } from "ts-morph";
import { siblingsOf } from "../../patterns/branching/ladders";
import type { Project } from "../../project/project";
import { jumpTargetOf } from "../../semantics/captures";
import { isWithin } from "../../syntax/nodes";
import type { Extraction } from "./extraction";
import { bodyEndedBy, type Fragment, handlersAround } from "./fragment";
import type { FinalAwait } from "./pauses";

/**
 * The extraction as a plain function that returns the promise which a path would await as its last act, or nothing.
 * The caller awaits it if there is one, and so pauses only where the code did. Absent if the code does more.
 */
export function withOptionalAwait({ checker }: Project, extraction: Extraction): Extraction | undefined {
  const { fragments, outputs, exits, isAsync, isGenerator } = extraction;
  const [fragment, another] = fragments;
  const { awaits, returns, jumps } = fragment.captures;
  const onlyEnds = returns.every(({ expression }) => !expression && bodyEndedBy(fragment) === fragment.owner);
  if (!isAsync || isGenerator || !onlyEnds || another || outputs.length + exits.length + jumps.length > 0)
    return undefined;
  const finalAwaits = awaits.flatMap((node): FinalAwait[] => {
    const statement = node.parent;
    if (
      !ts.isAwaitExpression(node) ||
      !ts.isExpressionStatement(statement) ||
      !isLastAct(fragment, statement)
    )
      return [];
    const handlers = handlersAround({ ...fragment, parent: statement.parent, start: statement.pos });
    if (handlers.some((handler) => isWithin(fragment.code, handler))) return [];
    const type = checker.getTypeAtLocation(node.expression);
    const isPromise = type.getSymbol()?.name === "Promise" && !ts.isOptionalChain(node.expression);
    return isPromise ? [{ statement, operand: node.expression, jump: nextOf(fragment, statement) }] : [];
  });
  const isFinal = finalAwaits.length === awaits.length;
  return isFinal ? { ...extraction, isAsync: false, finalAwaits, isAwaitOptional: true } : undefined;
}

function nextOf({ code }: Fragment, statement: ts.Statement): ts.Statement | undefined {
  return siblingsOf(statement).find((next) => next.pos === statement.end && isWithin(code, next));
}

function isLastAct(fragment: Fragment, statement: ts.Statement): boolean {
  const { parent } = statement;
  const next = nextOf(fragment, statement);
  if (next && ts.isReturnStatement(next)) return true;
  if (next) return ts.isBreakStatement(next) && isLastAct(fragment, jumpTargetOf(next) as ts.Statement);
  if (fragment.code.includes(statement)) return true;
  if (ts.isCaseOrDefaultClause(parent))
    return parent.parent.clauses.at(-1) === parent && isLastAct(fragment, parent.parent.parent);
  return (ts.isBlock(parent) || ts.isIfStatement(parent)) && isLastAct(fragment, parent);
}
