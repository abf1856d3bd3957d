import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { mayTryBetterForm } from "../../codegen/edits/preference";
import type { Project } from "../../project/project";
import { type ClassNode, supertypesOf } from "../../semantics/hierarchy";
import { referencesTo } from "../../semantics/references";
import { declaredName } from "../../semantics/symbols";
import { descendants, isInJavaScript, nameText, pathOf } from "../../syntax/nodes";

/**
 * Where a class keeps something new for each instance, without a change to its keys or its JSON.
 * - `field`: in a `#private` field.
 * - `table`: in a WeakMap beside the class, where such a field is ruled out or might be missing.
 * - `static`: in that WeakMap, reached through static methods, where any new member would break the class's users.
 */
export type Storage = "field" | "table" | "static";

export function storageFor(draft: Draft, target: ClassNode): Storage {
  const { project } = draft;
  // Not the whole class, which would be blamed for every error inside it.
  if (!mayTryBetterForm(draft, target.name ?? target.getFirstToken() ?? target)) {
    draft.note(
      `The new members are static, as other code relies on the exact shape of \`${declaredName(target)}\`.`,
    );
    return "static";
  }
  const { target: version = ts.ScriptTarget.Latest, importHelpers } = project.optionsOf(pathOf(target));
  const lacksPrivateFields =
    version < ts.ScriptTarget.ES2015 || (importHelpers && version < ts.ScriptTarget.ES2022);
  return lacksPrivateFields || !canHideMembers(project, target) || mayLackFields(project, target)
    ? "table"
    : "field";
}

/** A declaration file cannot spell out the private or protected members of a class that has no type name. */
export function canHideMembers(project: Project, target: ClassNode): boolean {
  const { declaration, composite } = project.optionsOf(pathOf(target));
  const hasTypeName = ts.isSourceFile(target.parent) || ts.isModuleBlock(target.parent);
  return hasTypeName || isInJavaScript(target) || !(declaration ?? composite);
}

const bypassesConstructor = /\bnew Proxy\b|\breactive\(|Object\.create\((?!null)|setPrototypeOf\((?!this\b)/;

/** Whether its methods may run on a proxy, on an object that no constructor made, or from a base's constructor. */
function mayLackFields(project: Project, target: ClassNode): boolean {
  const files = new Set([target, ...referencesTo(project, target)].map((node) => node.getSourceFile()));
  const methods = target.members.filter(ts.isMethodDeclaration).map((method) => `this.${nameText(method)}`);
  const earlyCalls = supertypesOf(project, target)
    .flatMap((base) => (ts.isClassLike(base) ? base.members.filter(ts.isConstructorDeclaration) : []))
    .flatMap((constructor) => descendants(constructor, ts.isCallExpression));
  return (
    [...files].some(({ text }) => bypassesConstructor.test(text)) ||
    earlyCalls.some(({ expression }) => methods.includes(expression.getText()))
  );
}
