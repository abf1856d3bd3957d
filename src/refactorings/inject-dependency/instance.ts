// What was built once is injected as an instance.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { remove } from "../../engine/codegen/edits/statements";
import { memberHolding } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { commute, effectsOf } from "../../engine/semantics/effects";
import type { TypeDeclaration } from "../../engine/semantics/hierarchy";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { attachedComments, endWithComments } from "../../engine/syntax/comments";
import {
  contains,
  hasDecorators,
  isConst,
  isInJavaScript,
  isStatic,
  isWritten,
  pathOf,
  refuse,
} from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import {
  constructorOf,
  effectsOfDefaults,
  fieldsComeFirst,
  type Initialised,
} from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { abstractionOf, productType } from "../../engine/transforms/creator";
import { callersOf, creationAt, passAtCallers, unseenCallerOf } from "./callers";
import { addParameter, currentParameters, takesParameterProperties } from "./constructor";
import { fieldHolding, moveInitialValues } from "./fields";
import type { Injection, Target } from "./target";
import { fieldsToMove, obstacleToHoisting } from "./timing";

/** With `isAtCallers` it refuses, in a clause, if callers cannot create the object. */
export function injectInstance(
  draft: Draft,
  target: Target,
  { name, isAtCallers, position }: Injection,
): void {
  const { project } = draft;
  const { site, owner } = target;
  const moved = fieldsToMove(project, owner, (field) => contains(field, site));
  const obstacle = obstacleToHoisting(project, owner, site, moved, isAtCallers);
  if (obstacle && isAtCallers) refuse(site, obstacle);
  const field = fieldHolding(owner, site)?.declaration;
  const abstraction = interfaceOf(project, target);
  const isAbstract = abstraction && mayTryBetterForm(draft, owner);
  const type = productType(
    draft,
    project.checker.getTypeAtLocation(site),
    isAbstract ? abstraction : undefined,
    owner,
  );
  const annotation = type && `: ${type}`;
  const isRetyped = field && type && (!field.type || (isAbstract && namesProduct(project, field, target)));

  const nested = new NestedEdits();
  const variable = obstacle ? undefined : variableHolding(target);
  if (variable?.name.getText() === name) remove(draft, variable.parent.parent);
  else
    nested.add(site, [
      obstacle ? substitution(site, `${name} ?? ${codeOf(site)}`, false) : substitution(site, name),
    ]);
  if (isAtCallers) {
    passAtCallers(draft, owner, position, nested, (caller) => creationAt(draft, owner, site, caller));
    markUnusedParameters(draft, target);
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
    declared: obstacle ? optional : `${modifiers}${name}${ownType}${isAtCallers ? "" : ` = ${codeOf(site)}`}`,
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
export function interfaceOf(project: Project, target: Target): TypeDeclaration | undefined {
  const { site, owner } = target;
  const field = fieldHolding(owner, site)?.declaration;
  if (!field || !namesProduct(project, field, target)) return abstractionOf(project, site, [site]);
  const reads = referencesToMember(project, field)
    .map(qualified)
    .filter((use) => !isWritten(use));
  return abstractionOf(project, site, reads);
}

/** A `const` of the constructor that only holds the object. */
export function variableHolding({ site }: Target): ts.VariableDeclaration | undefined {
  const { parent } = site;
  const isAlone =
    ts.isVariableDeclaration(parent) &&
    isConst(parent) &&
    (parent.parent as ts.VariableDeclarationList).declarations.length === 1;
  return isAlone && ts.isIdentifier(parent.name) && parent.parent.parent.parent.parent === memberHolding(site)
    ? parent
    : undefined;
}

function namesProduct(project: Project, { type }: ts.PropertyDeclaration, { site }: Target): boolean {
  return (
    !!type &&
    ts.isTypeReferenceNode(type) &&
    declarationAt(project, type.typeName) === declarationAt(project, site.expression)
  );
}

/** Parameter properties are an object's first keys, so only its first field keeps its place as one. */
function canBecomeProperty(
  project: Project,
  { owner }: Target,
  field: ts.PropertyDeclaration,
  name: string,
): boolean {
  const isBare =
    attachedComments(field).length === 0 &&
    endWithComments(field) === field.end &&
    !hasDecorators(field) &&
    !field.questionToken;
  const first = owner.members.find((member) => ts.isPropertyDeclaration(member) && !isStatic(member));
  return (
    isBare && field === first && field.name.getText() === name && takesParameterProperties(project, owner)
  );
}

/** Where fields come first, what moves out of them must stay ahead of the other default values that could notice. */
function positionInOrder(
  project: Project,
  { owner }: Target,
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

/** A parameter that only the creation used keeps its place, so that callers' other arguments do. */
function markUnusedParameters(draft: Draft, { owner, site }: Target): void {
  const { noUnusedParameters } = draft.project.optionsOf(pathOf(owner));
  for (const parameter of constructorOf(owner)?.parameters ?? []) {
    const uses =
      ts.isIdentifier(parameter.name) && !parameter.modifiers ? usesOfLocal(draft.project, parameter) : [];
    if (uses.length === 0 || !uses.every((use) => contains(site, use))) continue;
    draft.note(`The constructor no longer uses \`${parameter.name.getText()}\`.`);
    if (noUnusedParameters) draft.insert(parameter.getSourceFile(), parameter.name.getStart(), "_");
  }
}
