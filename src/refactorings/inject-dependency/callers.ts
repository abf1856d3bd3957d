// The code that calls the constructor: every `new`, also of subclasses that inherit it, and every `super` call.
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { listAdditions } from "../../engine/codegen/edits/lists";
import { innermostFirst, type NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import type { Creation } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { type AccessLimit, remainingCallers } from "../../engine/semantics/constructor-access";
import { commute, effectsOf, isDroppable } from "../../engine/semantics/effects";
import { baseClassOf, type ClassNode, subclassesOf } from "../../engine/semantics/hierarchy";
import { mayBeOmitted } from "../../engine/semantics/signatures";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { contains, descendants, pathOf, refuse, someDescendant } from "../../engine/syntax/nodes";
import { bindsTightly, substitution } from "../../engine/syntax/operands";
import { constructorOf } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";

export function callersOf(project: Project, node: ClassNode): Creation[] {
  const heirs = subclassesOf(project, node).filter((subclass) => baseClassOf(project, subclass) === node);
  const isSuperCall = (call: ts.CallExpression, heir: ClassNode): boolean =>
    call.expression.kind === ts.SyntaxKind.SuperKeyword && ts.findAncestor(call, ts.isClassLike) === heir;
  const { sites, oddSites } = usesOf(project, node);
  return [
    ...sites,
    ...oddSites.map(({ site }) => site).filter((site) => project.isEditable(site)),
    ...heirs.flatMap((heir) => {
      const declared = constructorOf(heir);
      return declared
        ? descendants(declared, ts.isCallExpression).filter((call) => isSuperCall(call, heir))
        : callersOf(project, heir);
    }),
  ];
}

/** Why there may be callers besides those. */
export function unseenCallerOf(project: Project, node: ClassNode): AccessLimit | undefined {
  const limits = remainingCallers(project, node, callersOf(project, node)).filter(
    ({ needs }) => needs === "public",
  );
  return limits.find(({ kind }) => kind !== "published") ?? limits[0];
}

/** Adds an argument at every caller. */
export function passAtCallers(
  draft: Draft,
  calls: readonly Creation[],
  position: number,
  nested: NestedEdits,
  valueAt: (caller: Creation) => string,
): void {
  const callers = innermostFirst(calls);
  // Nothing is added before all values are known, as one of them may be refused.
  const values = callers.map((caller) => {
    const given = caller.arguments ?? [];
    if (given.slice(0, position).some(ts.isSpreadElement))
      refuse(caller, "This caller spreads its arguments, so the new one has no fixed place.");
    return [...Array.from({ length: position - given.length }, () => "undefined"), valueAt(caller)];
  });
  for (const [index, caller] of callers.entries()) {
    const items = values[index] ?? [];
    const edits: TextEdit[] = caller.arguments
      ? listAdditions(caller.getSourceFile(), caller.arguments, items, position)
      : [{ start: caller.end, end: caller.end, text: `(${items.join(", ")})` }];
    nested.add(caller, edits);
    draft.rewrittenSites.push(caller);
  }
}

/** The creation as a caller writes it, with its own arguments for the parameters. */
export function creationAt(
  draft: Draft,
  parameters: readonly ts.ParameterDeclaration[],
  site: ts.Expression,
  caller: Creation,
): string {
  const { project } = draft;
  const later = caller.arguments?.slice(requiredPositionAmong(parameters)) ?? [];
  if (!commute(effectsOf(project, [site]), effectsOf(project, later)))
    refuse(caller, `a caller's last arguments would be evaluated after it (${project.where(caller)})`);
  const edits = parameters.flatMap((parameter, position) => {
    const uses = ts.isIdentifier(parameter.name)
      ? usesOfLocal(project, parameter).filter((use) => contains(site, use))
      : [];
    if (uses.length === 0) return [];
    const given = caller.arguments?.[position];
    const value = given ?? parameter.initializer;
    const mayBeDefaulted =
      given &&
      parameter.initializer &&
      project.checker.isTypeAssignableTo(
        project.checker.getUndefinedType(),
        project.checker.getTypeAtLocation(given),
      );
    const makesObject = (part: ts.Node): boolean =>
      ts.isNewExpression(part) ||
      ts.isCallExpression(part) ||
      ts.isObjectLiteralExpression(part) ||
      ts.isArrayLiteralExpression(part) ||
      ts.isFunctionLike(part) ||
      ts.isSpreadElement(part);
    const isRepeatable =
      !value ||
      (!someDescendant(value, given ? makesObject : (part) => makesObject(part) || isScopeLookup(part)) &&
        isDroppable(effectsOf(project, [value])));
    if (parameter.dotDotDotToken || mayBeDefaulted || !isRepeatable)
      refuse(
        caller,
        `a caller's argument for \`${parameter.name.getText()}\` cannot be written twice (${project.where(caller)})`,
      );
    return uses.map((use) =>
      substitution(use, value?.getText() ?? "undefined", !value || bindsTightly(value)),
    );
  });
  return copyCode(draft, site, caller, edits);
}

/** Ahead of the optional parameters, so that callers need not spell those out. */
export function requiredPositionAmong(parameters: readonly ts.ParameterDeclaration[]): number {
  return parameters.findLastIndex((parameter) => !mayBeOmitted(parameter)) + 1;
}

/** A parameter that only the creation used keeps its place, so that callers' other arguments do. */
export function markUnusedParameters(
  draft: Draft,
  parameters: readonly ts.ParameterDeclaration[],
  site: ts.Node,
): void {
  const { noUnusedParameters } = draft.project.optionsOf(pathOf(site));
  for (const parameter of parameters) {
    const uses =
      ts.isIdentifier(parameter.name) && !parameter.modifiers ? usesOfLocal(draft.project, parameter) : [];
    if (uses.length === 0 || !uses.every((use) => contains(site, use))) continue;
    draft.note(`The parameter \`${parameter.name.getText()}\` is no longer used.`);
    if (noUnusedParameters) draft.insert(parameter.getSourceFile(), parameter.name.getStart(), "_");
  }
}
