import { ts } from "ts-morph";
import { siblingsOf } from "../../engine/patterns/branching/ladders";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { hasNoEffects, isInvariant } from "../../engine/semantics/effects";
import { qualified, referencesTo, referencesToMember } from "../../engine/semantics/references";
import { contains, enclosingFunction, isWritten, refuse, walk, wrapped } from "../../engine/syntax/nodes";
import type { ConstructionChoice } from "./choice";

/** Refuses a choice whose effects would happen in another order around a call. */
export function requireMovable(project: Project, choice: ConstructionChoice): void {
  const { returns, jumps, awaits } = capturesOf(project, choice.moved);
  const jump = jumps[0] ?? returns.find(({ expression }) => !expression);
  if (jump) refuse(jump, `\`${jump.getText()}\` leaves the choice halfway, which a factory cannot do.`);
  const [hole] = choice.holes;
  const [statement] = hole?.usage ?? [];
  if (hole && statement && !isMovableInTime(project, choice)) {
    walk(statement, (node) => {
      if (contains(node, hole.expression)) return node !== hole.expression;
      const isEarlier = node.end <= hole.expression.pos && ts.isExpression(node);
      if (isEarlier && !evaluatedBy(node).every((part) => hasNoEffects(project, part)))
        refuse(
          node,
          `\`${node.getText()}\` runs between the condition and the construction. Move it out of the branches first.`,
        );
      return false;
    });
  }
  const caller = awaitsInSomeBranches(choice, awaits)
    ? impatientCallerOf(project, choice.nodes[0])
    : undefined;
  if (caller) {
    refuse(
      awaits[0] ?? caller,
      `Only some branches await. With an async factory all would, and ${project.where(caller)} goes on without waiting for them.`,
    );
  }
}

export function awaitsInSomeBranches(
  { fork, holes }: ConstructionChoice,
  awaits: readonly ts.Node[],
): boolean {
  const hasAwait = (code: readonly ts.Node[]): boolean =>
    awaits.some((node) => code.some((part) => contains(part, node)));
  return (
    awaits.length > 0 &&
    !hasAwait(fork?.tests.slice(0, 1) ?? []) &&
    !holes.every(({ prelude, sites }) => hasAwait(prelude) || sites.every((site) => hasAwait([site])))
  );
}

/** Whether the choice comes out the same, and does nothing else, whenever it is made. */
function isMovableInTime(project: Project, { moved, holes }: ConstructionChoice): boolean {
  return moved.every(
    (part) =>
      holes.some(({ expression }) => expression === part) ||
      (ts.isExpression(part) && isInvariant(project, part)),
  );
}

/** What evaluating the expression runs: of the target of an assignment, only its parts. */
function evaluatedBy(node: ts.Node): ts.Node[] {
  if (!isWritten(node)) return [node];
  if (ts.isElementAccessExpression(node)) return [node.expression, node.argumentExpression];
  return ts.isPropertyAccessExpression(node) ? [node.expression] : [];
}

/** A call of the function around the node that is not awaited, and has more code behind it. */
function impatientCallerOf(project: Project, node: ts.Node): ts.Node | undefined {
  const owner = enclosingFunction(node);
  const holder = owner && ts.isVariableDeclaration(owner.parent) ? owner.parent : owner;
  if (!holder?.name) return undefined;
  const names = ts.isMethodDeclaration(holder)
    ? referencesToMember(project, holder)
    : referencesTo(project, holder);
  return names.map(qualified).find((callee) => {
    if (!ts.isCallExpression(callee.parent)) return false;
    const statement = ts.findAncestor(callee, ts.isStatement);
    const user = wrapped(callee.parent).parent;
    const isAwaited = ts.findAncestor(user, (above) =>
      above === statement ? "quit" : ts.isAwaitExpression(above),
    );
    return (
      !isAwaited &&
      !!statement &&
      !ts.isReturnStatement(statement) &&
      siblingsOf(statement).at(-1) !== statement
    );
  });
}
