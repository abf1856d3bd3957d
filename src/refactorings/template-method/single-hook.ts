import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { styled } from "../../engine/codegen/edits/statements";
import { printType } from "../../engine/codegen/printing/print-type";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import type { Cursor } from "../../engine/semantics/cursor";
import { spanWithComments } from "../../engine/syntax/comments";
import { contains, descendants, refuse, thisOwnerOf } from "../../engine/syntax/nodes";
import { HookCode } from "./hook-code";
import { type Hook, hookOf } from "./hooks";
import type { Method } from "./siblings";
import { tieOfRun } from "./skeleton";
import { TypeNames } from "./type-names";
import { untypedArrayName, Variables } from "./variables";

/** The statements of a method that a selection, or a line, touches. Syntax only. */
export function statementsAt({ selection, line }: Cursor, method: Method): ts.Statement[] {
  const span = selection ?? line;
  if (!span || span.start <= method.body.getStart() || span.end > method.body.end) return [];
  const touched = ({ statements }: ts.Block): ts.Statement[] =>
    statements.filter((statement) => statement.end > span.start && statement.getStart() < span.end);
  const block = descendants(method.body, ts.isBlock).findLast(
    (other) =>
      other.getStart() < span.start &&
      span.end < other.end + Number(other === method.body) &&
      thisOwnerOf(other) === method,
  );
  const [only, another] = block ? touched(block) : [];
  const isAcrossCases = (clause: ts.CaseOrDefaultClause): boolean =>
    clause.statements.pos <= span.start && span.end <= clause.end;
  const clause =
    only && !another ? descendants(only, ts.isCaseOrDefaultClause).findLast(isAcrossCases) : undefined;
  return block ? touched((clause as ts.Block | undefined) ?? block) : [];
}

export interface SingleHook {
  readonly hook: Hook;
  readonly variables: Variables;
}

export function singleHookOf(
  project: Project,
  method: Method,
  selected: readonly ts.Statement[],
): SingleHook {
  // A `let` at the end only prepares for what follows.
  const isBare = (node: ts.Node): boolean =>
    ts.isVariableStatement(node) &&
    node.declarationList.declarations.every(({ initializer }) => !initializer);
  const run = selected.slice(0, selected.findLastIndex((node) => !isBare(node)) + 1);
  if (run.length === 0) refuse(selected[0] ?? method, "The selection only declares variables.");
  const [first = method.body] = run;
  const tie = tieOfRun(project, run, true);
  if (tie) refuse(tie.to, `${tie.reason} Select more, or less.`);
  const block = first.parent as ts.Block;
  const gap = {
    runs: [run],
    blocks: [block],
    offsets: [first.pos],
    next: block.statements[block.statements.indexOf(run.at(-1) ?? first) + 1],
  };
  const variables = new Variables(project, [method]);
  const { inputs, outputs } = capturesOf(project, run);
  const locals = [...inputs, ...outputs].map(({ declaration }) => declaration);
  variables.pairAcross(gap, [
    locals.filter((local) => contains(method, local) && !ts.isTypeParameterDeclaration(local)),
  ]);
  return { hook: hookOf(project, gap, variables), variables };
}

export function extractHook(
  draft: Draft,
  method: Method,
  { hook, variables }: SingleHook,
  name: string,
): void {
  const host = method.parent;
  const [run = []] = hook.gap.runs;
  const code = new HookCode(
    { draft, methods: [method], variables, typeNames: new TypeNames(draft, [method]), at: host },
    hook,
    name,
  );
  draft.replace(spanWithComments(run[0] ?? method, run.at(-1)), styled(draft, code.call(), run[0] ?? method));
  for (const input of hook.inputs) {
    const array = untypedArrayName(input.declarations[0]);
    const [type] = variables.typesOf(input);
    if (array && type) draft.insert(host.getSourceFile(), array.end, `: ${printType(draft, type, host)}`);
  }
  const data = { ...code.implementation(0), isAsync: hook.isAsync, overrides: false };
  addMembers(draft, host, draft.render("template-method/hook", data, host), method);
}
