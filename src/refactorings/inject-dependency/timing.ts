// When a creation runs, and whether it can run earlier, as a parameter's value.
import { ts } from "ts-morph";
import { memberHolding } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses } from "../../engine/semantics/access";
import { mayRunAtOnce } from "../../engine/semantics/callees";
import { capturesOf } from "../../engine/semantics/captures";
import { commute, constructionEffects, effectsOf } from "../../engine/semantics/effects";
import { evaluatedBefore, isAlwaysEvaluated, isGuarded } from "../../engine/semantics/evaluation-order";
import { type ClassNode, extendsOf, lineageOf } from "../../engine/semantics/hierarchy";
import { contains, descendants, isStatic, isWritten, nameText } from "../../engine/syntax/nodes";
import {
  constructorOf,
  definesFields,
  effectsOfDefaults,
  fieldsComeFirst,
  type Initialised,
  initialisedFieldsOf,
  isOwnAccess,
} from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { keyObserverOf } from "../../engine/transforms/members/storage";

/** Whether it runs at most once for each object, while that is constructed. */
export function isBuiltOnce(site: ts.Node): boolean {
  const member = memberHolding(site);
  return (
    runsOnceIn(site, member) && (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member))
  );
}

/** Whether it is evaluated at most once for each run of a function or member. */
export function runsOnceIn(site: ts.Node, owner: ts.Node): boolean {
  return !ts.findAncestor(site, (above) =>
    above === owner
      ? "quit"
      : ts.isFunctionLike(above) || ts.isClassLike(above) || ts.isIterationStatement(above, false),
  );
}

/** Why the creation cannot be evaluated as an argument or a default value, as a clause. `moved` go into the constructor. */
export function obstacleToHoisting(
  project: Project,
  node: ClassNode,
  site: ts.Expression,
  moved: readonly Initialised[],
  isAtCallers: boolean,
): string | undefined {
  const member = memberHolding(site);
  const obstacle = obstacleAmongInputs(project, site, member, isAtCallers);
  if (obstacle) return obstacle;
  const body = (member as ts.ConstructorDeclaration).body ?? member;
  const earlier = evaluatedBefore(site, body);
  if (!isAlwaysEvaluated(project, site, body)) return "it is not always needed";

  const base = extendsOf(node);
  const owner = constructorOf(node);
  const isField = ts.isPropertyDeclaration(member);
  const fields = initialisedFieldsOf(node).filter(
    (field) =>
      (!isField || field.pos < member.pos) &&
      (isAtCallers || moved.includes(field) || !fieldsComeFirst(project, node)),
  );
  const call =
    owner && isField
      ? descendants(owner, ts.isCallExpression).find(
          ({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword,
        )
      : undefined;
  const overtaken = [
    effectsOf(project, earlier),
    ...fields.map(({ initializer }) => effectsOf(project, [initializer])),
    base ? constructionEffects(project, base.expression) : 0,
    owner && call ? effectsOf(project, [...evaluatedBefore(call, owner.body), call]) : 0,
    isAtCallers ? effectsOfDefaults(project, owner?.parameters ?? []) : 0,
  ];
  const creating = effectsOf(project, [site]);
  return !isGuarded(project, site, earlier) && overtaken.every((other) => commute(creating, other))
    ? undefined
    : "creating it earlier could be noticed";
}

/**
 * The fields whose initial values have to be assigned in the constructor: those that `isSeed` picks,
 * and the later ones that use one of these or could notice a change of order, in effects or in keys.
 */
export function fieldsToMove(
  project: Project,
  node: ClassNode,
  isSeed: (field: Initialised) => boolean,
): Initialised[] {
  const moved: Initialised[] = [];
  const usesInstance = (field: Initialised): boolean =>
    capturesOf(project, [field.initializer]).thisUses.some((use) => mayRunAtOnce(use, field));
  const showsKeyOrder = (): boolean => !definesFields(project, node) && !!keyObserverOf(project, node, false);
  let effects = 0;
  for (const field of initialisedFieldsOf(node)) {
    const initialising = effectsOf(project, [field.initializer]);
    const names = moved.map(({ name }) => name.getText());
    const sharesInstance = usesInstance(field) && moved.some(usesInstance);
    if (
      !isSeed(field) &&
      commute(initialising, effects) &&
      !sharesInstance &&
      !(moved.length > 0 && showsKeyOrder()) &&
      !reachesAny(project, node, field, names)
    )
      continue;
    moved.push(field);
    effects |= initialising;
  }
  return moved;
}

/** Whether evaluating the code may use one of the instance's members, also by way of its methods. */
export function reachesAny(
  project: Project,
  node: ClassNode,
  code: ts.Node,
  names: readonly string[],
  { mayEscape = true } = {},
): boolean {
  const members = lineageOf(project, node).flatMap((classNode) =>
    classNode.members.filter((member) => !isStatic(member)),
  );
  /** Setting a member, or starting a field as another name for a method, runs none of their code. */
  const runsNothing = (access: ts.PropertyAccessExpression): boolean => {
    const named = members.filter((member) => nameText(member) === access.name.text);
    if (named.some(ts.isMethodDeclaration)) return isWritten(access) || access.parent === code;
    return isWritten(access) && !named.some(ts.isAccessor) && !names.includes(access.name.text);
  };
  const pending = new Set([code]);
  for (const part of pending) {
    const { body, initializer } = part as Partial<ts.MethodDeclaration & ts.PropertyDeclaration>;
    const root = body ?? initializer ?? part;
    for (const use of capturesOf(project, [root]).thisUses.filter(
      (thisUse) => part !== code || (mayRunAtOnce(thisUse, root) && !ts.isFunctionLike(root)),
    )) {
      const access = use.parent;
      if (isOwnAccess(access) && (/\.bind$/.test(access.parent.getText()) || runsNothing(access))) continue;
      if (
        isOwnAccess(access)
          ? names.includes(access.name.text)
          : mayEscape && names.length > 0 && !/\.bind\(this\)$/.test(access.getText())
      )
        return true;
      for (const member of isOwnAccess(access)
        ? members.filter((other) => nameText(other) === access.name.text)
        : [])
        pending.add(member);
    }
  }
  return false;
}

/** The constructor or field of a base class that may run one of the members, before the class's own constructor. */
export function earlyCallerOf(
  project: Project,
  node: ClassNode,
  names: readonly string[],
): ts.Node | undefined {
  return lineageOf(project, node)
    .slice(1)
    .flatMap((base) => [constructorOf(base) ?? [], initialisedFieldsOf(base)].flat())
    .find((code) => reachesAny(project, node, code, names, { mayEscape: false }));
}

/** What the creation needs that a parameter list, or a caller, does not have, as a clause. */
export function obstacleAmongInputs(
  project: Project,
  site: ts.Node,
  member: ts.Node,
  isAtCallers: boolean,
): string | undefined {
  const { checker } = project;
  const isOwnValue = (declaration: ts.Node): boolean =>
    contains(member, declaration) && (isAtCallers || !ts.isTypeParameterDeclaration(declaration));
  const { inputs, thisUses, functionBound, awaits, yields } = capturesOf(project, [site]);
  if (thisUses.length + functionBound.length > 0) return "it uses the instance";
  if (awaits.length + yields.length > 0) return "it waits for a value";
  for (const { name, declaration, uses } of inputs.filter((input) => isOwnValue(input.declaration))) {
    const parameter = ts.findAncestor(declaration, ts.isParameter);
    const declared = checker.getTypeAtLocation((declaration as ts.NamedDeclaration).name ?? declaration);
    const isNarrowed = uses.some(
      (use) => !checker.isTypeAssignableTo(declared, checker.getTypeAtLocation(use)),
    );
    if (
      parameter?.parent !== member ||
      (isAtCallers && parameter !== declaration) ||
      isNarrowed ||
      usesOfLocal(project, declaration).some(isWritten)
    )
      return `it uses \`${name}\`, which the body works out`;
  }
  if (isAtCallers && hiddenMemberUses(project, [site]).length > 0) return "it uses a private member";
  return undefined;
}
