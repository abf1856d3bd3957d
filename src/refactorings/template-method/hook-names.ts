import { camelCase } from "change-case";
import { ts } from "ts-morph";
import { wordsOf } from "../../engine/codegen/signatures/names";
import type { Project } from "../../engine/project/project";
import { calledName } from "../../engine/semantics/built-ins";
import { callAt } from "../../engine/semantics/callees";
import { memberClash } from "../../engine/semantics/member-names";
import { attachedComments } from "../../engine/syntax/comments";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { isMemberName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { descendants, isAssignment, nameText, unwrap } from "../../engine/syntax/nodes";
import type { Extraction } from "../../engine/transforms/extract-function/extraction";
import type { Method, Methods } from "./siblings";

type Run = readonly ts.Node[];

/**
 * Names from a short comment above the steps, from what they produce or act on, or from their place in the method.
 * Where nothing tells two hooks apart they get the same name, so that the user is asked.
 */
export function hookNamesFor(project: Project, methods: Methods, hooks: readonly Extraction[]): string[] {
  const names: string[] = [];
  const isFree = (name: string): boolean =>
    isMemberName(name) &&
    !names.includes(name) &&
    !methods.some(({ parent }) => memberClash(project, parent, name, "instance"));
  for (const hook of hooks) {
    const preferredNames = preferredNamesFor(hook, methods[0], hooks.length);
    names.push(preferredNames.find(isFree) ?? preferredNames.at(-1) ?? "");
  }
  return names;
}

function preferredNamesFor(hook: Extraction, method: Method, count: number): string[] {
  const { fragments, inputs, exits, isTailCall } = hook;
  const subject = nounOf(nameText(method) ?? "run");
  const runs = fragments.map(({ code }) => code).filter((run) => run.length > 0);
  const [{ parent: block, start, end }] = fragments;
  const agreed = (read: (run: Run) => readonly string[]): string[] => {
    const [first = [], ...others] = runs.map(read);
    return first.filter((name) => others.every((names) => names.includes(name)));
  };
  const when = (isDue: boolean, ...names: string[]): string[] => (isDue ? names : []);
  const [input, another] = inputs;
  const verb = wordsOf(subject).length === 1 ? lowerFirst(subject) : "process";
  const holder = block.parent;
  const isInBody = count > 1 && block === method.body;
  const givesResult =
    isTailCall && fragments.some(({ captures }) => captures.returns.some(({ expression }) => expression));
  return [
    ...agreed(commentAbove),
    ...namesByOutputs(hook, subject),
    ...when(ts.isCatchClause(holder), `on${subject}Error`),
    ...when(ts.isTryStatement(holder) && holder.finallyBlock === block, `cleanUp${subject}`),
    ...when(givesResult, count > 1 ? `finish${subject}` : `do${subject}`),
    ...when(exits.length > 0, ...agreed(checksIn), `check${subject}`),
    ...agreed(actionsIn),
    ...when(isInBody && start === method.body.statements.pos, `before${subject}`),
    ...when(isInBody && end >= method.body.statements.end, `${isTailCall ? "finish" : "after"}${subject}`),
    ...when(!!input && !another && input.name.length > 1, verb + nounOf(input?.name ?? "")),
    // What one class does there would mislead about the others.
    ...when(count === 1 && runs.length > 1 && !subject.startsWith("Handle"), `handle${subject}`),
    ...actionsIn(runs[0] ?? []),
    `do${subject}`,
  ];
}

function namesByOutputs({ fragments, outputs, isAsync, finalAwaits }: Extraction, subject: string): string[] {
  const [output] = outputs;
  if (!output) return [];
  const written = (output.declarations.find(Boolean) as ts.VariableDeclaration | undefined)?.initializer;
  const value = written && unwrap(written);
  const isDeclaredHere = fragments.some(({ code }, index) =>
    code.some((node) => node.pos <= (output.declarations[index]?.pos ?? -1)),
  );
  const isBuilt = [
    ts.isStringLiteralLike,
    ts.isTemplateExpression,
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
  ].some((test) => value && test(value));
  const noun = outputs.map(({ name }) => nounOf(name)).join("And");
  const named = (verb: string): string[] => [verb + noun, `prepare${noun}`, `resolve${noun}`];
  if (outputs.length > 2) return [`prepare${subject}`, `prepare${nounOf(output.name)}`];
  if (!isDeclaredHere) return named("compute");
  if (value && ts.isNewExpression(value)) return named("create");
  return named(isBuilt ? "build" : isAsync || finalAwaits ? "load" : "get");
}

/** `// Open the connection` gives `openConnection`. */
function commentAbove([first]: Run): string[] {
  const [comment, another] = first ? attachedComments(first) : [];
  const text =
    comment && !another ? first?.getSourceFile().text.slice(comment.pos + 2, comment.end) : undefined;
  const words = text?.replace(/^\s*(step\s*)?\d+[.:)]|\b(the|an?)\b|\.\s*$/gi, "").trim();
  return words && /^[a-z]+( +[a-z]+){0,2}$/i.test(words) ? [camelCase(words)] : [];
}

/** `checkSize` for steps that leave early after a look at `size`. */
function checksIn(run: Run): string[] {
  const [test] = run.flatMap((step) => descendants(step, ts.isIfStatement));
  const looked =
    test &&
    descendants(test.expression, isReference).find(
      (reference) => !callAt(reference) && !/^\p{Lu}/u.test(reference.getText()),
    );
  const noun = looked && wordFor(looked);
  return noun ? [`check${noun}`] : [];
}

/** What the statements do, each as a verb and its object. The last is the likeliest to be their purpose. */
function actionsIn(run: Run): string[] {
  const statements = run.flatMap((step) => descendants(step, ts.isStatement)).toReversed();
  const actions = statements.flatMap((statement) =>
    ts.isExpressionStatement(statement) ? actionsOf(statement.expression) : [],
  );
  const [checked] = statements.some(ts.isThrowStatement) ? checksIn(run) : [];
  return [...actions, ...(checked ? [checked.replace("check", "validate")] : [])];
}

function actionsOf(expression: ts.Expression): string[] {
  const inner = unwrap(expression);
  if (ts.isAwaitExpression(inner) || ts.isVoidExpression(inner)) return actionsOf(inner.expression);
  const changed = isAssignment(inner)
    ? inner.left
    : ts.isPostfixUnaryExpression(inner)
      ? inner.operand
      : undefined;
  if (changed) {
    const owner =
      ts.isPropertyAccessExpression(changed) || ts.isElementAccessExpression(changed)
        ? wordFor(changed.expression)
        : "";
    return [wordFor(changed), owner].filter(Boolean).map((noun) => `update${noun}`);
  }
  if (!ts.isCallExpression(inner)) return [];
  const verb = calledName(inner).replace(/^[#_]+/, "");
  const object = ts.isPropertyAccessExpression(inner.expression) ? wordFor(inner.expression.expression) : "";
  if (
    /^(Console|Log|Logger|Promise|Object)$/.test(object) ||
    /^(forEach|map|then|call|apply|assign|trace|log|debug|)$/.test(verb)
  )
    return [];
  if (/^(push|unshift|add|append|set)$/.test(verb)) return object ? [`add${object}`] : [];
  return wordsOf(verb).length > 1 || !object ? [verb] : [verb + object];
}

function isReference(node: ts.Node): node is ts.Expression {
  return ts.isPropertyAccessExpression(node) || isScopeLookup(node);
}

/** The last name in `this.lines` or `order.items.length` that says something, or nothing. */
function wordFor(node: ts.Expression): string {
  const inner = unwrap(node);
  if (ts.isPropertyAccessExpression(inner))
    return /^(length|size)$/.test(inner.name.text)
      ? wordFor(inner.expression) || nounOf(inner.name.text)
      : nounOf(inner.name.text);
  return ts.isIdentifier(inner) && inner.text.length > 1 ? nounOf(inner.text) : "";
}

function nounOf(name: string): string {
  return upperFirst(name.replace(/^[#_]+/, ""));
}
