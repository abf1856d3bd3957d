import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { mayTryBetterForm } from "../../codegen/edits/preference";
import { mayMakeProxies } from "../../project/file-rules";
import type { Project } from "../../project/project";
import { usesOf } from "../../semantics/class-uses";
import { alternativesOf } from "../../semantics/constants";
import { type ClassNode, extendsOf, lineageOf, supertypesOf } from "../../semantics/hierarchy";
import { membersOf } from "../../semantics/members";
import { describeObservation, instanceObserversOf, type Observer } from "../../semantics/observers";
import { declaredName, symbolAt } from "../../semantics/symbols";
import { descendants, isInJavaScript, isStatic, nameText, pathOf, refuse } from "../../syntax/nodes";

/**
 * Where a class keeps something new for each instance, without a change to its keys or its JSON.
 * - `field`: in a `#private` field.
 * - `table`: in a WeakMap beside the class, where such a field is ruled out or might be missing.
 * - `static`: in that WeakMap, reached through static methods, where any new member would break the class's users.
 */
export type Storage = "field" | "table" | "static";

export function storageFor(draft: Draft, target: ClassNode): Storage {
  const { project } = draft;
  const [query] = usesOf(project, target).typeQueries;
  if (
    query &&
    !extendsOf(target) &&
    target.members.every(ts.isConstructorDeclaration) &&
    membersOf(project, target).length === 0
  )
    refuse(
      query,
      `\`${declaredName(target)}\` has no members, so this stands for any class at all. A new member would end that.`,
    );
  // Not the whole class, which would be blamed for every error inside it.
  if (!mayTryBetterForm(draft, target.name ?? target.getFirstToken() ?? target)) {
    draft.note(
      `The new members are static, as other code relies on the exact shape of \`${declaredName(target)}\`.`,
    );
    return "static";
  }
  return obstacleToPrivateField(project, target) ? "table" : "field";
}

/** Whether a new field is to be `#private`: the class's others are, or a property would show. */
export function needsPrivateName(project: Project, target: ClassNode, holdsFunction: boolean): boolean {
  const observer = keyObserverOf(project, target, holdsFunction);
  const hasPrivateNames = target.members.some(
    (member) => nameText(member)?.startsWith("#") && !isStatic(member),
  );
  const obstacle = obstacleToPrivateField(project, target);
  if (observer && obstacle)
    refuse(
      observer.node,
      `This ${describeObservation(observer)} a \`${declaredName(target)}\`, and would notice a new field. A \`#private\` one is ruled out (${project.where(obstacle)}).`,
    );
  return !obstacle && (hasPrivateNames || !!observer);
}

/** Code that would see one more property of an instance, or their order. JSON leaves a function out. */
export function keyObserverOf(
  project: Project,
  target: ClassNode,
  holdsFunction: boolean,
): Observer | undefined {
  return instanceObserversOf(project, target).find(
    ({ kind, node }) =>
      (kind === "keys" || (kind === "json" && !holdsFunction)) && !isNarrowedAway(project, target, node),
  );
}

/** Value flow knows no conditions, but the compiler knows where a test such as `instanceof` has let the class go. */
function isNarrowedAway(project: Project, target: ClassNode, observer: ts.Node): boolean {
  const { checker } = project;
  const observed =
    ts.isForInStatement(observer) || ts.isSpreadAssignment(observer) ? observer.expression : undefined;
  const symbol = observed && symbolAt(project, observed);
  const lineage: (ts.Node | undefined)[] = lineageOf(project, target);
  const admitsClass = (type: ts.Type): boolean =>
    alternativesOf(checker, type).some((alternative) =>
      lineage.includes(alternative.symbol?.valueDeclaration),
    );
  return (
    !!symbol &&
    admitsClass(checker.getTypeOfSymbol(symbol)) &&
    !admitsClass(checker.getTypeAtLocation(observed))
  );
}

/** A declaration file cannot spell out the private or protected members of a class that has no type name. */
export function canHideMembers(project: Project, target: ClassNode): boolean {
  const { declaration, composite } = project.optionsOf(pathOf(target));
  const hasTypeName = ts.isSourceFile(target.parent) || ts.isModuleBlock(target.parent);
  return hasTypeName || isInJavaScript(target) || !(declaration ?? composite);
}

/** The class if its project rules one out, or code by which its methods may run on an object that lacks it. */
function obstacleToPrivateField(project: Project, target: ClassNode): ts.Node | undefined {
  const { target: version = ts.ScriptTarget.Latest, importHelpers } = project.optionsOf(pathOf(target));
  const lacksPrivateFields =
    version < ts.ScriptTarget.ES2015 || (importHelpers && version < ts.ScriptTarget.ES2022);
  if (
    lacksPrivateFields ||
    !canHideMembers(project, target) ||
    mayMakeProxies(project.workspace, pathOf(target))
  )
    return target;
  const methods = target.members.filter(ts.isMethodDeclaration).map((method) => `this.${nameText(method)}`);
  const earlyCalls = supertypesOf(project, target)
    .flatMap((base) => (ts.isClassLike(base) ? base.members.filter(ts.isConstructorDeclaration) : []))
    .flatMap((constructor) => descendants(constructor, ts.isCallExpression));
  return (
    instanceObserversOf(project, target).find(({ kind }) => kind === "copy" || kind === "proxy")?.node ??
    earlyCalls.find(({ expression }) => methods.includes(expression.getText()))
  );
}
