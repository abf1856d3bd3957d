// What ties a run of statements to the rest of its function, besides the values that it reads.
import { ts } from "ts-morph";
import { isCondition } from "../../patterns/branching/comparisons";
import { pathAt } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { capturesOf, type Local } from "../../semantics/captures";
import { isInvariant } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { symbolAt } from "../../semantics/symbols";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  isConst,
  isWithin,
  isWritten,
  unwrap,
} from "../../syntax/nodes";
import { proxiesFor } from "./input-type";

/** Code that has to move too, if the run is to move. */
export interface Tie {
  readonly to: ts.Node;
  readonly reason: string;
}

/** A `let` just above that the run is the first to use, which is as well declared inside it. */
export function adoptableDeclaration(
  project: Project,
  { declaration }: Local,
  run: readonly ts.Node[],
): ts.Statement | undefined {
  const [first] = run;
  if (!first || !ts.isVariableDeclaration(declaration) || isConst(declaration)) return undefined;
  const { parent: list, initializer } = declaration;
  const isAlone = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  if (!isAlone || !ts.isVariableStatement(list.parent) || list.parent.parent !== first.parent)
    return undefined;
  const isUsedAbove = referencesTo(project, declaration).some((use) => use.pos < first.pos);
  const isFixed = !initializer || isInvariant(project, initializer);
  return !isUsedAbove && isFixed && declaration.end <= first.pos ? list.parent : undefined;
}

/** A local that cannot be passed as an argument: a type, or a variable that a callback shares. */
export function tieOfInput(project: Project, input: Local, run: readonly ts.Node[]): Tie | undefined {
  const { declaration, name, uses } = input;
  if (ts.isTypeParameterDeclaration(declaration)) return undefined;
  const isValue =
    ts.isVariableDeclaration(declaration) ||
    ts.isParameter(declaration) ||
    ts.isBindingElement(declaration) ||
    ts.isFunctionDeclaration(declaration);
  if (!isValue) return { to: declaration, reason: `The code uses the local type \`${name}\`.` };
  const destination = enclosingFunction(declaration);
  const owner = run[0] && enclosingFunction(run[0]);
  const outside = referencesTo(project, declaration).filter((use) => !isWithin(run, use));
  const isDeferred = (use: ts.Node): boolean => enclosingFunction(use) !== destination;
  const reason = `The code shares the variable \`${name}\` with a callback.`;
  if (input.isWritten && destination !== owner) return { to: declaration, reason };
  const mayExistAlready = (use: ts.Node): boolean =>
    use.pos < (run[0]?.pos ?? 0) ||
    ts.findAncestor(
      use,
      (up) => up === destination || ts.isFunctionDeclaration(up) || ts.isIterationStatement(up, false),
    ) !== destination;
  const isWrittenLater = (use: ts.Node): boolean =>
    isWritten(use) &&
    ((isDeferred(use) && mayExistAlready(use)) || (uses.some(isDeferred) && use.pos > (run[0]?.pos ?? 0)));
  const shared = outside.find(
    (use) => (isDeferred(use) && input.isWritten && mayExistAlready(use)) || isWrittenLater(use),
  );
  if (shared) return { to: shared, reason };
  const isDeclaredBelow = !ts.isFunctionDeclaration(declaration) && declaration.pos >= (run.at(-1)?.end ?? 0);
  return isDeclaredBelow ? { to: declaration, reason } : undefined;
}

/** A check on one side of the run's edge on which the types of the other side depend. */
export function tieOfNarrowing(
  project: Project,
  owner: FunctionNode,
  run: readonly ts.Node[],
  settledKey = "",
): Tie | undefined {
  const [start, end] = [run[0]?.pos ?? 0, run.at(-1)?.end ?? 0];
  const isPath = (node: ts.Node): node is ts.Expression =>
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) && pathAt(node) !== undefined;
  const paths = descendants(owner.body ?? owner, isPath).filter(
    (node) =>
      (node.parent as ts.NamedDeclaration).name !== node || ts.isShorthandPropertyAssignment(node.parent),
  );
  for (const [text, all] of groupedByText(paths)) {
    const above = all.findLast((node) => node.end <= start);
    const inside = all.filter((node) => start <= node.pos && node.end <= end);
    const below = all.filter((node) => node.pos >= end);
    const [first] = inside;
    if (!first) continue;
    const isRelying = (uses: readonly ts.Expression[]): boolean =>
      !!uses[0] && isNarrowed(project, uses[0]) && uses.some((use) => needsNarrowing(project, use));
    const isSubject = `${settledKey}.`.startsWith(`${text}.`);
    if (above && !isSubject && !ts.isIdentifier(first) && isRelying(inside))
      return { to: above, reason: `The code relies on an earlier check of \`${text}\`.` };
    const isResult = ts.isIdentifier(first) && inside.some(isWritten);
    if (
      below[0] &&
      !isResult &&
      isRelying(below) &&
      (inside.some(isWritten) || differs(project, below[0], first))
    )
      return { to: below[0], reason: `The code below relies on what is found out about \`${text}\` above.` };
  }
  return tieOfCondition(project, run);
}

/** A constant that holds a condition narrows nothing once it is passed as an argument. */
function tieOfCondition(project: Project, run: readonly ts.Node[]): Tie | undefined {
  const { inputs } = capturesOf(project, run);
  for (const { name, declaration, uses } of inputs) {
    const condition = uses
      .filter((use) => ts.isExpression(use) && needsNarrowing(project, use))
      .flatMap((use) => proxiesFor(project, declaration, use, inputs))
      .find((proxy) => ts.isVariableDeclaration(proxy.declaration));
    if (condition)
      return {
        to: condition.declaration,
        reason: `The code relies on what \`${condition.name}\` says about \`${name}\`.`,
      };
  }
  return undefined;
}

function groupedByText(nodes: readonly ts.Expression[]): Map<string, ts.Expression[]> {
  const groups = new Map<string, ts.Expression[]>();
  for (const node of nodes) {
    const text = node.getText().replaceAll("?.", ".");
    groups.set(text, [...(groups.get(text) ?? []), node]);
  }
  return groups;
}

function differs({ checker }: Project, later: ts.Node, earlier: ts.Node): boolean {
  return !checker.isTypeAssignableTo(checker.getTypeAtLocation(earlier), checker.getTypeAtLocation(later));
}

function declaredTypeOf(project: Project, node: ts.Expression): ts.Type {
  const { checker } = project;
  // A `#private` member cannot be looked up by its text.
  const symbol =
    ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.name)
      ? checker.getTypeAtLocation(unwrap(node.expression)).getNonNullableType().getProperty(node.name.text)
      : symbolAt(project, ts.isPropertyAccessExpression(node) ? node.name : node);
  return symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
}

function isNarrowed(project: Project, node: ts.Expression): boolean {
  const type = project.checker.getTypeAtLocation(node);
  const isSame = project.checker.isTypeAssignableTo(declaredTypeOf(project, node), type);
  return !isWritten(node) && !isSame && !(type.flags & ts.TypeFlags.Never);
}

/** Whether the use would not compile with the declared type. */
function needsNarrowing(project: Project, use: ts.Expression): boolean {
  const { checker } = project;
  const { parent } = use;
  if (!isNarrowed(project, use) || isCondition(use) || ts.isTemplateSpan(parent)) return false;
  if (ts.isBinaryExpression(parent) && /^[=!]=/.test(parent.operatorToken.getText())) return false;
  const declared = declaredTypeOf(project, use);
  if (ts.isPropertyAccessExpression(parent) || ts.isNonNullExpression(parent)) {
    const allowsAbsence = ts.isNonNullExpression(parent) || parent.questionDotToken !== undefined;
    return (
      !allowsAbsence ||
      !checker.isTypeAssignableTo(declared.getNonNullableType(), checker.getTypeAtLocation(use))
    );
  }
  const expected = checker.getContextualType(use);
  return !expected || !checker.isTypeAssignableTo(declared, expected);
}
