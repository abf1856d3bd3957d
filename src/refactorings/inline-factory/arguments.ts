// What a call's arguments become once they go to the constructor.
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { type Forwarder, isSameDefault, parametersOf } from "../../engine/patterns/factories/forwarder";
import type { Project } from "../../engine/project/project";
import { alternativesOf } from "../../engine/semantics/constants";
import {
  commute,
  effectsOf,
  isDroppable,
  isMovableInTime,
  isRepeatable,
} from "../../engine/semantics/effects";
import { referencesTo } from "../../engine/semantics/references";
import { mayBeOmitted } from "../../engine/semantics/signatures";
import { isInDocComment, isScopeLookup } from "../../engine/syntax/identifiers";
import {
  contains,
  enclosingFunction,
  isInJavaScript,
  isWritten,
  refuse,
  someDescendant,
  unwrap,
} from "../../engine/syntax/nodes";
import { bindsTightly, isConditionalIn, substitution } from "../../engine/syntax/operands";

/** Whether the constructor does with the call's own arguments what it did with the factory's. */
export function takesArgumentsAsTheyAre(
  project: Project,
  forwarder: Forwarder,
  call: ts.CallExpression,
): boolean {
  if (!forwarder.isVerbatim) return false;
  const parameters = parametersOf(forwarder.code);
  const { parameters: theirs, countsArguments } = constructorOf(project, forwarder);
  const spreadAt = call.arguments.findIndex(ts.isSpreadElement);
  const hasSurplus = call.arguments.length > parameters.length && !parameters.at(-1)?.dotDotDotToken;
  return (
    !hasSurplus &&
    parameters.every(({ initializer, dotDotDotToken }, index) => {
      const argument = call.arguments[index];
      if (initializer && !isSameDefault(project, initializer, theirs[index]))
        return !!argument && spreadAt < 0 && !mayBeUndefined(project, argument);
      return (
        !!argument ||
        !!dotDotDotToken ||
        spreadAt >= 0 ||
        (!countsArguments && needsNoArgument(theirs[index]))
      );
    })
  );
}

/** The constructor's arguments, with the call's in place of the factory's parameters. Adds those edits to `made`. */
export function substitutedArguments(
  draft: Draft,
  forwarder: Forwarder,
  call: ts.CallExpression,
  nested: NestedEdits,
  made: TextEdit[],
): string[] {
  const { project } = draft;
  const parameters = parametersOf(forwarder.code);
  const restAt = parameters.findIndex(({ dotDotDotToken }) => dotDotDotToken);
  if (
    call.arguments.some((argument, index) => ts.isSpreadElement(argument) && (restAt < 0 || index < restAt))
  )
    refuse(call, "It spreads its arguments, which the factory does not pass on as they are.");
  const uses = parameters.map((parameter) => usesOfParameter(project, forwarder, parameter));
  requireSameEvaluation(project, forwarder, call, uses);

  const copied = (node: ts.Node): string =>
    copyCode(
      draft,
      node,
      call,
      made.filter(({ start, end }) => node.getStart() <= start && end <= node.end),
    );
  for (const [index, { initializer, dotDotDotToken }] of parameters.entries()) {
    const given = call.arguments[index];
    const argument = given?.getText() === "undefined" ? undefined : given;
    for (const use of uses[index] ?? []) {
      if (dotDotDotToken) {
        const items = call.arguments.slice(index).map((expression) => nested.codeOf(expression));
        const isSpread =
          forwarder.passed.includes(use.parent as ts.Expression) && ts.isSpreadElement(use.parent);
        made.push(
          isSpread ? substitution(use.parent, items.join(", ")) : substitution(use, `[${items.join(", ")}]`),
        );
      } else if (argument) {
        if (initializer && mayBeUndefined(project, argument))
          refuse(
            call,
            `\`${argument.getText()}\` may be undefined, and then the factory's own default applies.`,
          );
        const isSettled = hasFallback(use, "??") && !mayBeUndefined(project, argument, ts.TypeFlags.Null);
        made.push(
          intoTemplate(use, argument) ??
            substitution(isSettled ? use.parent : use, nested.codeOf(argument), bindsTightly(argument)),
        );
      } else if (initializer) {
        if (someDescendant(initializer, (name) => isParameterUse(project, parameters, name)))
          refuse(call, "It relies on a default value that is computed from another argument.");
        made.push(substitution(use, copied(initializer), bindsTightly(initializer)));
      } else made.push(omission(use, copied));
    }
  }
  const codes = forwarder.passed.map(copied).filter(Boolean);
  const { parameters: theirs, countsArguments } = constructorOf(project, forwarder);
  while (!countsArguments && codes.at(-1) === "undefined" && needsNoArgument(theirs[codes.length - 1]))
    codes.pop();
  return codes;
}

/** A plain literal takes the place of the whole `${…}`. */
function intoTemplate(use: ts.Node, argument: ts.Expression): TextEdit | undefined {
  const { parent } = use;
  if (!ts.isTemplateSpan(parent) || ts.isTaggedTemplateExpression(parent.parent.parent)) return undefined;
  const [start, end] = [use.getStart() - "${".length, use.end + "}".length];
  const isBare = /^[^\\$\d]\$\{[\w$]+\}$/.test(use.getSourceFile().text.slice(start - 1, end));
  const [, number, words] = /^(?:(0|[1-9]\d{0,14})|["']([\w .:/-]+)["'])$/.exec(argument.getText()) ?? [];
  const text = number ?? words;
  return isBare && text !== undefined ? { start, end, text } : undefined;
}

/** What becomes of an optional parameter's use when nothing is passed for it. */
function omission(use: ts.Node, copied: (node: ts.Node) => string): TextEdit {
  const { right } = use.parent as ts.BinaryExpression;
  return (hasFallback(use, "??") || hasFallback(use, "||")) && !someDescendant(right, isScopeLookup)
    ? substitution(use.parent, copied(right), bindsTightly(right))
    : substitution(use, "undefined");
}

function hasFallback(use: ts.Node, operator: string): boolean {
  const { parent } = use;
  return ts.isBinaryExpression(parent) && parent.left === use && parent.operatorToken.getText() === operator;
}

function isParameterUse(
  project: Project,
  parameters: readonly ts.ParameterDeclaration[],
  name: ts.Node,
): boolean {
  return parameters.some(
    (parameter) =>
      ts.isIdentifier(parameter.name) && referencesTo(project, parameter).some((use) => use === name),
  );
}

function usesOfParameter(
  project: Project,
  { creation }: Forwarder,
  parameter: ts.ParameterDeclaration,
): ts.Node[] {
  if (!ts.isIdentifier(parameter.name))
    refuse(parameter, "The factory takes its argument apart, which would have to be repeated here.");
  const uses = referencesTo(project, parameter).filter(
    (use) => !isInDocComment(use) && contains(creation, use),
  );
  if (uses.some(isWritten)) refuse(parameter, "The factory assigns to its parameter.");
  return uses;
}

/** Each argument must still be evaluated once, and in an order that nothing can tell from the old one. */
function requireSameEvaluation(
  project: Project,
  { code, creation, passed }: Forwarder,
  call: ts.CallExpression,
  uses: readonly (readonly ts.Node[])[],
): void {
  const parameters = parametersOf(code);
  const isRest = !!parameters.at(-1)?.dotDotDotToken;
  const defaults = parameters.flatMap(({ initializer }, index) =>
    initializer && (call.arguments[index]?.getText() ?? "undefined") === "undefined"
      ? { value: initializer, index }
      : [],
  );
  const values = [...call.arguments.map((value, index) => ({ value, index })), ...defaults].map(
    ({ value, index }) => ({
      value,
      effects: effectsOf(project, [value]),
      places: uses[isRest ? Math.min(index, uses.length - 1) : index] ?? [],
    }),
  );

  for (const [index, { value, effects, places }] of values.entries()) {
    const shown = value.getText().length > 40 ? "An argument" : `\`${value.getText()}\``;
    const [first, second] = places;
    if (!first) {
      if (!isDroppable(effects)) refuse(call, `${shown} has effects, and the factory does not use it.`);
      continue;
    }
    const isDeferred = places.some((use) => enclosingFunction(use) !== code);

    if (
      (second || isDeferred) &&
      (!isSimple(value) || !isRepeatable(effects) || (isDeferred && !isMovableInTime(effects)))
    )
      refuse(call, `${shown} would be evaluated ${isDeferred ? "later" : "more than once"}.`);
    if (isConditionalIn(first, creation) && !isDroppable(effects))
      refuse(call, `${shown} might no longer be evaluated.`);
    const last = places.at(-1) ?? first;
    const overtaking = values
      .slice(index + 1)
      .filter((other) => other.places.some((use) => use.pos < last.pos));
    const before = effectsOf(project, passed, (node) => node.pos >= last.pos);
    if (![before, ...overtaking.map((other) => other.effects)].every((other) => commute(effects, other)))
      refuse(call, "Its arguments would be evaluated in another order.");
  }
}

/** Whether it reads well twice, and gives the same object twice. */
function isSimple(value: ts.Expression): boolean {
  const node = unwrap(value);
  if (ts.isPropertyAccessExpression(node)) return isSimple(node.expression);
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  if (ts.isBinaryExpression(node))
    return /^[-+*/]$/.test(node.operatorToken.getText()) && [node.left, node.right].every(isSimple);
  return node.getChildCount() === 0 && !ts.isRegularExpressionLiteral(node);
}

function mayBeUndefined({ checker }: Project, value: ts.Expression, orElse = 0): boolean {
  const type = checker.getTypeAtLocation(value);
  const { Undefined, Void, Any, Unknown } = ts.TypeFlags;
  return alternativesOf(checker, type).some(
    ({ flags }) => flags & (Undefined | Void | Any | Unknown | orElse),
  );
}

function needsNoArgument(parameter: ts.ParameterDeclaration | undefined): boolean {
  return !parameter || (!parameter.dotDotDotToken && (isInJavaScript(parameter) || mayBeOmitted(parameter)));
}

function constructorOf(
  { checker }: Project,
  { creation }: Forwarder,
): { parameters: readonly ts.ParameterDeclaration[]; countsArguments: boolean } {
  const declaration = ts.isNewExpression(creation)
    ? checker.getResolvedSignature(creation)?.declaration
    : undefined;
  if (!declaration || ts.isJSDocSignature(declaration)) return { parameters: [], countsArguments: false };
  const implementation = ts.isConstructorDeclaration(declaration)
    ? declaration.parent.members.findLast(ts.isConstructorDeclaration)
    : undefined;
  const isCount = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === "arguments";
  return {
    parameters: (implementation ?? declaration).parameters,
    countsArguments: implementation?.body
      ? someDescendant(implementation.body, isCount)
      : creation.expression.getText() === "Date",
  };
}
