// Finds the choices of which class to construct. Syntax only.
import { ts } from "ts-morph";
import { memoized } from "../../engine/memoized";
import {
  type Arm,
  exits,
  isLadderStart,
  lacksDefault,
  type Ladder,
  laddersFrom,
  type LadderStart,
  siblingsOf,
} from "../../engine/patterns/branching/ladders";
import { type Span, spanOf } from "../../engine/syntax/code";
import {
  contains,
  enclosingFunction,
  isAssignment,
  isAwaiting,
  someDescendant,
  statementOf,
  walk,
} from "../../engine/syntax/nodes";
import { breaksOutOf, jumpsAway, mentions } from "../../engine/transforms/choices/scopes";
import { isUsing, plainAssignmentIn, valueGivenBy } from "../../engine/transforms/extract-function/fragment";
import { classCount, constructs, haveSameShape, type Product, productsOf, sitesOf } from "./products";

/** What becomes of an arm. */
export type Role =
  | { readonly kind: "product"; readonly product: Product }
  /** It moves as it is: it throws, runs on into the next case, or yields nothing. */
  | { readonly kind: "moves" }
  /** It does something else, and remains at the call for when the factory yields nothing. */
  | { readonly kind: "stays" }
  | { readonly kind: "nested"; readonly prelude: readonly ts.Statement[]; readonly ladder: Ladder };

export interface ConstructionChoice {
  /** A ternary, or one or more statements. */
  readonly nodes: readonly [ts.Node, ...ts.Node[]];
  /** Absent for a ternary. */
  readonly ladder?: Ladder;
  /** For the arms at every depth, in source order. */
  readonly roles: ReadonlyMap<Arm, Role>;
  readonly products: readonly Product[];
  readonly sites: readonly ts.NewExpression[];
  /** The code that goes into the factory. */
  readonly moved: readonly ts.Node[];
  /** Whether it moves as it is, and the factory hands back the variables that it sets. */
  readonly isWhole?: boolean;
  /** Declarations from above that the factory repeats. They are among the moved code. */
  readonly declarations?: readonly ts.Statement[];
}

/** Every choice in the file, in source order. None lies within another. */
export const choicesIn = memoized((file: ts.SourceFile): readonly ConstructionChoice[] =>
  choicesWithin(file),
);

/** With `near`, the choices that do not touch that stretch of text may be left out. */
export function choicesWithin(root: ts.Node, near: Span = spanOf(root)): ConstructionChoice[] {
  const { text } = root.getSourceFile();
  const choices: ConstructionChoice[] = [];
  walk(root, (node) => {
    // An earlier `if` may start a run of statements that reaches the stretch.
    if (node.pos > near.end || (node.end < near.start && !isLadderStart(node))) return false;
    if (choices.at(-1)?.nodes.includes(node) || !text.slice(node.pos, node.end).includes("new")) return false;
    const choice = isLadderStart(node) ? ladderChoice(node) : ternaryChoice(node);
    if (choice) choices.push(choice);
    return !choice;
  });
  return choices;
}

export function isReturning({ usage: [statement, more], expression }: Product): boolean {
  return !!statement && !more && ts.isReturnStatement(statement) && isWholeValue(statement, expression);
}

export function isWholeValue(statement: ts.Statement, expression: ts.Expression): boolean {
  let value = valueGivenBy(statement);
  while (value && value !== expression && ts.isParenthesizedExpression(value)) value = value.expression;
  return value === expression;
}

function ternaryChoice(node: ts.Node): ConstructionChoice | undefined {
  const sites = ts.isConditionalExpression(node) ? sitesOf(node) : [];
  if (!ts.isConditionalExpression(node) || classCount(sites) < 2) return undefined;
  const product = { expression: node, sites, prelude: [], usage: [] };
  return { nodes: [node], roles: new Map(), products: [product], sites, moved: [node] };
}

function ladderChoice(start: LadderStart): ConstructionChoice | undefined {
  if (!constructs([start])) return undefined;
  for (const ladder of laddersFrom(start)) {
    const choice =
      choiceOf(ladder, new Map(), false) ??
      choiceOf(ladder, nestedLaddersOf(ladder), false) ??
      settingUp(ladder) ??
      choiceOf(ladder, new Map(), true);
    if (choice) return startsElsewhere(choice, start) ? undefined : choice;
  }
  return undefined;
}

/** Whether the ladder begins with other business, and the rest of it is a choice of its own. */
function startsElsewhere({ ladder, roles }: ConstructionChoice, start: LadderStart): boolean {
  const [arm] = ladder?.arms ?? [];
  const kind = arm && roles.get(arm)?.kind;
  const rest = ts.isIfStatement(start) ? start.elseStatement : undefined;
  const isOther = kind === "stays" || (kind === "moves" && !arm?.statements.some(ts.isThrowStatement));
  return isOther && !!rest && ts.isIfStatement(rest) && ladderChoice(rest) !== undefined;
}

/** The arms that end in a ladder of their own. */
function nestedLaddersOf(ladder: Ladder, found = new Map<Arm, Role>()): Map<Arm, Role> {
  for (const arm of ladder.arms.filter(({ fallsThrough }) => !fallsThrough)) {
    const start = arm.statements.filter(isLadderStart).find((statement) => constructs([statement]));
    const inner = start && laddersFrom(start, arm.statements)[0];
    if (!inner || inner.statements.at(-1) !== arm.statements.at(-1)) continue;
    found.set(arm, {
      kind: "nested",
      prelude: arm.statements.slice(0, arm.statements.indexOf(start)),
      ladder: inner,
    });
    nestedLaddersOf(inner, found);
  }
  return found;
}

function armsOf(ladder: Ladder, nested: ReadonlyMap<Arm, Role>): Arm[] {
  return ladder.arms.flatMap((arm) => {
    const role = nested.get(arm);
    return [arm, ...(role?.kind === "nested" ? armsOf(role.ladder, nested) : [])];
  });
}

/** The choice without the one arm that awaits, which then stays with the caller. */
export function leavingAwaitBehind({ ladder }: ConstructionChoice): ConstructionChoice | undefined {
  const awaiting = ladder?.arms.find(({ statements }) =>
    statements.some((node) => someDescendant(node, isAwaiting)),
  );
  return ladder && awaiting && choiceOf(ladder, new Map(), true, awaiting);
}

/** The choice as statements that set one variable, if that is what it does with its products. */
export function asWhole(choice: ConstructionChoice): ConstructionChoice | undefined {
  const { ladder, nodes, products } = choice;
  const setsVariable = ({ expression, usage: [statement = statementOf(expression)] }: Product): boolean => {
    const isDeclaration =
      !ladder && ts.isVariableStatement(statement) && !statement.modifiers && !isUsing(statement);
    return (
      isWholeValue(statement, expression) &&
      (isDeclaration || ts.isIdentifier(plainAssignmentIn(statement)?.left ?? statement))
    );
  };
  const whole = ladder ? nodes : ([statementOf(nodes[0])] as const);
  return products.every(setsVariable)
    ? { ...choice, nodes: whole, moved: whole, roles: new Map(), isWhole: true }
    : undefined;
}

function choiceOf(
  ladder: Ladder,
  nested: ReadonlyMap<Arm, Role>,
  mayStay: boolean,
  staying?: Arm,
): ConstructionChoice | undefined {
  const arms = armsOf(ladder, nested);
  const leaves = arms.filter((arm) => !nested.has(arm) && !arm.fallsThrough);
  const products = new Map(leaves.map((arm) => [arm, arm === staying ? [] : productsOf(arm.statements)]));
  const models = [...products.values()]
    .flat()
    .filter(({ sites }) => sites.length > 0)
    .filter((product, index, all) => all.findIndex((other) => haveSameShape(product, other)) === index);
  for (const model of models.toSorted(
    (a, b) => Number(mayNeedNarrowing(a, ladder)) - Number(mayNeedNarrowing(b, ladder)),
  )) {
    const roles = new Map<Arm, Role>();
    for (const arm of arms) {
      const product = products.get(arm)?.find((other) => haveSameShape(other, model));
      const isMovable = arm !== staying && !constructs(arm.statements) && !jumpsAway(arm.statements);
      roles.set(
        arm,
        nested.get(arm) ?? (product ? { kind: "product", product } : { kind: isMovable ? "moves" : "stays" }),
      );
    }
    const choice = assembled(ladder, roles);
    if (isSound(choice, ladder, mayStay)) return choice;
  }
  return undefined;
}

/** Whether the code that would stay reads a property of what the tests may narrow, as `node instanceof A` does. */
function mayNeedNarrowing({ usage, expression }: Product, { tests }: Ladder): boolean {
  const isRead = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node) &&
    ts.isIdentifier(node.expression) &&
    !contains(expression, node) &&
    mentions(tests, node.expression.text);
  return usage.some((statement) => someDescendant(statement, isRead));
}

function assembled(ladder: Ladder, roles: ReadonlyMap<Arm, Role>): ConstructionChoice {
  const products = [...roles.values()].flatMap((role) => (role.kind === "product" ? role.product : []));
  const moved = [...roles].flatMap(([arm, role]): readonly ts.Node[] => {
    if (role.kind === "product") return [...role.product.prelude, role.product.expression];
    if (role.kind === "nested") return [...role.prelude, ...role.ladder.tests];
    return role.kind === "moves" ? arm.statements : [];
  });
  return {
    nodes: ladder.statements as [ts.Statement],
    ladder,
    roles,
    products,
    sites: products.flatMap(({ sites }) => sites),
    moved: [...ladder.tests, ...moved].sort((a, b) => a.pos - b.pos),
  };
}

function isSound(
  { roles, products, sites, moved }: ConstructionChoice,
  ladder: Ladder,
  mayStay: boolean,
): boolean {
  const staying = [...roles].filter(([, { kind }]) => kind === "stays").map(([arm]) => arm);
  const rest = ladder.arms.find(({ isRest }) => isRest);
  const restRole = rest && roles.get(rest);
  const last = ladder.statements.at(-1);
  // What follows a run of early returns belongs to it only if it is a default of the same kind, or a short throw.
  const endsWell = !restRole
    ? products.some(({ expression }) => last && contains(last, expression))
    : restRole.kind === "product"
      ? restRole.product.sites.length > 0 || restRole.product.prelude.length === 0
      : restRole.kind === "nested" ||
        (rest.statements.length <= 3 && rest.statements.some(ts.isThrowStatement));
  const others = [...roles].filter(([, { kind }]) => kind === "moves").map(([arm]) => arm);
  const yieldsNothing =
    lacksDefault(ladder) || others.some((arm) => !arm.fallsThrough && !exits(arm.statements));
  const leavesEarly =
    jumpsAway(moved) && (!products.every(isReturning) || yieldsNothing || staying.length > 0);
  return (
    classCount(sites) > 1 &&
    endsWell &&
    !initialisesFields(moved) &&
    !leavesEarly &&
    products.filter(({ sites: inBranch }) => inBranch.length > 0).length > 1 &&
    staying.length <= (mayStay && !yieldsNothing ? 1 : 0) &&
    staying.every(({ fallsThrough }) => !fallsThrough) &&
    !breaksOutOf(
      [...products.flatMap(({ usage }) => usage), ...staying.flatMap((arm) => arm.statements)],
      ladder.statements,
    )
  );
}

/** Only the constructor itself can set a readonly field, or show the compiler that a field is set. */
function initialisesFields(moved: readonly ts.Node[]): boolean {
  const isFieldWrite = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node) &&
    node.expression.kind === ts.SyntaxKind.ThisKeyword &&
    isAssignment(node.parent) &&
    node.parent.left === node &&
    node.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    enclosingFunction(node)?.kind === ts.SyntaxKind.Constructor;
  return moved.some((part) => someDescendant(part, isFieldWrite));
}

/** Arms that assign one variable, and each set it up in their own way. */
function settingUp(ladder: Ladder): ConstructionChoice | undefined {
  const assignments = ladder.arms
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => plainAssignmentIn(statement) ?? [])
    .filter(({ left, right }) => ts.isIdentifier(left) && sitesOf(right).length > 0);
  const name = assignments[0]?.left.getText();
  const toVariable = assignments.filter(({ left }) => left.getText() === name);
  const products = toVariable.map(({ right }) => ({
    expression: right,
    sites: sitesOf(right),
    prelude: [],
    usage: [],
  }));
  const sites = products.flatMap((product) => product.sites);
  const variable = name === undefined ? undefined : freshVariable(ladder.statements, name);
  if (!variable || classCount(sites) < 2 || jumpsAway(ladder.statements)) return undefined;
  return {
    nodes: ladder.statements as [ts.Statement],
    ladder,
    roles: new Map(),
    products,
    sites,
    moved: ladder.statements,
    isWhole: true,
  };
}

/** The `let name;` above the statements, if it is alone in its statement and nothing can have used it yet. */
export function freshVariable(
  [first]: readonly ts.Statement[],
  name: string,
): ts.VariableDeclaration | undefined {
  const siblings = first ? siblingsOf(first) : [];
  const before = siblings.slice(0, first && siblings.indexOf(first));
  const declaration = before
    .filter(ts.isVariableStatement)
    .filter(({ modifiers, declarationList }) => !modifiers && declarationList.declarations.length === 1)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find((variable) => variable.name.getText() === name);
  if (!declaration || !(declaration.parent.flags & ts.NodeFlags.Let)) return undefined;
  const isEmpty = !declaration.initializer || declaration.initializer.getText() === "undefined";
  return isEmpty && !mentions([...before, ...siblings.filter(ts.isFunctionDeclaration)], name)
    ? declaration
    : undefined;
}
