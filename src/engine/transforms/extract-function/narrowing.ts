// What the compiler has found out about a value, and would not know on the other side of a call.
import { ts } from "ts-morph";
import { isCondition } from "../../patterns/branching/comparisons";
import type { Project } from "../../project/project";
import { isLocalDeclaration, type Local } from "../../semantics/captures";
import { referencesTo } from "../../semantics/references";
import { declarationAt, symbolAt } from "../../semantics/symbols";
import { typeWithFlowOf } from "../../syntax/compiler-internals";
import { isScopeLookup } from "../../syntax/identifiers";
import { descendants, isConst, isWithin, isWritten, pathOf, unwrap } from "../../syntax/nodes";
import type { Fragment } from "./fragment";

/** How many constants the compiler looks through for a condition. */
const deepestAlias = 5;

export interface NarrowingLoss {
  readonly kind: "narrowed above" | "narrows below" | "aliased condition";
  /** The check, or the use that relies on one. */
  readonly at: ts.Node;
  readonly name: string;
}

export function narrowingAcross(project: Project, fragment: Fragment): NarrowingLoss[] {
  const { checker } = project;
  const { code, owner, parent, start, end } = fragment;
  if (code.length === 0) return [];
  const isPath = (node: ts.Node): node is ts.Expression =>
    (isScopeLookup(node) || ts.isPropertyAccessExpression(node)) &&
    !ts.isPartOfTypeNode(node) &&
    /^[\w$#?.]+$/.test(node.getText());
  const reliesOnCheck = (uses: readonly ts.Expression[]): boolean =>
    !!uses[0] && isNarrowed(project, uses[0]) && uses.some((use) => needsNarrowing(project, use));
  const losses: NarrowingLoss[] = [];
  for (const all of groupedByText(descendants(owner?.body ?? parent, isPath))) {
    const inside = all.filter((node) => isWithin(code, node));
    const [first] = inside;
    if (!first) continue;
    const name = first.getText().replaceAll("?.", ".");
    const above = all.findLast((node) => node.end <= start);
    const below = all.filter((node) => node.pos >= end);
    const isVariable = ts.isIdentifier(first) && isLocalDeclaration(declarationAt(project, first) ?? first);
    if (above && !isVariable && reliesOnCheck(inside))
      losses.push({ kind: "narrowed above", at: above, name });
    const isChanged = inside.some(isWritten);
    const isOutput = isVariable && (isChanged || isWithin(code, declarationAt(project, first) ?? parent));
    const [next] = below;
    if (!next || isOutput || !reliesOnCheck(below)) continue;
    if (
      isChanged ||
      !checker.isTypeAssignableTo(checker.getTypeAtLocation(first), checker.getTypeAtLocation(next))
    )
      losses.push({ kind: "narrows below", at: next, name });
  }
  const conditions = aliasedConditionsIn(project, fragment);
  return [
    ...losses,
    ...conditions.map(({ declaration: at, name }) => ({ kind: "aliased condition" as const, at, name })),
  ];
}

/** The inputs such as `const isFile = target.type === "file"`, which narrow nothing once they are parameters. */
export function aliasedConditionsIn(project: Project, fragment: Fragment): Local[] {
  const { checker } = project;
  const { inputs } = fragment.captures;
  const narrows = (alias: Local, { declaration, uses }: Local): boolean =>
    uses.filter(ts.isExpression).some((use) => {
      const type = checker.getTypeAtLocation(use);
      return (
        alias.uses.some(({ pos }) => pos < use.pos) &&
        needsNarrowing(project, use) &&
        !checker.isTypeAssignableTo(typeAtStart(project, fragment, use), type) &&
        mayNarrow(project, alias.declaration, declaration, type)
      );
    });
  return inputs.filter((alias) => inputs.some((input) => input !== alias && narrows(alias, input)));
}

/** Whether a test of a constant can give the variable this type. */
function mayNarrow(
  project: Project,
  alias: ts.Node,
  variable: ts.Node,
  type: ts.Type,
  depth = deepestAlias,
): boolean {
  const { checker } = project;
  const constant = ts.isBindingElement(alias) ? alias.parent.parent : alias;
  if (depth === 0 || !ts.isVariableDeclaration(constant) || !isConst(constant) || constant.type) return false;
  return descendants(constant, ts.isIdentifier)
    .filter(isScopeLookup)
    .some((name) => {
      const named = declarationAt(project, name);
      if (named === variable) return !checker.isTypeAssignableTo(checker.getTypeAtLocation(name), type);
      const isAbove = !!named && named.end <= alias.pos && pathOf(named) === pathOf(alias);
      return isAbove && mayNarrow(project, named, variable, type, depth - 1);
    });
}

/** The type of a value where the fragment starts: narrowed by the code above it, but not by its own conditions. */
export function typeAtStart(
  { checker }: Project,
  { code: [first], parent }: Fragment,
  use: ts.Expression,
): ts.Type {
  return typeWithFlowOf(checker, use, first ?? parent);
}

export function groupedByText(nodes: readonly ts.Expression[]): [ts.Expression, ...ts.Expression[]][] {
  const groups = new Map<string, [ts.Expression, ...ts.Expression[]]>();
  for (const node of nodes) {
    const text = node.getText().replace(/\s|\?(?=\.)/g, "");
    if (!groups.get(text)?.push(node)) groups.set(text, [node]);
  }
  return [...groups.values()];
}

function declaredTypeAt(project: Project, node: ts.Expression): ts.Type {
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
  const isSame = project.checker.isTypeAssignableTo(declaredTypeAt(project, node), type);
  return !isWritten(node) && !isSame && !(type.flags & ts.TypeFlags.Never);
}

/** Whether the use would not compile with the declared type. */
function needsNarrowing(project: Project, use: ts.Expression): boolean {
  const { checker } = project;
  const { parent } = use;
  if (!isNarrowed(project, use) || takesAnyType(use)) return false;
  const isCopied = ts.isVariableDeclaration(parent) && !parent.type && ts.isIdentifier(parent.name);
  if (isCopied && referencesTo(project, parent).every(takesAnyType)) return false;
  const declared = declaredTypeAt(project, use);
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

function takesAnyType(use: ts.Node): boolean {
  const { parent } = use;
  const isCompared = ts.isBinaryExpression(parent) && /^[=!]=/.test(parent.operatorToken.getText());
  return isCompared || ts.isTemplateSpan(parent) || (ts.isExpression(use) && isCondition(use));
}
