import { ts } from "ts-morph";
import { attempt } from "../../engine/errors";
import { isLadderStart, laddersFrom } from "../../engine/patterns/branching/ladders";
import type { Project } from "../../engine/project/project";
import type { Cursor } from "../../engine/semantics/cursor";
import { refuseAt } from "../../engine/semantics/targets";
import type { Span } from "../../engine/syntax/code";
import { listed } from "../../engine/syntax/names";
import {
  contains,
  descendants,
  isFunctionNode,
  placeOf,
  refuse,
  statementOf,
} from "../../engine/syntax/nodes";
import { plainAssignmentIn } from "../../engine/transforms/extract-function/fragment";
import { choicesIn, choicesWithin, type ConstructionChoice } from "./choice";
import { occurrencesOf } from "./copies";
import { classCount, constructs } from "./products";

function spanAt({ file, offset, line, selection }: Cursor): Span {
  return line ?? selection ?? { file, start: offset, end: offset };
}

/** The choice that the cursor is in, or that its line or selection touches. */
function choiceUnder(cursor: Cursor, choices = choicesIn(cursor.file)): ConstructionChoice | undefined {
  const { start, end } = spanAt(cursor);
  return choices.find(({ nodes }) => nodes[0].getStart() <= end && start <= (nodes.at(-1)?.end ?? 0));
}

/** For the lightbulb, which has time only for the code at the cursor. */
export function isOnChoice(cursor: Cursor): boolean {
  const scope = ts.findAncestor(cursor.node, (node) => isFunctionNode(node) || ts.isClassLike(node));
  if (scope && ts.isClassLike(scope) && !ts.findAncestor(cursor.node, ts.isPropertyDeclaration)) return false;
  return (
    cursor.node !== cursor.file &&
    choiceUnder(cursor, choicesWithin(scope ?? cursor.file, spanAt(cursor))) !== undefined
  );
}

/** That choice, or else the only one, but for its copies, in the nearest statement, function, class or file around the cursor. */
export function choiceAtCursor(cursor: Cursor, project: Project): ConstructionChoice {
  const direct =
    cursor.node === cursor.file && !cursor.line && cursor.offset === 0 ? undefined : choiceUnder(cursor);
  if (direct) return direct;
  const all = choicesIn(cursor.file);
  let scope: ts.Node = cursor.node;
  for (; ; scope = scope.parent) {
    const within = all.filter(({ nodes }) => contains(scope, nodes[0]));
    const [first] = within;
    const isCopy = ({ sites }: ConstructionChoice): boolean =>
      !!first &&
      !!attempt(() => occurrencesOf(project, first))?.some(({ choice }) => choice.sites[0] === sites[0]);
    if (first && within.slice(1).every(isCopy)) return first;
    if (within.length > 1) {
      const lines = within.map(({ nodes }) => placeOf(nodes[0]).line).join(", ");
      refuseAt(cursor, `There are several choices of a class here, at lines ${lines}. Aim at one of them.`);
    }
    const isAimedAt = isLadderStart(scope) && constructs([scope]);
    if (
      isAimedAt ||
      isFunctionNode(scope) ||
      ts.isClassLike(scope) ||
      !scope.parent ||
      scope.parent === cursor.file
    )
      break;
  }
  explain(ts.isSourceFile(scope) ? scope : isFunctionNode(scope) ? scope : statementOf(scope));
  refuseAt(cursor, "There is no if, switch or ternary here whose branches construct different classes.");
}

/** Refuses with the reason if the code has branches that construct different classes, and still is no choice. */
function explain(scope: ts.Node): void {
  for (const start of descendants(scope, isLadderStart)) {
    const arms = laddersFrom(start)[0]?.arms.filter(({ statements }) => constructs(statements)) ?? [];
    const sites = arms.flatMap(({ statements }) =>
      statements.flatMap((statement) => descendants(statement, ts.isNewExpression)),
    );
    if (arms.length < 2 || classCount(sites) < 2) continue;
    const falling = arms.find(({ fallsThrough }) => fallsThrough)?.statements[0];
    if (falling) refuse(falling, "This case constructs and then falls through into the next.");
    const [first, ...others] = arms.map(({ statements }) => holdersIn(statements));
    if (first && first.length > 1 && others.every((holders) => holders.join() === first.join()))
      refuse(
        start,
        `Each branch constructs a whole family, for ${listed(first)}. That is the work of an abstract factory.`,
      );
    refuse(
      start,
      "The branches do different things with what they construct, so one call cannot replace them.",
    );
  }
}

/** What the statements assign a new instance to. */
function holdersIn(statements: readonly ts.Statement[]): string[] {
  return statements.flatMap((statement) => {
    const assignment = plainAssignmentIn(statement);
    return assignment && ts.isNewExpression(assignment.right) ? assignment.left.getText() : [];
  });
}
