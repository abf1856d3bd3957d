// The code to extract, and how control and values leave it.
import { ts } from "ts-morph";
import { exits, isLadderStart, lacksDefault, laddersFrom } from "../../patterns/branching/ladders";
import type { Project } from "../../project/project";
import { type Captures, capturesOf } from "../../semantics/captures";
import { referencesTo } from "../../semantics/references";
import { symbolOf } from "../../semantics/symbols";
import { type Span, spanOf, startsLine } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isAssignment,
  isFunctionNode,
  isWithin,
  isWritten,
  someDescendant,
} from "../../syntax/nodes";

/** Statements in source order, or one expression. An alternative that has nothing to do is empty. */
export interface Fragment {
  readonly code: readonly ts.Node[];
  readonly parent: ts.Node;
  readonly start: number;
  readonly end: number;
  /** The function that it stands in. */
  readonly owner?: FunctionNode;
  readonly captures: Captures;
  /** A part of the code that the call evaluates itself, such as the key by which it finds its function. */
  readonly staying?: ts.Node;
  /** The text that the call replaces, where that is not the code with its comments. */
  readonly span?: Span;
}

/** `code` may begin with declarations from further up that move along. Empty code needs its place. */
export function fragmentOf(
  project: Project,
  code: readonly ts.Node[],
  parent = code.at(-1)?.parent as ts.Node,
  offset = parent.pos,
): Fragment {
  return {
    code,
    parent,
    start: code[0]?.pos ?? offset,
    end: code.at(-1)?.end ?? offset,
    owner: ts.findAncestor(parent, isFunctionNode),
    captures: capturesOf(project, code),
  };
}

export function withoutPart(fragment: Fragment, staying: ts.Node): Fragment {
  const moved = (nodes: readonly ts.Node[]): ts.Node[] => nodes.filter((node) => !contains(staying, node));
  const { inputs, thisUses, awaits, yields } = fragment.captures;
  const captures = {
    ...fragment.captures,
    inputs: inputs
      .map((input) => ({ ...input, uses: moved(input.uses), isWritten: moved(input.uses).some(isWritten) }))
      .filter(({ uses }) => uses.length > 0),
    thisUses: moved(thisUses),
    awaits: moved(awaits),
    yields: moved(yields),
  };
  return { ...fragment, staying, captures };
}

export function expressionOf({ code: [only] }: Fragment): ts.Expression | undefined {
  return only && !ts.isStatement(only) ? (only as ts.Expression) : undefined;
}

/** Whether its end can be reached, as far as its form tells. */
export function completes({ code }: Fragment): boolean {
  return !exits(code.filter(ts.isStatement));
}

/** The function or loop whose body ends when the fragment does. */
export function bodyEndedBy({ code, parent, end }: Fragment): ts.Node | undefined {
  const isLastIn = (block: ts.Node, offset: number): boolean =>
    !ts.isBlock(block) || block.statements.every(({ pos }) => pos < offset);
  let [node, offset] = [parent, end];
  for (; isLastIn(node, offset); [node, offset] = [node.parent, node.end]) {
    if (isFunctionNode(node) || ts.isIterationStatement(node, false)) return node;
    const isPassedOn =
      ts.isBlock(node) ||
      ts.isCatchClause(node) ||
      (ts.isIfStatement(node) && code[0] !== node.expression) ||
      (ts.isTryStatement(node) && !(node.finallyBlock && node.finallyBlock.pos < end));
    if (!isPassedOn) break;
  }
  return undefined;
}

/** The innermost loop that runs the fragment again while the variable lives on. */
export function loopCarrying({ parent }: Fragment, variable: ts.Node): ts.Node | undefined {
  const loop = ts.findAncestor(parent, (above) => ts.isIterationStatement(above, false));
  return loop && (isVar(variable) || !contains(loop.statement, variable)) ? loop : undefined;
}

/** Whether other code, or the fragment's next run, may read what it leaves in a variable. */
export function isReadAfter(project: Project, fragment: Fragment, variable: ts.Node): boolean {
  const { code, end, owner } = fragment;
  if (enclosingFunction(variable) !== owner || loopCarrying(fragment, variable)) return true;
  return referencesTo(project, variable).some((use) => use.pos >= end && !isWithin(code, use));
}

/** Whether the fragment may read, or has to hand on, the value that a variable had before it. */
export function needsValueOf(project: Project, fragment: Fragment, variable: ts.Declaration): boolean {
  const uses = referencesTo(project, variable);
  if (assignsFirst(fragment.code, uses)) return false;
  if (!ts.isVariableDeclaration(variable) || !ts.isVariableStatement(variable.parent.parent)) return true;
  const writes = uses.filter(isWritten);
  const { checker } = project;
  // Where the type rules `undefined` out, the compiler has seen to it that no earlier round's value is read.
  const mayBeCarried =
    (loopCarrying(fragment, variable) || enclosingFunction(variable) !== fragment.owner) &&
    checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getTypeAtLocation(variable));
  return (
    !!variable.initializer ||
    !!mayBeCarried ||
    symbolOf(project, variable).declarations?.some(
      (other) => other !== variable && other.end <= fragment.start,
    ) ||
    writes.some((write) => write.end <= fragment.start)
  );
}

/** Whether each way through the code sets the variable before it reads it or jumps. */
function assignsFirst(code: readonly ts.Node[], uses: readonly ts.Node[]): boolean {
  const mentions = (node: ts.Node): boolean => uses.some((use) => contains(node, use));
  const first = code.find(
    (node) =>
      mentions(node) || ts.isThrowStatement(node) || someDescendant(node, ts.isBreakOrContinueStatement),
  );
  if (!first) return false;
  if (ts.isThrowStatement(first)) return !mentions(first);
  if (ts.isBlock(first)) return assignsFirst(first.statements, uses);
  if (ts.isExpressionStatement(first)) {
    const assignment = plainAssignmentIn(first);
    return !!assignment && uses.includes(assignment.left) && !mentions(assignment.right);
  }
  const ladder = isLadderStart(first) ? laddersFrom(first, [first])[0] : undefined;
  return (
    !!ladder &&
    !lacksDefault(ladder) &&
    !ladder.tests.some(mentions) &&
    ladder.arms.every(({ statements }) => assignsFirst(statements, uses))
  );
}

export function plainAssignmentIn(statement: ts.Node): ts.BinaryExpression | undefined {
  const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return expression && isAssignment(expression) && expression.operatorToken.kind === ts.SyntaxKind.EqualsToken
    ? expression
    : undefined;
}

/** What a statement returns, assigns, or gives its one variable. */
export function valueGivenBy(statement: ts.Node): ts.Expression | undefined {
  if (ts.isReturnStatement(statement)) return statement.expression;
  if (!ts.isVariableStatement(statement)) return plainAssignmentIn(statement)?.right;
  const [only, another] = statement.declarationList.declarations;
  return another ? undefined : only?.initializer;
}

export function isVar(declaration: ts.Node): boolean {
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return ts.isVariableDeclarationList(root.parent) && !(root.parent.flags & ts.NodeFlags.BlockScoped);
}

export function isUsing(statement: ts.Node): boolean {
  return ts.isVariableStatement(statement) && (statement.declarationList.flags & ts.NodeFlags.Using) !== 0;
}

/** The statements around the fragment that act when it throws or returns: a `try`, or an earlier `using`. */
export function handlersAround(
  { parent, start, owner }: Fragment,
  limit: ts.Node | undefined = owner,
): ts.Node[] {
  const handlers: ts.Node[] = [];
  for (let above = parent; above && above !== limit; above = above.parent) {
    if (
      ts.isTryStatement(above) &&
      start < (above.finallyBlock ? above.finallyBlock.pos : above.tryBlock.end)
    )
      handlers.push(above);
    if (ts.isBlock(above))
      handlers.push(...above.statements.filter((node) => node.end <= start && isUsing(node)));
  }
  return handlers;
}

/** The text that moves, with its comments. A semicolon that guards the start of a line belongs to that line. */
export function replacedSpanOf(fragment: Fragment): Span {
  if (fragment.span) return fragment.span;
  const { code, parent, start: offset } = fragment;
  const file = parent.getSourceFile();
  const last = code.at(-1);
  if (!last || expressionOf(fragment)) return last ? spanOf(last) : { file, start: offset, end: offset };
  const first = code.findLast((node, index) => node.pos !== code[index - 1]?.end) ?? last;
  const { start, end } = spanWithComments(first, last);
  const isGuard = (at: number): boolean => file.text[at] === ";" && startsLine(file, at);
  const guarded = isGuard(last.end - 1) ? last.getLastToken()?.pos : undefined;
  const trailing = guarded && ts.getTrailingCommentRanges(file.text, guarded)?.at(-1)?.end;
  return { file, start: isGuard(start - 1) ? start - 1 : start, end: trailing ?? guarded ?? end };
}
