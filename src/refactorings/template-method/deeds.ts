// What some statements do, in words from which a hook's name is made.
import { ts } from "ts-morph";
import { wordsOf } from "../../engine/codegen/signatures/names";
import { exits } from "../../engine/patterns/branching/ladders";
import { namesDeclaredIn } from "../../engine/patterns/choices/fingerprint";
import { calledName } from "../../engine/semantics/built-ins";
import { callAt } from "../../engine/semantics/callees";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { lowerFirst, upperFirst } from "../../engine/syntax/names";
import { descendants, enclosingFunction, isAssignment, isWithin, unwrap } from "../../engine/syntax/nodes";

export type Run = readonly ts.Node[];

interface Deed {
  /** Empty if the code does not tell. */
  readonly verb: string;
  /** Capitalised, or empty. */
  readonly object: string;
  /** What the changed property belongs to, or empty. */
  readonly owner?: string;
}

/** Names that cover all that the steps change. None if they change nothing, or too much for one name. */
export function summariesOf(run: Run): string[] {
  const deeds = changesIn(run);
  const [first, second, third] = [...new Map(deeds.map((deed) => [deed.verb + deed.object, deed])).values()];
  if (!first || deeds.some(({ verb }) => !verb)) return [];
  const ofOwner =
    first.owner && deeds.every(({ owner }) => owner === first.owner) ? [`update${first.owner}`] : [];
  if (!second) return [first.verb + first.object, ...ofOwner];
  const joined = `${first.verb}${first.object}And${second.verb === first.verb ? "" : upperFirst(second.verb)}${second.object}`;
  return third ? ofOwner : [...ofOwner, joined];
}

/** What the steps do to anything but their own variables, on the way to their end. */
export function changesIn(run: Run): Deed[] {
  const declared = namesDeclaredIn(run);
  return statementsOf(run)
    .filter(ts.isExpressionStatement)
    .filter((statement) => !isOnWayOut(statement, run) && !isLogging(statement) && !isCheck(statement))
    .flatMap(({ expression }) => deedOf(expression, declared) ?? []);
}

/** `Size` for steps that begin with a look at `size`. One for each test. */
export function testedIn(run: Run): string[] {
  const nouns = statementsOf(run)
    .filter(ts.isIfStatement)
    .map(({ expression }) =>
      descendants(expression, isReference).find((node) => !callAt(node) && !/^\p{Lu}/u.test(node.getText())),
    )
    .map((reference) => (reference ? wordFor(reference).replace(/^Is(?=\p{Lu})/u, "") : ""));
  return [...new Set(nouns)].filter(Boolean);
}

export function validates(run: Run): boolean {
  return statementsOf(run).some((node) => ts.isThrowStatement(node) || isCheck(node));
}

export function logs(run: Run): boolean {
  return statementsOf(run).some(isLogging);
}

/** Without those of callbacks. */
function statementsOf(run: Run): ts.Statement[] {
  return run.flatMap((step) =>
    descendants(step, ts.isStatement).filter((node) => enclosingFunction(node) === enclosingFunction(step)),
  );
}

function isOnWayOut({ parent }: ts.Statement, run: Run): boolean {
  return ts.isBlock(parent) && isWithin(run, parent) && exits(parent.statements);
}

/** A call that is there to throw. */
function isCheck(statement: ts.Statement): boolean {
  const call = ts.isExpressionStatement(statement) && unwrap(statement.expression);
  return (
    !!call &&
    ts.isCallExpression(call) &&
    /^_?(assert|guarantee|invariant|is|throwIf|validate)(?!\p{Ll})/u.test(calledName(call))
  );
}

function isLogging(statement: ts.Statement): boolean {
  const call = ts.isExpressionStatement(statement) && unwrap(statement.expression);
  return (
    !!call &&
    ts.isCallExpression(call) &&
    /(^|\.)(console|_?log|\w*[lL]ogger|trace|addTrace|debug)(\??\.\w+)?$/.test(call.expression.getText())
  );
}

function deedOf(expression: ts.Expression, declared: readonly string[]): Deed | undefined {
  const inner = unwrap(expression);
  if (ts.isAwaitExpression(inner) || ts.isVoidExpression(inner)) return deedOf(inner.expression, declared);
  const isUnary = ts.isPostfixUnaryExpression(inner) || ts.isPrefixUnaryExpression(inner);
  const changed = isAssignment(inner) ? inner.left : isUnary ? inner.operand : undefined;
  const subject = changed ?? (ts.isCallExpression(inner) ? inner.expression : undefined);
  const holder =
    subject && (ts.isPropertyAccessExpression(subject) || ts.isElementAccessExpression(subject))
      ? subject.expression
      : undefined;
  // A local is a result of the steps, and nothing that they do.
  if (
    !subject ||
    (changed && !holder) ||
    declared.includes(holder?.getFirstToken()?.getText() ?? holder?.getText() ?? "")
  )
    return undefined;
  const owner = holder ? wordFor(holder) : "";
  if (changed) return { verb: "update", object: wordFor(changed) || owner, owner };

  const [verb = "", ...words] = wordsOf(calledName(inner as ts.CallExpression));
  if (/^(nextTick|setTimeout|setImmediate|queueMicrotask)$/.test(verb + words.join("")))
    return { verb: "schedule", object: "Next" };
  if (/^(for|map|then|call|apply|)$/.test(verb) || /^(Object|Promise)$/.test(owner))
    return { verb: "", object: "" };
  if (words.length > 0) return { verb: lowerFirst(verb), object: words.join("") };
  if (/^(on|once|off)$/.test(verb)) return { verb: verb === "off" ? "remove" : "add", object: "Listeners" };
  if (/^(emit|trigger|dispatch|fire)$/.test(verb)) return { verb, object: "Event" };
  return { verb: /^(push|unshift|add|append|set)$/.test(verb) ? "add" : lowerFirst(verb), object: owner };
}

function isReference(node: ts.Node): node is ts.Expression {
  return ts.isPropertyAccessExpression(node) || isScopeLookup(node);
}

/** The last name in `this.lines` or `order.items.length` that says something, or nothing. */
function wordFor(node: ts.Expression): string {
  const inner = unwrap(node);
  if (ts.isPropertyAccessExpression(inner))
    return /^(length|size)$/.test(inner.name.text)
      ? wordFor(inner.expression) || capitalised(inner.name.text)
      : capitalised(inner.name.text);
  return ts.isIdentifier(inner) && inner.text.length > 1 ? capitalised(inner.text) : "";
}

export function capitalised(name: string): string {
  return upperFirst(name.replace(/^[#_]+/, ""));
}
