// Decides whether a factory takes an object, or the properties that it reads.
import { ts } from "ts-morph";
import { checksNulls } from "../../engine/project/configs";
import type { Project } from "../../engine/project/project";
import { isConstant } from "../../engine/semantics/constants";
import { hasNoEffects } from "../../engine/semantics/effects";
import { declarationAt } from "../../engine/semantics/symbols";
import {
  contains,
  descendants,
  enclosingFunction,
  isInJavaScript,
  isWritten,
  walk,
  wrapped,
} from "../../engine/syntax/nodes";
import type { ConstructionChoice } from "./choice";
import { isNarrowedAbove, typeAtStart } from "./input-types";
import type { Input } from "./inputs";

/** The uses of one value as inputs, narrowed down to the properties that they read. */
export function byPath(
  project: Project,
  choice: ConstructionChoice,
  uses: readonly ts.Expression[],
  splitObjects: boolean,
): Input[] {
  const properties = uses.flatMap((use) => stableProperty(project, choice, use) ?? []);
  const groups = grouped(properties);
  const isSplit = properties.length === uses.length && (splitObjects || groups.length === 1);
  // What the code above has found out about a property would be lost if it travelled inside its object.
  const separate = isSplit
    ? groups
    : groups.filter(({ uses: [access] }) => isNarrowedAbove(project, choice, access));
  const others = uses.filter(
    (use) => !separate.some((group) => group.uses.includes(use.parent as ts.Expression)),
  );
  return [
    ...separate.flatMap((group) => byPath(project, choice, group.uses, splitObjects)),
    ...grouped(others),
  ];
}

export function grouped(uses: readonly ts.Expression[]): Input[] {
  const groups = new Map<string, [ts.Expression, ...ts.Expression[]]>();
  for (const use of uses) {
    const text = use.getText().replace(/\s/g, "");
    groups.set(text, [...(groups.get(text) ?? []), use] as [ts.Expression]);
  }
  return [...groups.values()].map((group) => ({ uses: group }));
}

/** The access of a plain field on the value, if reading it before the choice gives the same and cannot throw. */
export function stableProperty(
  project: Project,
  choice: ConstructionChoice,
  value: ts.Expression,
): ts.Expression | undefined {
  const access = value.parent;
  if (!ts.isPropertyAccessExpression(access) || access.expression !== value || access.questionDotToken)
    return undefined;
  const { parent } = wrapped(access);
  const isCalled = ts.isCallExpression(parent) && parent.expression === wrapped(access);
  const field = project.checker.getSymbolAtLocation(access);
  const declaration = field?.valueDeclaration;
  if (
    !declaration ||
    !(field.flags & ts.SymbolFlags.Property) ||
    project.isLibrary(declaration.getSourceFile())
  )
    return undefined;
  const owner = typeAtStart(project, choice, value);
  const isSure =
    !owner.isUnion() &&
    (isPresent(project, choice, value) || isNarrowedAbove(project, choice, access)) &&
    !!project.checker.getApparentType(owner).getProperty(field.name);
  const isAssigned = choice.moved.some((part) =>
    descendants(part, ts.isPropertyAccessExpression).some(
      (other) => other.name.text === access.name.text && isWritten(other),
    ),
  );
  if (isCalled || isAssigned || !(isSure || value.kind === ts.SyntaxKind.ThisKeyword)) return undefined;
  if (isDeferred(choice, access)) return undefined;
  return isConstant(project, access) || !followsEffect(project, choice, access) ? access : undefined;
}

export function isDeferred({ nodes }: ConstructionChoice, use: ts.Node): boolean {
  return enclosingFunction(use) !== enclosingFunction(nodes[0]);
}

/** Whether the choice may run other code before it reaches the use. */
export function followsEffect(project: Project, { moved, roles }: ConstructionChoice, use: ts.Node): boolean {
  const elsewhere = [...roles.keys()]
    .filter(
      ({ statements, fallsThrough }) =>
        !fallsThrough && !statements.some((statement) => contains(statement, use)),
    )
    .flatMap(({ statements }) => statements);
  let found = false;
  for (const part of moved.filter((node) => !elsewhere.some((other) => contains(other, node)))) {
    walk(part, (node) => {
      const { parent } = node;
      const isOtherBranch =
        ts.isConditionalExpression(parent) && parent.whenTrue === node && !contains(node, use);
      if (found || isOtherBranch || node.pos >= use.pos) return false;
      if (node.end > use.pos) return true;
      found = !node.getText().startsWith("console.") && !hasNoEffects(project, node);
      return false;
    });
  }
  return found;
}

/** Whether the value is sure to be an object even in the branches that do not read it. Types alone can be wrong about that. */
function isPresent(project: Project, { moved }: ConstructionChoice, value: ts.Expression): boolean {
  const options = project.optionsOf(value.getSourceFile().fileName);
  const declaration = ts.isIdentifier(value) ? declarationAt(project, value) : undefined;
  const isGiven =
    checksNulls(options) && !isInJavaScript(value) && !!declaration && ts.isParameter(declaration);
  return isGiven || !!moved[0]?.getText().startsWith(`${value.getText()}.`);
}
