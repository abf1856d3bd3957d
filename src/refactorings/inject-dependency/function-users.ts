// Whoever passes a function more arguments than it takes would now fill the new parameter.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { parameterNames } from "../../engine/codegen/signatures/parameters";
import { directivesOf, hasFixedExports } from "../../engine/project/file-rules";
import type { Project } from "../../engine/project/project";
import { isVisibleOutside } from "../../engine/semantics/access";
import { calledName, synchronousCallers } from "../../engine/semantics/built-ins";
import { callAt, functionAt, overriddenMembersOf, overridesOf } from "../../engine/semantics/callees";
import { alternativesOf } from "../../engine/semantics/constants";
import { hasNoEffects } from "../../engine/semantics/effects";
import { publishingEntryOf } from "../../engine/semantics/publication";
import {
  isImportOrAlias,
  qualified,
  referencesTo,
  referencesToMember,
} from "../../engine/semantics/references";
import { parameterOf } from "../../engine/semantics/signatures";
import { subjectName } from "../../engine/semantics/symbols";
import { templateUseOf, unseenUsesOf, whereUsed } from "../../engine/semantics/unseen-uses";
import { flowOf, isOnlyTested } from "../../engine/semantics/value-flow";
import { codeOf } from "../../engine/syntax/code";
import { isErased } from "../../engine/syntax/identifiers";
import { type FunctionNode, hasDecorators, refuse, someDescendant, wrapped } from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";

/** Gives the function's calls, wraps it where it is a callback that gets more arguments, and refuses other such uses. */
export function adaptUsers(
  draft: Draft,
  owner: FunctionNode,
  isAtCallers: boolean,
  nested: NestedEdits,
): ts.CallExpression[] {
  const { project } = draft;
  const holder = ts.isExpression(owner) ? wrapped(owner).parent : owner;
  requireOwnSignature(project, owner, holder);
  const parameters = owner.parameters.filter(({ name }) => name.getText() !== "this");
  if (!isAtCallers) requireNoRest(parameters);
  if (isAtCallers && parameters.length < owner.parameters.length)
    refuse(owner, "It declares a `this` of its own. Use a default value instead.");
  const entry = isAtCallers && publishingEntryOf(project, holder);
  if (entry)
    draft.note(
      `The function has a new required parameter, although it is published through ${project.shown(entry)}.`,
    );

  const isMember = ts.isClassElement(holder) || ts.isObjectLiteralElement(holder);
  const mentions = (isMember ? referencesToMember : referencesTo)(
    project,
    isMember || !ts.isExportAssignment(holder) ? holder : owner,
  )
    .filter((name) => !isErased(name) && (isMember || !isImportOrAlias(project, name)))
    .map(qualified);
  const calls = mentions.flatMap((mention) => callAt(mention) ?? []);
  const surplus = calls.find((call) => !isAtCallers && passesMore(project, call, parameters.length));
  if (surplus)
    refuse(
      surplus,
      "This call may pass more arguments than the function takes, and one would be taken for the new parameter.",
    );
  for (const value of mentions.filter((mention) => !callAt(mention))) {
    if (isAtCallers)
      refuse(
        value,
        "The function is handed on here, so not every caller can be made to pass it. Use a default value instead.",
      );
    if (!mayGetMore(project, value, parameters.length)) continue;
    if (!isWrappable(project, value))
      refuse(
        value,
        "The function is handed to code that may pass more arguments, and one would be taken for the new parameter.",
      );
    const signature = project.checker.getSignatureFromDeclaration(owner);
    const passed = (signature ? parameterNames(signature, value.getText().split(".")) : []).join(", ");
    nested.add(value, [substitution(value, `(${passed}) => ${codeOf(value)}(${passed})`, false)]);
    draft.rewrittenSites.push(value);
  }
  return calls;
}

export function requireNoRest(parameters: readonly ts.ParameterDeclaration[], at?: ts.Node): void {
  const rest = parameters.find(({ dotDotDotToken }) => dotDotDotToken);
  if (rest)
    refuse(
      at ?? rest,
      "No parameter can follow a rest parameter. Let the callers pass it, with `--pass callers`.",
    );
}

function requireOwnSignature(project: Project, owner: FunctionNode, holder: ts.Node): void {
  const name = `\`${subjectName(holder)}\``;
  const isTyped = ts.isExpression(owner)
    ? !!project.checker
        .getContextualType(owner)
        ?.getCallSignatures()
        .some(({ declaration }) => declaration !== owner)
    : overriddenMembersOf(project, owner).length + overridesOf(project, owner).length > 0;
  if (isTyped)
    refuse(
      owner,
      `${name} has to fit a signature that is declared elsewhere, and has no place for the parameter.`,
    );
  const isComponent =
    /^\p{Lu}/u.test(subjectName(holder)) &&
    someDescendant(owner, (node) => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node));
  const isEntry =
    hasFixedExports(project.workspace, owner.getSourceFile()) && isVisibleOutside(project, holder);
  if (isComponent || isEntry || hasDecorators(holder))
    refuse(owner, `A framework calls ${name}, with arguments of its own.`);
  const [unseen] =
    ts.isClassElement(holder) || ts.isObjectLiteralElement(holder)
      ? [templateUseOf(project, holder)]
      : unseenUsesOf(project, holder);
  if (unseen)
    refuse(owner, `${name} is used where its arguments cannot be seen (${whereUsed(project, unseen)}).`);
  const [directive] = owner.body && ts.isBlock(owner.body) ? directivesOf(owner.body) : [];
  if (directive)
    refuse(directive, `A function that starts with ${directive.getText()} cannot take a default value.`);
}

function passesMore({ checker }: Project, call: ts.CallExpression, count: number): boolean {
  const isOpen = (argument: ts.Node): boolean =>
    ts.isSpreadElement(argument) && !checker.isTupleType(checker.getTypeAtLocation(argument.expression));
  return call.arguments.length > count || call.arguments.some(isOpen);
}

function mayGetMore(project: Project, value: ts.Node, count: number): boolean {
  const offersMore = (signature: ts.Signature): boolean =>
    signature.parameters.length > count ||
    signature.parameters.some(
      (symbol) =>
        parameterOf(symbol)?.dotDotDotToken && !/: \[\]$/.test(parameterOf(symbol)?.getText() ?? ""),
    );
  return flowOf(project, [value]).some(({ node, path }) => {
    const { parent } = node;
    const call = callAt(node);
    if (path.length > 0 || !ts.isExpression(node) || isOnlyTested(node)) return false;
    if (call) return passesMore(project, call, count);
    if (ts.isPropertyAccessExpression(parent)) return parent.name.text !== "name";
    if (ts.isTaggedTemplateExpression(parent) || ts.isJsxOpeningLikeElement(parent)) return true;
    const leavesSight =
      (ts.isCallOrNewExpression(parent) && !functionAt(project, parent.expression)) ||
      ts.isJsxExpression(parent);
    // A timer passes on only what it is given.
    if (ts.isCallExpression(parent) && /^(setTimeout|setInterval)$/.test(calledName(parent)))
      return parent.arguments.length - 2 > count;
    const expected = project.checker.getContextualType(node)?.getNonNullableType();
    const signatures = expected
      ? alternativesOf(project.checker, expected).flatMap((type) => type.getCallSignatures())
      : [];
    return signatures.some(offersMore) || (leavesSight && signatures.length === 0);
  });
}

/** A wrapper is another function each time, which only a callee that keeps it could tell. */
function isWrappable(project: Project, value: ts.Node): boolean {
  const { parent } = value;
  return (
    ts.isCallExpression(parent) && synchronousCallers.test(calledName(parent)) && hasNoEffects(project, value)
  );
}
