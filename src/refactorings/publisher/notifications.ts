// Where a class calls a callback, it now publishes the event too, whether or not the callback is set.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { blockOf, insertBefore, styled } from "../../engine/codegen/edits/statements";
import type { Project } from "../../engine/project/project";
import { hasNoEffects } from "../../engine/semantics/effects";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { codeOf, startsLine } from "../../engine/syntax/code";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import {
  contains,
  descendants,
  enclosingFunction,
  isFunctionNode,
  refuse,
  someDescendant,
  thisOwnerOf,
  unwrap,
  wrapped,
} from "../../engine/syntax/nodes";
import { type Callback, readsOf } from "./callbacks";

interface Notification {
  readonly call: ts.CallExpression;
  /** The call, or the loop that makes it for each of several callbacks. */
  readonly whole: ts.Node;
}

/** `emit` gives the call that publishes, from its arguments. False if the class never calls the callback. */
export function publishAtCalls(
  draft: Draft,
  target: ClassNode,
  { field }: Callback,
  emit: (passed: readonly string[]) => string,
): boolean {
  const { project } = draft;
  const reads = readsOf(project, field).filter((use) => thisOwnerOf(use)?.parent === target);
  const aliases = reads.flatMap(({ parent }) =>
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? referencesTo(project, parent) : [],
  );
  const mentions = [...reads, ...aliases];
  const notifications = mentions.flatMap((read) => notificationsAt(project, read));
  for (const { call, whole } of notifications) {
    draft.rewrite(call, () => {
      const anchor = anchorOf(whole, mentions);
      requireRepeatable(project, call, anchor);
      publishBefore(draft, anchor, emit(call.arguments.map((argument) => codeOf(argument))));
    });
  }
  return notifications.length > 0;
}

function notificationsAt(project: Project, read: ts.Node): Notification[] {
  const use = withCopying(read);
  const { parent } = use;
  if (ts.isCallExpression(parent) && parent.expression === use) return [{ call: parent, whole: parent }];
  const callsOf = (variable: ts.Node | undefined, whole: ts.Node): Notification[] =>
    descendants(whole, ts.isCallExpression)
      .filter(
        ({ expression }) =>
          variable && ts.isIdentifier(unwrap(expression)) && declarationAt(project, expression) === variable,
      )
      .slice(0, 1)
      .map((call) => ({ call, whole }));
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return callsOf(parent.initializer.declarations[0], parent);
  if (
    !ts.isPropertyAccessExpression(parent) ||
    !/^(forEach|map)$/.test(parent.name.text) ||
    !ts.isCallExpression(parent.parent)
  )
    return [];
  const [each] = parent.parent.arguments;
  return each && isFunctionNode(each) ? callsOf(each.parameters[0], parent.parent) : [];
}

/** `[...listeners]`, `listeners.slice()` or `Array.from(listeners)` around `listeners`. */
function withCopying(read: ts.Node): ts.Node {
  const use = wrapped(read);
  const { parent } = use;
  if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) return parent.parent;
  if (ts.isPropertyAccessExpression(parent) && /^(slice|values)$/.test(parent.name.text))
    return parent.parent;
  return ts.isCallExpression(parent) && parent.expression.getText() === "Array.from" ? parent : use;
}

/** The statement or arrow body before which the event is due: outside any test for the callback. */
function anchorOf(whole: ts.Node, mentions: readonly ts.Node[]): ts.Node {
  const testsCallback = (condition: ts.Node): boolean =>
    mentions.some((mention) => contains(condition, mention));
  const isOnlyThatTest = (condition: ts.Node): boolean =>
    mentions.some(
      (mention) =>
        contains(condition, mention) &&
        /^(typeof )?@(\.(length|size)( > 0)?| !==? (null|undefined)| ===? ["']function["'])?$/.test(
          condition.getText().replace(mention.getText(), "@"),
        ),
    );
  const conditional = (): never =>
    refuse(whole, "Whether the event is due here depends on more than can be told. Publish it by hand.");
  let node = whole;
  for (; !ts.isStatement(node) && !isFunctionNode(node.parent); node = node.parent) {
    const { parent } = node;
    const isGuarded =
      ts.isBinaryExpression(parent) &&
      parent.right === node &&
      /^(&&|\|\||\?\?)$/.test(parent.operatorToken.getText());
    if (
      (isGuarded && !isOnlyThatTest(parent.left)) ||
      ts.isConditionalExpression(parent) ||
      ts.isClassElement(parent)
    )
      conditional();
  }
  const guard = ts.isBlock(node.parent) && node.parent.statements[0] === node ? node.parent : node;
  if (
    ts.isIfStatement(guard.parent) &&
    guard.parent.thenStatement === guard &&
    isOnlyThatTest(guard.parent.expression)
  )
    node = guard.parent;
  const owner = enclosingFunction(whole) ?? whole;
  const isBehindTest = descendants(owner, ts.isIfStatement).some(
    (test) =>
      test !== node &&
      test.pos < node.pos &&
      testsCallback(test.expression) &&
      (contains(test, node) || leaves(test.thenStatement)),
  );
  if (isBehindTest)
    refuse(
      whole,
      "This is reached only if the callback is set, so subscribers would miss the event. Publish it by hand.",
    );
  return node;
}

function leaves(branch: ts.Node): boolean {
  return someDescendant(branch, (node) => ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node));
}

function requireRepeatable(project: Project, call: ts.CallExpression, anchor: ts.Node): void {
  for (const argument of call.arguments) {
    if (!hasNoEffects(project, argument))
      refuse(
        call,
        `\`${argument.getText()}\` would run once more to publish the event. Put it in a variable first.`,
      );

    const inner = descendants(argument, ts.isIdentifier)
      .filter(isScopeLookup)
      .find((name) => {
        const declaration = declarationAt(project, name);
        return declaration && contains(anchor, declaration) && !contains(argument, declaration);
      });
    if (inner) refuse(call, `\`${inner.text}\` differs from one callback to the next.`);
  }
}

function publishBefore(draft: Draft, anchor: ts.Node, call: string): void {
  const statement = styled(draft, `${call};`, anchor);
  const file = anchor.getSourceFile();
  if ("statements" in anchor.parent) {
    if (startsLine(file, anchor.getStart())) insertBefore(draft, anchor, statement);
    else draft.insert(file, anchor.getStart(), `${call}; `);
  } else {
    const original = ts.isStatement(anchor)
      ? codeOf(anchor)
      : styled(draft, `return ${codeOf(anchor)};`, anchor);
    draft.replace(anchor, blockOf(draft, `${statement}\n${original}`, anchor));
  }
}
