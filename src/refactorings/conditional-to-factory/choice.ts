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
} from "../../engine/patterns/branching/ladders";
import { type Span, spanOf } from "../../engine/syntax/code";
import { contains, enclosingFunction, isAssignment, someDescendant, walk } from "../../engine/syntax/nodes";
import { breaksOutOf, jumpsAway } from "../../engine/transforms/choices/scopes";
import {
  assignmentOf,
  classCount,
  constructs,
  haveSameShape,
  type Hole,
  holesOf,
  sitesOf,
  valueOf,
} from "./holes";
import { freshVariable } from "./variable";

/** What becomes of an arm. */
export type Role =
  | { readonly kind: "product"; readonly hole: Hole }
  /** It moves as it is: it throws, runs on into the next case, or yields nothing. */
  | { readonly kind: "moves" }
  /** It does something else, and remains at the call for when the factory yields nothing. */
  | { readonly kind: "stays" }
  | { readonly kind: "nested"; readonly prelude: readonly ts.Statement[]; readonly fork: Ladder };

export interface ConstructionChoice {
  /** A ternary, or one or more statements. */
  readonly nodes: readonly [ts.Node, ...ts.Node[]];
  /** Absent for a ternary. */
  readonly fork?: Ladder;
  /** For the arms at every depth, in source order. */
  readonly roles: ReadonlyMap<Arm, Role>;
  readonly holes: readonly Hole[];
  readonly sites: readonly ts.NewExpression[];
  /** The code that goes into the factory. */
  readonly moved: readonly ts.Node[];
  /** Set if the arms each go on to set up this variable in their own way, so that it moves along with them. */
  readonly variable?: ts.VariableDeclaration;
  /** Constants above it that the factory repeats. They are among the moved code. */
  readonly aliases?: readonly ts.VariableStatement[];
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
    const choice = isLadderStart(node) ? forkChoice(node) : ternaryChoice(node);
    if (choice) choices.push(choice);
    return !choice;
  });
  return choices;
}

export function isReturning({ usage: [statement, more], expression }: Hole): boolean {
  return !!statement && !more && ts.isReturnStatement(statement) && isWholeValue(statement, expression);
}

export function isWholeValue(statement: ts.Statement, expression: ts.Expression): boolean {
  let value = valueOf(statement);
  while (value && value !== expression && ts.isParenthesizedExpression(value)) value = value.expression;
  return value === expression;
}

function ternaryChoice(node: ts.Node): ConstructionChoice | undefined {
  const sites = ts.isConditionalExpression(node) ? sitesOf(node) : [];
  if (!ts.isConditionalExpression(node) || classCount(sites) < 2) return undefined;
  const hole = { expression: node, sites, prelude: [], usage: [] };
  return { nodes: [node], roles: new Map(), holes: [hole], sites, moved: [node] };
}

function forkChoice(start: LadderStart): ConstructionChoice | undefined {
  if (!constructs([start])) return undefined;
  for (const fork of laddersFrom(start)) {
    const choice =
      choiceOf(fork, new Map(), false) ??
      choiceOf(fork, nestedForksOf(fork), false) ??
      settingUp(fork) ??
      choiceOf(fork, new Map(), true);
    if (choice) return startsElsewhere(choice, start) ? undefined : choice;
  }
  return undefined;
}

/** Whether the ladder begins with other business, and the rest of it is a choice of its own. */
function startsElsewhere({ fork, roles }: ConstructionChoice, start: LadderStart): boolean {
  const [arm] = fork?.arms ?? [];
  const kind = arm && roles.get(arm)?.kind;
  const rest = ts.isIfStatement(start) ? start.elseStatement : undefined;
  const isOther = kind === "stays" || (kind === "moves" && !arm?.statements.some(ts.isThrowStatement));
  return isOther && !!rest && ts.isIfStatement(rest) && forkChoice(rest) !== undefined;
}

/** The arms that end in a fork of their own. */
function nestedForksOf(fork: Ladder, found = new Map<Arm, Role>()): Map<Arm, Role> {
  for (const arm of fork.arms.filter(({ fallsThrough }) => !fallsThrough)) {
    const start = arm.statements.filter(isLadderStart).find((statement) => constructs([statement]));
    const inner = start && laddersFrom(start, arm.statements)[0];
    if (!inner || inner.statements.at(-1) !== arm.statements.at(-1)) continue;
    found.set(arm, {
      kind: "nested",
      prelude: arm.statements.slice(0, arm.statements.indexOf(start)),
      fork: inner,
    });
    nestedForksOf(inner, found);
  }
  return found;
}

function armsOf(fork: Ladder, nested: ReadonlyMap<Arm, Role>): Arm[] {
  return fork.arms.flatMap((arm) => {
    const role = nested.get(arm);
    return [arm, ...(role?.kind === "nested" ? armsOf(role.fork, nested) : [])];
  });
}

function choiceOf(
  fork: Ladder,
  nested: ReadonlyMap<Arm, Role>,
  mayStay: boolean,
): ConstructionChoice | undefined {
  const arms = armsOf(fork, nested);
  const leaves = arms.filter((arm) => !nested.has(arm) && !arm.fallsThrough);
  const holes = new Map(leaves.map((arm) => [arm, holesOf(arm.statements)]));
  const models = [...holes.values()]
    .flat()
    .filter(({ sites }) => sites.length > 0)
    .filter((hole, index, all) => all.findIndex((other) => haveSameShape(hole, other)) === index);
  for (const model of models) {
    const roles = new Map<Arm, Role>();
    for (const arm of arms) {
      const hole = holes.get(arm)?.find((other) => haveSameShape(other, model));
      const isMovable = !constructs(arm.statements) && !jumpsAway(arm.statements);
      roles.set(
        arm,
        nested.get(arm) ?? (hole ? { kind: "product", hole } : { kind: isMovable ? "moves" : "stays" }),
      );
    }
    const choice = assembled(fork, roles);
    if (isSound(choice, fork, mayStay)) return choice;
  }
  return undefined;
}

function assembled(fork: Ladder, roles: ReadonlyMap<Arm, Role>): ConstructionChoice {
  const holes = [...roles.values()].flatMap((role) => (role.kind === "product" ? role.hole : []));
  const moved = [...roles].flatMap(([arm, role]): readonly ts.Node[] => {
    if (role.kind === "product") return [...role.hole.prelude, role.hole.expression];
    if (role.kind === "nested") return [...role.prelude, ...role.fork.tests];
    return role.kind === "moves" ? arm.statements : [];
  });
  return {
    nodes: fork.statements as [ts.Statement],
    fork,
    roles,
    holes,
    sites: holes.flatMap(({ sites }) => sites),
    moved: [...fork.tests, ...moved].sort((a, b) => a.pos - b.pos),
  };
}

function isSound(
  { roles, holes, sites, moved }: ConstructionChoice,
  fork: Ladder,
  mayStay: boolean,
): boolean {
  const staying = [...roles].filter(([, { kind }]) => kind === "stays").map(([arm]) => arm);
  const rest = fork.arms.find(({ isRest }) => isRest);
  const restRole = rest && roles.get(rest);
  const last = fork.statements.at(-1);
  // What follows a run of early returns belongs to it only if it is a default of the same kind, or a short throw.
  const endsWell = !restRole
    ? holes.some(({ expression }) => last && contains(last, expression))
    : restRole.kind === "product"
      ? restRole.hole.sites.length > 0 || restRole.hole.prelude.length === 0
      : restRole.kind === "nested" ||
        (rest.statements.length <= 3 && rest.statements.some(ts.isThrowStatement));
  const others = [...roles].filter(([, { kind }]) => kind === "moves").map(([arm]) => arm);
  const yieldsNothing =
    lacksDefault(fork) || others.some((arm) => !arm.fallsThrough && !exits(arm.statements));
  const leavesEarly = jumpsAway(moved) && (!holes.every(isReturning) || yieldsNothing || staying.length > 0);
  return (
    classCount(sites) > 1 &&
    endsWell &&
    !initialisesFields(moved) &&
    !leavesEarly &&
    holes.filter(({ sites: inBranch }) => inBranch.length > 0).length > 1 &&
    staying.length <= (mayStay && !yieldsNothing ? 1 : 0) &&
    staying.every(({ fallsThrough }) => !fallsThrough) &&
    !breaksOutOf(
      [...holes.flatMap(({ usage }) => usage), ...staying.flatMap((arm) => arm.statements)],
      fork.statements,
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
function settingUp(fork: Ladder): ConstructionChoice | undefined {
  const assignments = fork.arms
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => assignmentOf(statement) ?? [])
    .filter(({ left, right }) => ts.isIdentifier(left) && sitesOf(right).length > 0);
  const name = assignments[0]?.left.getText();
  const toVariable = assignments.filter(({ left }) => left.getText() === name);
  const holes = toVariable.map(({ right }) => ({
    expression: right,
    sites: sitesOf(right),
    prelude: [],
    usage: [],
  }));
  const sites = holes.flatMap((hole) => hole.sites);
  const variable = name === undefined ? undefined : freshVariable(fork.statements, name);
  if (!variable || classCount(sites) < 2 || jumpsAway(fork.statements)) return undefined;
  return {
    nodes: fork.statements as [ts.Statement],
    fork,
    roles: new Map(),
    holes,
    sites,
    moved: fork.statements,
    variable,
  };
}
