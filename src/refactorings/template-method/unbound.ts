// A method that does without `this` works without its object, and no longer does once it calls a hook.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Project } from "../../engine/project/project";
import { calledName, synchronousCallers } from "../../engine/semantics/built-ins";
import { capturesOf } from "../../engine/semantics/captures";
import { hasNoEffects } from "../../engine/semantics/effects";
import { isAlwaysEvaluated } from "../../engine/semantics/evaluation-order";
import { unboundUsesOf } from "../../engine/semantics/observers";
import { contains, nameText, refuse } from "../../engine/syntax/nodes";
import type { Method } from "./siblings";

/** Where the method is handed on without its object, and did not fail for that. */
function workingUnboundUses(project: Project, method: Method): ts.Node[] {
  const { thisUses } = capturesOf(project, [method.body]);
  const needsObject = (use: ts.Node): boolean =>
    ts.isPropertyAccessExpression(use.parent) && isAlwaysEvaluated(project, use, method.body);
  return thisUses.some(needsObject) ? [] : unboundUsesOf(project, method);
}

/** A bound function is a new one, which matters if it is handed on twice, as to `on` and `off`. */
export function requireBindable(project: Project, method: Method): void {
  const uses = workingUnboundUses(project, method);
  const kept = uses.filter(
    ({ parent }) => !ts.isCallExpression(parent) || !synchronousCallers.test(calledName(parent)),
  );
  const hasPlainObject = (use: ts.Node): boolean =>
    ts.isPropertyAccessExpression(use) &&
    /^[\w$#.]+$/.test(use.expression.getText()) &&
    !use.questionDotToken &&
    hasNoEffects(project, use.expression);
  const usesThis = capturesOf(project, [method.body]).thisUses.length > 0;
  const stuck = uses.find((use) => usesThis || !hasPlainObject(use) || contains(method, use)) ?? kept[1];
  if (stuck)
    refuse(
      stuck,
      `\`${nameText(method)}\` is handed on without its object here, and would need \`this\` to call a hook.`,
    );
}

export function bindUses(draft: Draft, methods: readonly Method[]): void {
  const uses = new Set(methods.flatMap((method) => workingUnboundUses(draft.project, method)));
  for (const use of [...uses].filter(ts.isPropertyAccessExpression))
    draft.insert(use.getSourceFile(), use.end, `.bind(${use.expression.getText()})`);
}
