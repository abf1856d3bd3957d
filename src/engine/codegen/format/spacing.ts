// The white space in which hand-written styles differ from Prettier's, and which no option of Prettier's covers.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { memoized } from "../../memoized";
import { applyEdits, indentOf } from "../../syntax/code";
import { isFunctionNode, walk } from "../../syntax/nodes";
import { type Votes, winners } from "../templates/votes";

type Spot =
  | "named function's parenthesis"
  | "anonymous function's parenthesis"
  | "signature's parenthesis"
  | "keyword's parenthesis"
  | "type's brace"
  | "function's brace"
  | "statement's brace"
  | "else"
  | "lone statement"
  | "lone statement of a case"
  | "inside an import's braces";

type Space = "" | " " | "\n";

export type Spacing = Partial<Record<Spot, Space>>;

/** The white space that ends at `end`. */
interface Slot {
  readonly spot: Spot;
  readonly end: number;
}

/** Up to here, a formatter would keep a statement on the line of its `if`. */
const shortLine = 78;

/** `files` are the nearest first. */
export function spacingOf(files: readonly ts.SourceFile[]): Spacing {
  return winners(files.map(votesIn));
}

/** A file that Prettier has printed, with the given spacing. */
export function respaced(file: ts.SourceFile, spacing: Spacing, indent: string): string {
  const edits: TextEdit[] = [];
  walk(file, (node) => {
    for (const { spot, end } of slotsOf(node)) {
      const [was, wanted] = [spaceBefore(file.text, end), spacing[spot]];
      const mayJoin = spot === "lone statement of a case" && wanted === " ";
      if (wanted === undefined || wanted === was || (was.includes("\n") && !mayJoin)) continue;
      const margin = indentOf(node) + (spot === "lone statement" ? indent : "");
      edits.push({ start: end - was.length, end, text: wanted === "\n" ? `\n${margin}` : wanted });
    }
  });
  return applyEdits(file.text, edits);
}

const votesIn = memoized((file: ts.SourceFile): Votes<Spacing> => {
  const votes: Votes<Spacing> = {};
  walk(file, (node) => {
    for (const { spot, end } of slotsOf(node)) {
      const space = spaceBefore(file.text, end);
      (votes[spot] ??= []).push(space.includes("\n") ? "\n" : space === "" ? "" : " ");
    }
  });
  return votes;
});

function spaceBefore(text: string, end: number): string {
  let start = end;
  while (/\s/.test(text.charAt(start - 1))) start--;
  return text.slice(start, end);
}

function slotsOf(node: ts.Node): Slot[] {
  const slots: Slot[] = [];
  const add = (spot: Spot, end: number): void => void slots.push({ spot, end });
  const addBrace = (spot: Spot, brace: number, end: number): void => {
    const { text } = node.getSourceFile();
    const head = text.slice(((node as ts.NamedDeclaration).name ?? node).getStart(), brace).trimEnd();
    // Behind a head of several lines, formatters put a class's brace on its own line in any style.
    const isForced = spot === "type's brace" && head.includes("\n");
    if (!isForced && text.slice(brace, end).includes("\n")) add(spot, brace);
  };
  const addBody = (body: ts.Node): void => {
    if (ts.isBlock(body) || ts.isCaseBlock(body)) addBrace("statement's brace", body.getStart(), body.end);
  };

  if ((isFunctionNode(node) && !ts.isArrowFunction(node)) || ts.isMethodSignature(node)) {
    const parenthesis = node.parameters.pos - 1;
    if (ts.isMethodSignature(node)) add("signature's parenthesis", parenthesis);
    else if (node.name || ts.isConstructorDeclaration(node)) add("named function's parenthesis", parenthesis);
    else if (!node.typeParameters) add("anonymous function's parenthesis", parenthesis);
    if ("body" in node && node.body) addBrace("function's brace", node.body.getStart(), node.end);
  } else if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
    addBrace("type's brace", node.members.pos - 1, node.end);
  } else if (ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isIterationStatement(node, false)) {
    const keyword = /^(?:if|switch|for|while)\s*(?=\()/.exec(node.getText())?.[0];
    if (keyword) add("keyword's parenthesis", node.getStart() + keyword.length);
    addBody(
      ts.isIfStatement(node)
        ? node.thenStatement
        : ts.isSwitchStatement(node)
          ? node.caseBlock
          : node.statement,
    );
    if (ts.isIfStatement(node)) slots.push(...slotsOfBranches(node));
    if (ts.isIfStatement(node) && node.elseStatement) addBody(node.elseStatement);
  } else if (ts.isTryStatement(node)) {
    for (const block of [node.tryBlock, node.catchClause?.block, node.finallyBlock])
      if (block) addBody(block);
    if (node.catchClause) add("else", node.catchClause.getStart());
  } else if (ts.isCaseClause(node) || ts.isDefaultClause(node)) {
    const [only, another] = node.statements;
    if (only && !another && !ts.isBlock(only) && fitsBehind(node, node.statements.pos, only))
      add("lone statement of a case", only.getStart());
  } else if (ts.isNamedImports(node) && node.elements[0] && !node.getText().includes("\n")) {
    add("inside an import's braces", node.elements[0].getStart());
    add("inside an import's braces", node.end - 1);
  }
  return slots;
}

function slotsOfBranches(node: ts.IfStatement): Slot[] {
  const { thenStatement, elseStatement } = node;
  if (ts.isBlock(thenStatement))
    return elseStatement ? [{ spot: "else", end: elseStatement.pos - "else".length }] : [];
  return [thenStatement, elseStatement].flatMap((branch) =>
    branch &&
    !ts.isBlock(branch) &&
    !ts.isIfStatement(branch) &&
    fitsBehind(node, node.expression.end, branch)
      ? { spot: "lone statement" as const, end: branch.getStart() }
      : [],
  );
}

/** Whether a statement would make one short line with the head that ends at `headEnd`. */
function fitsBehind(owner: ts.Node, headEnd: number, statement: ts.Statement): boolean {
  const width = indentOf(owner).length + headEnd - owner.getStart() + statement.getWidth();
  return width <= shortLine && !/\/[/*]/.test(statement.getFullText()) && !statement.getText().includes("\n");
}
