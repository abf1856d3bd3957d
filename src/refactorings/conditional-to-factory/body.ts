import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { neverEnds } from "../../engine/patterns/branching/coverage";
import { type Arm, exits, lacksDefault, type Ladder } from "../../engine/patterns/branching/ladders";
import { type Span, spanOf } from "../../engine/syntax/code";
import { endWithComments } from "../../engine/syntax/comments";
import type { ConstructionChoice } from "./choice";
import type { Occurrence } from "./copies";
import { endingOf } from "./ending";

/** The choice as the factory's body: its own text, in which each arm returns what it constructed. */
export function bodyOf(
  draft: Draft,
  { choice, inputs }: Occurrence,
  names: readonly string[],
  at: InsertionPoint,
): string {
  const { project } = draft;
  const { nodes, fork, roles, variable } = choice;
  const end = draft.styleAt(at).semicolons ? ";" : "";
  const edits = inputs.flatMap(({ uses }, index) => uses.flatMap((use) => renamed(use, names[index] ?? "")));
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
      } = role.hole;
      replace(statement.getStart(), expression.getStart(), "return ");
      replace(expression.end, statement.end, end);
      if (stop > statement.end)
        dropBehind(statement, arm.jump ? [...role.hole.usage, arm.jump] : role.hole.usage, edits);
    } else if (role.kind === "stays" && first) replace(first.getStart(), stop, `return undefined${end}`);
    else if (arm.jump && closing && role.kind === "nested" && isTotal(choice, role.fork))
      dropBehind(closing, [closing, arm.jump], edits);
    else if (arm.jump && !ts.isBreakStatement(arm.jump))
      replace(arm.jump.getStart(), stop, `return undefined${end}`);
  }
  const last = nodes.at(-1) ?? nodes[0];
  const { aliases = [] } = choice;
  const along = [...aliases, ...(variable ? [variable] : [])];
  const copied = (span: Span, more: readonly TextEdit[] = []): string =>
    copyCode(
      draft,
      span,
      at,
      [...edits.filter(({ start }) => span.start <= start && start <= span.end), ...more],
      along,
    );
  const head = aliases.map((alias) => `${copied(spanOf(alias))}\n`).join("");
  if (!fork) return `${head}return ${copied(spanOf(last), lineBreaksFor(draft, last, at))}${end}`;
  const code = head + copied({ ...spanOf(nodes[0]), end: endWithComments(last) });
  if (variable)
    return `${copyCode(draft, variable.parent, at)}${end}\n${code}\nreturn ${variable.name.getText()}${end}`;
  const reachesEnd =
    endingOf(project, choice) === "open" && !isTotal(choice, fork, (arm) => neverEnds(project, arm));
  return reachesEnd ? `${code}\nreturn undefined${end}` : code;
}

/** A ternary that nearly fills its line is broken at its operators, as its parameters' names may be longer. */
function lineBreaksFor(draft: Draft, ternary: ts.Node, at: InsertionPoint): TextEdit[] {
  const { indent, lineWidth } = draft.styleAt(at);
  const text = ternary.getText();
  if (!ts.isConditionalExpression(ternary) || /\n|\/\*/.test(text) || text.length < lineWidth - 20) return [];
  const edits: TextEdit[] = [];
  for (
    let link: ts.Expression = ternary, gap = `\n${indent}`;
    ts.isConditionalExpression(link);
    link = link.whenFalse, gap += indent
  ) {
    for (const token of [link.questionToken, link.colonToken])
      edits.push({ start: token.pos, end: token.getStart(), text: gap });
  }
  return edits;
}

/** Whether the fork returns or throws on every path, once its arms are rewritten. */
function isTotal(
  choice: ConstructionChoice,
  fork: Ladder,
  ends = (arm: Arm): boolean => exits(arm.statements),
): boolean {
  return (
    !lacksDefault(fork) &&
    fork.arms.every((arm) => {
      const role = choice.roles.get(arm);
      if (arm.fallsThrough || (arm.jump && !ts.isBreakStatement(arm.jump))) return true;
      return role?.kind === "nested" ? isTotal(choice, role.fork, ends) : role?.kind !== "moves" || ends(arm);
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

function renamed(use: ts.Node, name: string): TextEdit[] {
  if (use.getText() === name) return [{ start: use.getStart(), end: use.end, text: name }];
  const { parent } = use;
  if (ts.isPropertyAssignment(parent) && parent.name.getText() === name)
    return [{ start: parent.getStart(), end: parent.end, text: name }];
  const key = ts.isShorthandPropertyAssignment(parent) ? `${use.getText()}: ` : "";
  return [{ start: use.getStart(), end: use.end, text: key + name }];
}
