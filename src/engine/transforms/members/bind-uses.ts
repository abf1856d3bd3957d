// A method that does without `this` works without its object, and no longer does once it calls another member.
import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import type { Project } from "../../project/project";
import { calledName, synchronousCallers } from "../../semantics/built-ins";
import { capturesOf } from "../../semantics/captures";
import { hasNoEffects } from "../../semantics/effects";
import { isAlwaysEvaluated } from "../../semantics/evaluation-order";
import { unboundUsesOf } from "../../semantics/observers";
import { contains, isThis, nameText, refuse, someDescendant } from "../../syntax/nodes";

/** Where the method is handed on without its object, and did not fail for that. */
function workingUnboundUses(project: Project, method: ts.Node): ts.Node[] {
  if (!ts.isMethodDeclaration(method)) return [];
  const { thisUses } = capturesOf(project, [method.body ?? method]);
  const needsObject = (use: ts.Node): boolean =>
    ts.isPropertyAccessExpression(use.parent) && isAlwaysEvaluated(project, use, method.body ?? method);
  return thisUses.some(needsObject) ? [] : unboundUsesOf(project, method);
}

/** Refuses a method that cannot be given `this`. A bound function is a new one, which shows if it goes to `on` and `off`. */
export function requireBindable(project: Project, method: ts.Node, mayBind = true): void {
  const uses = workingUnboundUses(project, method);
  const kept = uses.filter(
    ({ parent }) => !ts.isCallExpression(parent) || !synchronousCallers.test(calledName(parent)),
  );
  const hasPlainObject = (use: ts.Node): boolean =>
    ts.isPropertyAccessExpression(use) &&
    /^[\w$#.]+$/.test(use.expression.getText()) &&
    !use.questionDotToken &&
    hasNoEffects(project, use.expression);
  const usesThis = someDescendant(method, isThis);
  const stuck =
    uses.find((use) => !mayBind || usesThis || !hasPlainObject(use) || contains(method, use)) ?? kept[1];
  if (stuck)
    refuse(
      stuck,
      `\`${nameText(method)}\` is handed on without its object (${project.where(stuck)}), so it has no \`this\`.`,
    );
}

export function bindUses(draft: Draft, methods: readonly ts.Node[]): void {
  const uses = new Set(methods.flatMap((method) => workingUnboundUses(draft.project, method)));
  for (const use of [...uses].filter(ts.isPropertyAccessExpression))
    draft.insert(use.getSourceFile(), use.end, `.bind(${use.expression.getText()})`);
}
