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
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { baseClassOf, type ClassNode, subclassesOf } from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { contains, descendants, refuse, someDescendant } from "../../engine/syntax/nodes";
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
  node: ClassNode,
  position: number,
  nested: NestedEdits,
  valueAt: (caller: Creation) => string,
): void {
  const { project } = draft;
  const callers = innermostFirst(callersOf(project, node));
  // Nothing is added before all values are known, as one of them may be refused.
  const values = callers.map((caller) => {
    const given = caller.arguments ?? [];
    if (given.slice(0, position).some(ts.isSpreadElement))
      refuse(
        caller,
        `This caller of \`${declaredName(node)}\` spreads its arguments, so the new one has no fixed place.`,
      );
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

/** The creation as a caller writes it, with its own arguments for the constructor's parameters. */
export function creationAt(draft: Draft, node: ClassNode, site: Creation, caller: Creation): string {
  const { project } = draft;
  const edits = (constructorOf(node)?.parameters ?? []).flatMap((parameter, position) => {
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
