// An awaited call of an `async` function pauses once more than its code did in place, and lets other code come between.
// There are two ways round that: the caller awaits the very promise that the code awaited, or it hands on the function's.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { styled } from "../../codegen/edits/statements";
import { exits, isLadderStart, lacksDefault, laddersFrom } from "../../patterns/branching/ladders";
import { isServerFunction } from "../../project/file-rules";
import type { Project } from "../../project/project";
import { capturesOf } from "../../semantics/captures";
import { isThenable } from "../../semantics/concurrency";
import { type Effects, effectsOf, mayThrow, mayWrite } from "../../semantics/effects";
import { mayBeFrozen, unboundUsesOf } from "../../semantics/observers";
import { endWithComments, spanWithComments } from "../../syntax/comments";
import {
  contains,
  descendants,
  type FunctionNode,
  hasDecorators,
  isThis,
  isWithin,
  modifierOf,
  nameText,
  someDescendant,
} from "../../syntax/nodes";
import { type Fragment, isUsing, plainAssignmentIn, replacedSpanOf, valueGivenBy } from "./fragment";

/** A statement such as `const row = await load()`, or an `await` expression that is the whole fragment. */
export interface FinalAwait {
  readonly statement: ts.Node;
  readonly operand: ts.Expression;
  /** The `break` behind it. */
  readonly jump?: ts.Node;
}

/** The awaits, if each is the last act of its path, every path has one, and all do the same with its value. */
export function finalAwaitsOf(
  fragments: readonly Fragment[],
  outputs: readonly { readonly declarations: readonly (ts.Declaration | undefined)[] }[],
): FinalAwait[] | undefined {
  const [output, another] = outputs;
  const returns = fragments.some(({ captures }) => captures.returns.length > 0);
  const found: FinalAwait[] = [];
  const endsInAwait = (code: readonly ts.Node[], receiver: string | undefined, jump?: ts.Node): boolean => {
    const statement = code.at(-1);
    if (!statement || code.some(isUsing)) return false;
    if (ts.isThrowStatement(statement)) return true;
    if (ts.isBlock(statement)) return endsInAwait(statement.statements, receiver, jump);
    const ladder = isLadderStart(statement) ? laddersFrom(statement, [statement])[0] : undefined;
    if (ladder)
      return (
        !lacksDefault(ladder) &&
        ladder.arms.every((arm) => !arm.fallsThrough && endsInAwait(arm.statements, receiver, arm.jump))
      );
    const value =
      valueGivenBy(statement) ?? (ts.isExpressionStatement(statement) ? statement.expression : statement);
    const target = ts.isVariableDeclaration(value.parent)
      ? value.parent.name
      : plainAssignmentIn(statement)?.left;
    if (!ts.isAwaitExpression(value) || ts.isReturnStatement(statement) !== returns) return false;
    found.push({ statement, operand: value.expression, jump });
    return (value === statement ? undefined : target?.getText()) === receiver;
  };
  const fits = fragments.every(({ code, captures }, index) => {
    const declaration = output?.declarations[index];
    const count = found.length;
    return (
      (!output || !!declaration) &&
      endsInAwait(code, declaration && nameText(declaration)) &&
      found.length - count === captures.awaits.length &&
      captures.returns.every((node) => found.some(({ statement }) => statement === node)) &&
      captures.jumps.every((node) => found.some(({ jump }) => jump === node))
    );
  });
  return fits && !another ? found : undefined;
}

/** What keeps the function around an awaiting fragment `async`, so that it cannot return the new one's promise as it is. */
export function needForAsync(
  project: Project,
  { code, owner, parent, staying }: Fragment,
): ts.Node | undefined {
  if (!owner?.body || owner.asteriskToken || hasDecorators(owner)) return owner ?? parent;
  const { checker } = project;
  const { awaits, returns } = capturesOf(project, [owner.body]);
  const returnsPromise = ({ expression }: ts.ReturnStatement): boolean =>
    !!expression && isThenable(checker, checker.getTypeAtLocation(expression));
  const mayFail = (parameter: ts.ParameterDeclaration): boolean => mayThrow(effectsOf(project, [parameter]));
  return (
    [...awaits, ...returns.filter(returnsPromise)].find(
      (node) => !isWithin(code, node) || (staying && contains(staying, node)),
    ) ?? (owner.parameters.some(mayFail) ? owner : undefined)
  );
}

/**
 * Makes the function around the fragment a plain one that returns promises, and gives the indentation that the call
 * gains by it. The rest of that function has no `await`, so only its results and its errors need a promise.
 */
export function withoutAsync(
  draft: Draft,
  fragments: readonly [Fragment, ...Fragment[]],
): { edits: TextEdit[]; indent: string } {
  const { project } = draft;
  const [fragment] = fragments;
  const { code, owner, parent } = fragment;
  const keyword = owner && modifierOf(owner, ts.SyntaxKind.AsyncKeyword);
  const body = owner?.body;
  if (!keyword || !body || isServerFunction(owner)) return { edits: [], indent: "" };
  const insertion = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });
  const edits = [{ start: keyword.getStart(), end: keyword.end + 1, text: "" }];
  if (!ts.isBlock(body)) return { edits, indent: "" };

  for (const node of capturesOf(project, [body]).returns.filter((other) => !isWithin(code, other))) {
    const { expression } = node;
    if (!expression) edits.push(insertion(node.getStart() + "return".length, " Promise.resolve()"));
    else edits.push(insertion(expression.getStart(), "Promise.resolve("), insertion(expression.end, ")"));
  }
  const [first = body] = body.statements;
  const last = body.statements.at(-1) ?? body;
  const reachesEnd = !exits(body.statements) && parent !== body;
  const ending = reachesEnd ? `\n${styled(draft, "return Promise.resolve();", body)}` : "";
  const mayFail = ({ owner: holder = owner, code: moved, staying }: Fragment): boolean => {
    const rest = [holder.body ?? body, ...(staying ? [staying] : [])];
    const effects = effectsOf(project, rest, (node) => moved.includes(node));
    return mayThrow(effects) || mayFailOnItsObject(project, holder, effects);
  };
  if (!fragments.some(mayFail))
    return { edits: [...edits, insertion(endWithComments(last), ending)], indent: "" };

  const { indent } = draft.styleAt(body);
  const { file, start, end } = spanWithComments(first, last);
  const moved = replacedSpanOf(fragment);
  const literals = descendants(body, ts.isTemplateLiteralToken);
  edits.push(insertion(start, `try {\n${indent}`));
  for (const { index, 0: margin } of file.text.slice(start, end).matchAll(/\n[ \t]*(?=\S)/g)) {
    const offset = start + index + margin.length;
    const isInLiteral = literals.some((literal) => literal.getStart() < offset && offset < literal.end);
    if (!isInLiteral && (offset <= moved.start || offset >= moved.end)) edits.push(insertion(offset, indent));
  }
  const handler = styled(draft, "return Promise.reject(error);", body);

  const closing = `${ending && indent + indent + ending.slice(1) + "\n"}${indent}} catch (error) {\n${indent}${indent}${handler}\n${indent}}\n`;
  return { edits: [...edits, { start: body.end - 1, end: body.end, text: `${closing}}` }], indent };
}

/** Code that cannot throw by itself still does in a method that has lost its object, or that changes a frozen one. */
function mayFailOnItsObject(project: Project, method: FunctionNode, effects: Effects): boolean {
  if (!ts.isClassLike(method.parent) || !someDescendant(method, isThis)) return false;
  return (
    unboundUsesOf(project, method).length > 0 || (mayWrite(effects) && mayBeFrozen(project, method.parent))
  );
}
