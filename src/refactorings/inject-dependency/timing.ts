// When a creation runs, and whether it can run earlier, as a parameter's value.
import { ts } from "ts-morph";
import { type Creation, memberHolding } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { runsAtOnce } from "../../engine/semantics/callees";
import { capturesOf } from "../../engine/semantics/captures";
import { commute, constructionEffects, type Effects, effectsOf } from "../../engine/semantics/effects";
import { baseClassOf, type ClassNode, extendsOf } from "../../engine/semantics/hierarchy";
import { localSymbolAt } from "../../engine/semantics/symbols";
import {
  contains,
  descendants,
  isInJavaScript,
  isStatic,
  isWritten,
  nameText,
  pathOf,
} from "../../engine/syntax/nodes";
import { isConditionalIn } from "../../engine/syntax/operands";
import {
  constructorOf,
  definesFields,
  type Initialised,
  initialisedFieldsOf,
  isOwnAccess,
} from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/slots";

/** Whether it runs at most once for each object, while that is constructed. */
export function isBuiltOnce(site: Creation): boolean {
  const member = memberHolding(site);
  const repeater = ts.findAncestor(site, (above) =>
    above === member ? "quit" : ts.isFunctionLike(above) || ts.isIterationStatement(above, false),
  );
  return !repeater && (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member));
}

/** Whether fields get their initial values before the constructor's default values are computed. */
export function fieldsComeFirst(project: Project, node: ClassNode): boolean {
  const { target = ts.ScriptTarget.Latest } = project.optionsOf(pathOf(node));
  return (
    !extendsOf(node) &&
    definesFields(project, node) &&
    (isInJavaScript(node) || target >= ts.ScriptTarget.ES2022)
  );
}

/** Why the creation cannot be evaluated as an argument or a default value, as a clause. `moved` go into the constructor. */
export function obstacleToHoisting(
  project: Project,
  node: ClassNode,
  site: Creation,
  moved: readonly Initialised[],
  isAtCallers: boolean,
): string | undefined {
  const { checker } = project;
  const member = memberHolding(site);
  const { inputs, thisUses, functionBound } = capturesOf(project, [site]);
  if (thisUses.length + functionBound.length > 0) return "it uses the instance";
  for (const { name, declaration, uses } of inputs.filter((input) => contains(member, input.declaration))) {
    const parameter = ts.findAncestor(declaration, ts.isParameter);
    const declared = checker.getTypeAtLocation((declaration as ts.NamedDeclaration).name ?? declaration);
    const isNarrowed = uses.some(
      (use) => !checker.isTypeAssignableTo(declared, checker.getTypeAtLocation(use)),
    );
    if (
      !parameter ||
      (isAtCallers && parameter !== declaration) ||
      isNarrowed ||
      usesOfLocal(project, declaration).some(isWritten)
    )
      return `it uses \`${name}\`, which the constructor works out`;
  }
  const isHidden = ({ name }: ts.PropertyAccessExpression): boolean => {
    const declaration = localSymbolAt(project, name)?.valueDeclaration;
    return !!declaration && contains(node, declaration) && accessibilityOf(declaration) !== "public";
  };
  if (isAtCallers && descendants(site, ts.isPropertyAccessExpression).some(isHidden))
    return "it uses a private member";
  const earlier = precedingCode(site, member);
  if (
    isConditionalIn(site, (member as ts.ConstructorDeclaration).body ?? member) ||
    capturesOf(project, earlier).returns.length > 0
  )
    return "it is not always needed";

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
    owner && call ? effectsOf(project, [...precedingCode(call, owner), call]) : 0,
    isAtCallers ? defaultsFootprint(project, owner?.parameters ?? []) : 0,
  ];
  const creating = effectsOf(project, [site]);
  return overtaken.every((other) => commute(creating, other))
    ? undefined
    : "creating it earlier could be noticed";
}

export function defaultsFootprint(project: Project, parameters: readonly ts.ParameterDeclaration[]): Effects {
  return effectsOf(
    project,
    parameters.flatMap(({ initializer }) => initializer ?? []),
  );
}

/**
 * The fields whose initial values have to be assigned in the constructor: those that `isSeed` picks,
 * and the later ones that use one of these or could notice a change of order.
 */
export function fieldsToMove(
  project: Project,
  node: ClassNode,
  isSeed: (field: Initialised) => boolean,
): Initialised[] {
  const moved: Initialised[] = [];
  const usesInstance = (field: Initialised): boolean =>
    capturesOf(project, [field.initializer]).thisUses.some((use) => runsAtOnce(use, field));
  let effects = 0;
  for (const field of initialisedFieldsOf(node)) {
    const initialising = effectsOf(project, [field.initializer]);
    const names = moved.map(({ name }) => name.getText());
    const sharesInstance = usesInstance(field) && moved.some(usesInstance);
    if (
      !isSeed(field) &&
      commute(initialising, effects) &&
      !sharesInstance &&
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
  const members = lineOf(project, node).flatMap((classNode) =>
    classNode.members.filter((member) => !isStatic(member)),
  );
  const pending = new Set([code]);
  for (const part of pending) {
    const { body, initializer } = part as Partial<ts.MethodDeclaration & ts.PropertyDeclaration>;
    const root = body ?? initializer ?? part;
    for (const use of capturesOf(project, [root]).thisUses.filter(
      (thisUse) => part !== code || (runsAtOnce(thisUse, root) && !ts.isFunctionLike(root)),
    )) {
      const access = use.parent;
      if (isOwnAccess(access) && /\.bind$/.test(access.parent.getText())) continue;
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
  return lineOf(project, node)
    .slice(1)
    .flatMap((base) => [constructorOf(base) ?? [], initialisedFieldsOf(base)].flat())
    .find((code) => reachesAny(project, node, code, names, { mayEscape: false }));
}

function lineOf(project: Project, node: ClassNode): ClassNode[] {
  const line = new Set([node]);
  for (const classNode of line) line.add(baseClassOf(project, classNode) ?? classNode);
  return [...line];
}

/** What is evaluated in a member's body or initial value before a part of it. */
function precedingCode(part: ts.Node, member: ts.Node): ts.Node[] {
  const { parent } = part;
  if (parent === member) return [];
  const siblings: ts.Node[] = [];
  parent.forEachChild((child) => void (child.end <= part.pos && siblings.push(child)));
  return [...precedingCode(parent, member), ...siblings];
}
