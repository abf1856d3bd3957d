// A pattern cannot declare properties, so each parameter property becomes a field and an assignment.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { blockOf, insertAfter, insertBefore, styled } from "../../engine/codegen/edits/statements";
import { printType } from "../../engine/codegen/printing/print-type";
import type { Project } from "../../engine/project/project";
import { mayRunAtOnce } from "../../engine/semantics/callees";
import { capturesOf } from "../../engine/semantics/captures";
import { commute, effectsOf } from "../../engine/semantics/effects";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { instanceObserversOf } from "../../engine/semantics/observers";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { hasDecorators, isParameterProperty, isStatic, pathOf, refuse } from "../../engine/syntax/nodes";
import {
  type Constructor,
  definesFields,
  type Initialised,
  initialisedFieldsOf,
  isOwnAccess,
  superCallAt,
} from "../../engine/transforms/constructors/fields";
import type { NamedParameter } from "../../engine/transforms/named-arguments/parameters";

export function expandParameterProperties(
  draft: Draft,
  constructor: Constructor,
  parameters: readonly NamedParameter[],
  localOf: (parameter: NamedParameter) => string,
  nested: NestedEdits,
): void {
  const properties = parameters.filter(({ declaration }) => isParameterProperty(declaration));
  if (properties.length === 0) return;
  const owner = constructor.parent;
  // They were the first keys of the object.
  const first =
    owner.members.find(
      (member) =>
        ts.isConstructorDeclaration(member) || (ts.isPropertyDeclaration(member) && !isStatic(member)),
    ) ?? constructor;
  const fields = styled(draft, properties.map(fieldFor).join("\n"), owner);
  insertBefore(draft, first, fields, { blankLine: ts.isConstructorDeclaration(first) });

  const assignments = [
    ...properties.map((property) => `this.${property.declaration.name.getText()} = ${localOf(property)};`),
    ...initialisersToMove(draft, owner).map((field) => takeInitialiser(draft, field, nested)),
  ];
  const code = styled(draft, assignments.join("\n"), constructor);
  const { body } = constructor;
  const superCall = body.statements.find(superCallAt);
  const [firstStatement] = body.statements;
  if (superCall) insertAfter(draft, superCall, code);
  else if (firstStatement) insertBefore(draft, firstStatement, code);
  else {
    const comments = codeOf(body)
      .slice(1, -1)
      .trim()
      .replace(/\n\s+(?!\*)/g, "\n");
    draft.replace(body, blockOf(draft, [code, comments].filter(Boolean).join("\n"), body));
  }
}

function fieldFor({ declaration, type, memberType }: NamedParameter): string {
  const modifiers = (declaration.modifiers ?? []).map((modifier) => modifier.getText()).join(" ");
  return `${modifiers} ${declaration.name.getText()}${declaration.questionToken ? `?: ${memberType}` : `: ${type}`};`;
}

/**
 * Where fields are compiled to assignments, parameter properties were set ahead of them, and are now set behind.
 * The initial values that could tell follow them into the constructor.
 */
function initialisersToMove(draft: Draft, owner: ClassNode): Initialised[] {
  const { project } = draft;
  const fields = initialisedFieldsOf(owner);
  const { target = ts.ScriptTarget.Latest } = project.optionsOf(pathOf(owner));
  const keepsKeys = definesFields(project, owner);
  if (fields.length === 0 || (keepsKeys && target >= ts.ScriptTarget.ES2022)) return [];
  if (
    !keepsKeys &&
    instanceObserversOf(project, owner).some(({ kind }) => kind === "keys" || kind === "json")
  )
    return fields;

  const moved: Initialised[] = [];
  let effects = 0;
  let hasRunMethods = false;
  for (const field of fields) {
    const read = membersUsedBy(project, field);
    const ofField = effectsOf(project, [field.initializer]);
    const needsLater = read.some(
      (member) => !member || !ts.isPropertyDeclaration(member) || moved.some((other) => other === member),
    );
    if (!needsLater && !hasRunMethods && commute(ofField, effects)) continue;
    moved.push(field);
    effects |= ofField;
    hasRunMethods ||= read.some((member) => !member || ts.isFunctionLike(member));
  }
  if (!keepsKeys && moved.length < fields.length)
    draft.note(
      `The keys of a \`${declaredName(owner)}\` come in another order. No code of the project lists them.`,
    );
  return moved;
}

/** What an initial value takes from the instance at once: a member, or `undefined` for the instance as a whole. */
function membersUsedBy(project: Project, field: Initialised): (ts.Node | undefined)[] {
  return capturesOf(project, [field.initializer])
    .thisUses.filter(
      (use) => mayRunAtOnce(use, field) && !/^this\.[\w$#]+\.bind\(this\)$/.test(field.initializer.getText()),
    )
    .map(({ parent }) => {
      const member = isOwnAccess(parent) ? declarationAt(project, parent) : undefined;
      return ts.isCallExpression(parent.parent) && parent.parent.expression === parent ? undefined : member;
    });
}

/** Leaves the field its type, and gives the assignment of its value. */
function takeInitialiser(draft: Draft, field: Initialised, nested: NestedEdits): string {
  const { name, type, initializer } = field;
  if (hasDecorators(field) || !ts.isMemberName(name))
    refuse(
      field,
      `\`${name.getText()}\` must get its value after the parameter properties, and cannot move into the constructor.`,
    );
  const value = nested.codeOf(initializer);
  const annotation = type
    ? ""
    : `: ${printType(draft, draft.project.checker.getTypeAtLocation(name), field)}`;
  draft.replace(
    { file: field.getSourceFile(), start: (type ?? field.questionToken ?? name).end, end: initializer.end },
    annotation,
  );
  return `this.${name.text} = ${value};`;
}
