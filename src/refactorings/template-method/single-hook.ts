import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import type { Project } from "../../engine/project/project";
import type { Cursor } from "../../engine/semantics/cursor";
import { descendants, refuse, thisOwnerOf } from "../../engine/syntax/nodes";
import { type Extraction, extractionOf } from "../../engine/transforms/extract-function/extraction";
import { fragmentOf } from "../../engine/transforms/extract-function/fragment";
import { explain } from "../../engine/transforms/extract-function/obstacles";
import { bindUses, requireBindable } from "../../engine/transforms/members/bind-uses";
import { Hook } from "./hooks";
import type { Method } from "./siblings";
import { obstaclesToHook } from "./skeleton";
import { TypeParameters } from "./type-parameters";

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

export function singleHookOf(
  project: Project,
  method: Method,
  selected: readonly ts.Statement[],
): Extraction {
  // A `let` at the end only prepares for what follows.
  const isBare = (node: ts.Node): boolean =>
    ts.isVariableStatement(node) &&
    node.declarationList.declarations.every(({ initializer }) => !initializer);
  const run = selected.slice(0, selected.findLastIndex((node) => !isBare(node)) + 1);
  if (run.length === 0) refuse(selected[0] ?? method, "The selection only declares variables.");
  const hook = extractionOf(project, [fragmentOf(project, run)]);
  const [obstacle] = obstaclesToHook(project, hook);
  if (obstacle) refuse(obstacle.at, `${explain(obstacle)} Select more, or less.`);
  requireBindable(project, method);
  return hook;
}

export function extractHook(draft: Draft, method: Method, extraction: Extraction, name: string): void {
  const host = method.parent;
  const hook = new Hook(draft, extraction, name, new TypeParameters(draft, [method]));
  draft.apply(host.getSourceFile(), hook.callEdits(host));
  addMembers(draft, host, hook.implementation(0, host) ?? "", method);
  bindUses(draft, [method]);
}
