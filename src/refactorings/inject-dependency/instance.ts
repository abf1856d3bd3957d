// What was built once is injected as an instance.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { remove, withItsLines } from "../../engine/codegen/edits/statements";
import { prefersParameterProperties } from "../../engine/codegen/signatures/parameter-properties";
import { memberHolding } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { commute, effectsOf } from "../../engine/semantics/effects";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { codeOf, spanOf } from "../../engine/syntax/code";
import { attachedComments, endWithComments, spanWithComments } from "../../engine/syntax/comments";
import {
  contains,
  hasDecorators,
  isConst,
  isInJavaScript,
  isStatic,
  isWritten,
  refuse,
} from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import {
  constructorOf,
  effectsOfDefaults,
  fieldsComeFirst,
  type Initialised,
} from "../../engine/transforms/constructors/fields";
import { keyObserverOf } from "../../engine/transforms/members/storage";
import { callersOf, creationAt, markUnusedParameters, passAtCallers, unseenCallerOf } from "./callers";
import { addParameter, currentParameters } from "./constructor";
import { fieldHolding, moveInitialValues } from "./fields";
import { type Singleton, singletonCode, usesIn } from "./singletons";
import { type ClassTarget, type Injection, isCreation, type Target } from "./target";
import { fieldsToMove, isBuiltOnce, obstacleToHoisting } from "./timing";
import { annotationFor, creationBehind, interfaceFor } from "./types";

/** With `isAtCallers` it refuses, in a clause, if callers cannot create the object. */
export function injectInstance(
  draft: Draft,
  target: ClassTarget,
  { name, isAtCallers, position }: Injection,
): void {
  const { project } = draft;
  const { site, owner } = target;
  const moved = fieldsToMove(project, owner, (field) => contains(field, site));
  const obstacle = obstacleToHoisting(project, owner, site, moved, isAtCallers);
  if (obstacle && isAtCallers) refuse(site, obstacle);
  const field = fieldHolding(owner, site)?.declaration;
  const annotation = annotationFor(draft, target, name, readsOfObject(project, target));
  const type = annotation.slice(": ".length);
  const isRetyped =
    field &&
    type &&
    (!field.type ||
      (namesProduct(project, field, target) &&
        field.type.getText() !== type &&
        !!interfaceOf(project, target)));
  const value = (): string => (isCreation(site) ? codeOf(site) : singletonCode(draft, site, name));

  const nested = new NestedEdits();
  const variable = obstacle ? undefined : variableHolding(target);
  if (variable?.name.getText() === name) removeKeepingComments(draft, variable.parent.parent);
  else
    nested.add(site, [
      obstacle ? substitution(site, `${name} ?? ${value()}`, false) : substitution(site, name),
    ]);
  if (isAtCallers) {
    const parameters = constructorOf(owner)?.parameters ?? [];
    passAtCallers(draft, callersOf(project, owner), position, nested, (caller) =>
      creationAt(draft, parameters, site, caller),
    );
    markUnusedParameters(draft, parameters, site);
  } else draft.rewrittenSites.push(site);

  const replaced =
    !obstacle && field && field === moved[0] && canBecomeProperty(project, target, field, name)
      ? field
      : undefined;
  const types = new Map<ts.Node, string>(isRetyped ? [[field, type]] : []);
  if (isRetyped && field.type && !field.initializer) draft.replace(field.type, type);
  const statements = moveInitialValues(
    draft,
    owner,
    moved.filter((initialised) => initialised !== replaced),
    nested,
    types,
  );
  const modifiers = replaced
    ? `${replaced.modifiers?.map((modifier) => modifier.getText()).join(" ") ?? "public"} `
    : "";
  const ownType = replaced?.type && !isRetyped ? `: ${codeOf(replaced.type)}` : annotation;
  const optional = isInJavaScript(owner) ? name : `${name}?${annotation}`;
  addParameter(draft, owner, {
    declared: obstacle ? optional : `${modifiers}${name}${ownType}${isAtCallers ? "" : ` = ${value()}`}`,
    typed: optional,
    position: isAtCallers ? position : positionInOrder(project, target, moved, position),
    statements,
    replaced,
  });
  if (obstacle)
    draft.note(`\`${name}\` is optional, and its default is created where it was before: ${obstacle}.`);
  nested.applyTo(draft);
}

/** The interface that is enough for all that the class does with the object. */
export function interfaceOf(project: Project, target: ClassTarget): TypeDeclaration | undefined {
  return interfaceFor(project, target.site, readsOfObject(project, target));
}

/** Whether all that the class does with a singleton is to put it into a field. */
export function isOnlyStored(project: Project, owner: ClassNode, site: Singleton): boolean {
  return isBuiltOnce(site) && !!fieldHolding(owner, site) && usesIn(project, owner, site).length === 1;
}

/** The statement goes, and what was said about it stays. */
export function removeKeepingComments(draft: Draft, statement: ts.Node): void {
  const { start, end } = spanWithComments(statement);
  if (start === statement.getStart() && end === statement.end) return remove(draft, statement);
  const span = withItsLines(spanOf(statement));
  draft.splice(span.file, span.start, span.end, "");
}

/** Where the object's type matters. A field that names its class is retyped with it. */
function readsOfObject(project: Project, target: ClassTarget): ts.Node[] {
  const field = fieldHolding(target.owner, target.site)?.declaration;
  if (!field || !namesProduct(project, field, target)) return [target.site];
  return referencesToMember(project, field)
    .map(qualified)
    .filter((use) => !isWritten(use));
}

/** A `const` of the constructor or function that only holds the object. */
export function variableHolding({ site, owner }: Target): ts.VariableDeclaration | undefined {
  const { parent } = site;
  const isAlone =
    ts.isVariableDeclaration(parent) &&
    isConst(parent) &&
    (parent.parent as ts.VariableDeclarationList).declarations.length === 1;
  return isAlone &&
    ts.isIdentifier(parent.name) &&
    parent.parent.parent.parent.parent === (ts.isClassLike(owner) ? memberHolding(site) : owner)
    ? parent
    : undefined;
}

function namesProduct(project: Project, { type }: ts.PropertyDeclaration, { site }: ClassTarget): boolean {
  const product = creationBehind(project, site)?.expression;
  return (
    !!type &&
    !!product &&
    ts.isTypeReferenceNode(type) &&
    declarationAt(project, type.typeName) === declarationAt(project, product)
  );
}

/** Parameter properties are an object's first keys, so a later field becomes one only if nothing looks at the keys. */
function canBecomeProperty(
  project: Project,
  { owner }: ClassTarget,
  field: ts.PropertyDeclaration,
  name: string,
): boolean {
  const isBare =
    attachedComments(field).length === 0 &&
    endWithComments(field) === field.end &&
    !hasDecorators(field) &&
    !field.questionToken;
  const first = owner.members.find((member) => ts.isPropertyDeclaration(member) && !isStatic(member));
  const keepsOrder = field === first || !keyObserverOf(project, owner, false);
  return isBare && keepsOrder && field.name.getText() === name && prefersParameterProperties(project, owner);
}

/** Where fields come first, what moves out of them must stay ahead of the other default values that could notice. */
function positionInOrder(
  project: Project,
  { owner }: ClassTarget,
  moved: readonly Initialised[],
  last: number,
): number {
  if (!fieldsComeFirst(project, owner) || moved.length === 0) return last;
  const parameters = currentParameters(project, owner);
  const isNoticing = (fields: readonly Initialised[]) => (parameter: ts.ParameterDeclaration) =>
    fields.some(
      ({ initializer }) =>
        !commute(effectsOf(project, [initializer]), effectsOfDefaults(project, [parameter])),
    );
  const position = parameters.findIndex(isNoticing(moved));
  if (position < 0) return last;
  const isFree =
    !parameters.some(isNoticing(moved.slice(1))) &&
    !unseenCallerOf(project, owner) &&
    callersOf(project, owner).every(
      ({ arguments: given = [] }) => given.length <= position && !given.some(ts.isSpreadElement),
    );
  return isFree
    ? position
    : refuse(
        parameters[position] ?? owner,
        "This default value is computed after the fields' values, and would come before one of them.",
      );
}
