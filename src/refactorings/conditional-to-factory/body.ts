import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { neverEnds } from "../../engine/patterns/branching/coverage";
import { type Arm, exits, lacksDefault, type Ladder } from "../../engine/patterns/branching/ladders";
import { codeOf, type Span, spanOf } from "../../engine/syntax/code";
import { commentsBefore, endWithComments } from "../../engine/syntax/comments";
import { substitution } from "../../engine/syntax/operands";
import { ExtractedFunction } from "../../engine/transforms/extract-function/extracted-function";
import { withEarlyReturns } from "../../engine/transforms/specialise/tidy";
import type { ConstructionChoice } from "./choice";
import type { Occurrence } from "./inputs";
import { endingOf } from "./movable";

/** The choice as the factory's body: its own text, in which each arm returns what it constructed. */
export function bodyOf(
  draft: Draft,
  { choice, inputs, extraction }: Occurrence,
  names: readonly string[],
  at: InsertionPoint,
): string {
  const { project } = draft;
  const { nodes, ladder, roles, declarations = [] } = choice;
  const end = draft.styleAt(at).semicolons ? ";" : "";
  const edits = inputs.flatMap((uses, index) =>
    uses.map((use) =>
      substitution(
        ts.isAwaitExpression(use) && ts.isParenthesizedExpression(use.parent) ? use.parent : use,
        names[index] ?? "",
      ),
    ),
  );
  if (choice.isWhole) return new ExtractedFunction(draft, extraction).body(0, at, edits);
  const replace = (start: number, stop: number, text: string): void =>
    void edits.push({ start, end: stop, text });
  for (const [arm, role] of roles) {
    const [first] = arm.statements;
    const closing = arm.statements.at(-1);
    const stop = (arm.jump ?? closing)?.end ?? 0;
    if (role.kind === "product") {
      const {
        expression,
        usage: [statement = expression],
      } = role.product;
      const file = statement.getSourceFile();
      const comments = commentsBefore(expression).filter(({ pos }) => pos > statement.getStart());
      const above = comments
        .map(({ pos, end: stop }) => `${codeOf({ file, start: pos, end: stop })}\n`)
        .join("");
      replace(statement.getStart(), expression.getStart(), `${above}return `);
      replace(expression.end, statement.end, end);
      if (stop > statement.end)
        dropBehind(statement, arm.jump ? [...role.product.usage, arm.jump] : role.product.usage, edits);
    } else if (role.kind === "stays" && first) replace(first.getStart(), stop, `return undefined${end}`);
    else if (arm.jump && closing && role.kind === "nested" && isTotal(choice, role.ladder))
      dropBehind(closing, [closing, arm.jump], edits);
    else if (arm.jump && !ts.isBreakStatement(arm.jump))
      replace(arm.jump.getStart(), stop, `return undefined${end}`);
  }
  const last = nodes.at(-1) ?? nodes[0];
  const copied = (span: Span): string =>
    copyCode(
      draft,
      span,
      at,
      edits.filter(({ start }) => span.start <= start && start <= span.end),
      choice.moved,
    );
  const head = declarations.map((declaration) => `${copied(spanOf(declaration))}\n`).join("");
  if (!ladder) return `${head}return ${copied(spanOf(last))}${end}`;
  const code = head + copied({ ...spanOf(nodes[0]), end: endWithComments(last) });
  const reachesEnd =
    endingOf(project, choice) === "open" && !isTotal(choice, ladder, (arm) => neverEnds(project, arm));
  return withEarlyReturns(reachesEnd ? `${code}\nreturn undefined${end}` : code);
}

/** Whether the ladder returns or throws on every path, once its arms are rewritten. */
function isTotal(
  choice: ConstructionChoice,
  ladder: Ladder,
  ends = (arm: Arm): boolean => exits(arm.statements),
): boolean {
  return (
    !lacksDefault(ladder) &&
    ladder.arms.every((arm) => {
      const role = choice.roles.get(arm);
      if (arm.fallsThrough || (arm.jump && !ts.isBreakStatement(arm.jump))) return true;
      return role?.kind === "nested"
        ? isTotal(choice, role.ladder, ends)
        : role?.kind !== "moves" || ends(arm);
    })
  );
}

/** Removes the statements that follow the first, but not a brace that closes between them. */
function dropBehind(first: ts.Node, statements: readonly ts.Node[], edits: TextEdit[]): void {
  let previous = first;
  for (const statement of statements.filter((node) => node !== first)) {
    const start = statement.parent === previous.parent ? endWithComments(previous) : statement.pos;
    edits.push({ start, end: endWithComments(statement), text: "" });
    previous = statement;
  }
}
