import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { blockOf, remove, styled } from "../../codegen/edits/statements";
import { holderOf } from "../../patterns/branching/tests";
import { capturesOf } from "../../semantics/captures";
import { spanOf } from "../../syntax/code";
import { endWithComments } from "../../syntax/comments";
import { hasDecorators, isInJavaScript, isWithin, modifierOf } from "../../syntax/nodes";
import type { Operation } from "./family";
import { type Outcome, typeCode } from "./signature";
import { isFluent, returnsValue } from "./variant";

/** Puts the call of the moved code in the region's place. */
export function delegate(draft: Draft, operation: Operation, outcome: Outcome, call: string): void {
  const { owner } = operation.subject;
  const { run, code } = operation.region;
  const [first = owner, last = first] = [run[0], run.at(-1)];
  const keyword = modifierOf(owner, ts.SyntaxKind.AsyncKeyword);
  // Another class cannot promise the type `this`, only the class.
  const returned =
    outcome.valueType && !operation.region.result && !isInJavaScript(owner)
      ? draft.project.checker.typeToString(outcome.valueType)
      : "";
  const cast = /(?<!["'`].*)\bthis\b(?![.:])/.test(returned) ? ` as ${returned}` : "";
  const passesPromise = keyword !== undefined && !cast && canPassPromiseOn(operation, outcome);
  if (passesPromise) draft.splice(owner.getSourceFile(), keyword.getStart(), keyword.end + 1, "");
  const paused = outcome.isGenerator
    ? `yield* ${call}`
    : outcome.isAsync && !passesPromise
      ? `await ${call}`
      : call;
  const value = cast && paused !== call ? `(${paused})${cast}` : paused + cast;
  if (first === owner.body) return void draft.replace(first, value);

  const statements = styled(draft, statementsFor(draft, operation, outcome, value, passesPromise), first);
  for (const adopted of code.filter((part) => !run.includes(part))) remove(draft, adopted);
  const needsBlock =
    !("statements" in first.parent) && (statements.includes("\n") || ts.isIfStatement(first.parent));
  const span = { ...spanOf(first), end: endWithComments(last) };
  draft.replace(span, needsBlock ? blockOf(draft, statements, first) : statements);
}

/** An `async` function around the call would settle later than the code did, so it goes where it does nothing else. */
function canPassPromiseOn({ subject, region }: Operation, { isWhole, isGenerator }: Outcome): boolean {
  const { owner, key } = subject;
  const cannotThrow = ({ name, initializer }: ts.ParameterDeclaration): boolean =>
    ts.isIdentifier(name) && !initializer?.getText().includes("(");
  return (
    isWhole &&
    !isGenerator &&
    !owner.asteriskToken &&
    !isFluent(region) &&
    !hasDecorators(holderOf(owner)) &&
    /^(this\.)?[^.(]+$/.test(key) &&
    owner.parameters.every(cannotThrow)
  );
}

function statementsFor(
  draft: Draft,
  operation: Operation,
  outcome: Outcome,
  value: string,
  passesPromise: boolean,
): string {
  const { region, subject } = operation;
  const { result, code, captures, isTail } = region;
  if (result) {
    const { name, declaration, isWritten } = result;
    if (!isWithin(code, declaration)) return `${name} = ${value};`;
    const type = draft.project.checker.getTypeAtLocation(declaration);
    const isAnnotated =
      isWritten && (declaration as ts.VariableDeclaration).type && type !== outcome.valueType;
    const annotation = isAnnotated ? `: ${typeCode(draft, declaration, type, declaration)}` : "";
    return `${isWritten ? "let" : "const"} ${name}${annotation} = ${value};`;
  }
  if (isFluent(region)) return `${value};\nreturn this;`;
  if (returnsValue(region) || passesPromise) return `return ${value};`;
  // A function that returns values elsewhere may not just end, under `noImplicitReturns`.
  const hasResult = capturesOf(draft.project, [subject.owner.body ?? subject.owner]).returns.some(
    ({ expression }) => expression,
  );
  return captures.returns.length > 0 && (!isTail || hasResult) ? `${value};\nreturn;` : `${value};`;
}
