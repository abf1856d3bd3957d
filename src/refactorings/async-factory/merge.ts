import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import { listAdditions } from "../../engine/codegen/edits/lists";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { remove } from "../../engine/codegen/edits/statements";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import {
  commute,
  constructionEffects,
  effectsOf,
  isDroppable,
  isMovableInTime,
} from "../../engine/semantics/effects";
import { referencesTo } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { codeOf, indentOf, indentRest, spanOf, startsLine } from "../../engine/syntax/code";
import { attachedComments, endWithComments, spanWithComments } from "../../engine/syntax/comments";
import { contains, hasModifier, isFunctionNode, refuse } from "../../engine/syntax/nodes";
import { returnsItsObject } from "../../engine/transforms/members/fluent";
import { calleeOf, callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { chainedInitOf, obstacleToMerging, type Phases, phasesOf } from "./phases";

export interface Factory {
  readonly name: string;
  readonly init: string;
  /** How many arguments go to the constructor before those of the init. Absent if the factory takes none for the init. */
  readonly initAt: number | undefined;
}

/** Merges a `new` and its init into one awaited call, or refuses. */
export function mergeSite(draft: Draft, site: ts.NewExpression, factory: Factory, nested: NestedEdits): void {
  const { project } = draft;
  const chained = chainedInitOf(site);
  if (chained?.method === factory.init) {
    const { init } = chained;
    if (!ts.isExpressionStatement(init.parent.parent) && !returnsThis(project, init))
      refuse(site, `It uses the result of \`${factory.init}\`.`);
    const call = codeOf(site, [...nested.within(site), ...callOf(project, site, init, factory, nested, "")]);
    return nested.add(site, [{ start: init.getStart(), end: init.end, text: call }]);
  }
  const phases = phasesOf(site);
  if (phases?.method !== factory.init)
    refuse(
      site,
      `The next statement that uses the object is not just an awaited call of \`${factory.init}\`.`,
    );
  const obstacle = obstacleToMerging(phases);
  if (obstacle) refuse(site, obstacle);
  const { first, between, second, init } = phases;
  const edits = [
    ...callOf(project, site, init, factory, nested, "await "),
    ...needlessVariable(project, phases),
  ];
  const meanwhile = effectsOf(project, between);
  const { outputs, returns, jumps } = capturesOf(project, between);
  const isAwaitedInput = outputs.some(({ uses }) => uses.some((use) => contains(init, use)));
  const [comments, remark] = [
    attachedComments(second),
    second.getSourceFile().text.slice(second.end, endWithComments(second)),
  ];
  if (isMovableInTime(meanwhile) && !isAwaitedInput && returns.length + jumps.length === 0) {
    const file = first.getSourceFile();
    const above = comments.map(({ pos, end }) => `${codeOf({ file, start: pos, end })}\n`).join("");
    if (startsLine(file, second.getStart())) remove(draft, second);
    else draft.splice(file, second.pos, endWithComments(second), "");
    if (above)
      draft.splice(
        file,
        first.getStart(),
        first.getStart(),
        indentRest(above, indentOf(first)) + indentOf(first),
      );
    if (remark) draft.insert(file, endWithComments(first), remark);
    return nested.add(site, edits);
  }
  const creating = effectsOf(project, [site]);
  if (
    !commute(creating, meanwhile) ||
    (returns.length + jumps.length > 0 && !isDroppable(creating)) ||
    (ts.isVariableStatement(first) && first.declarationList.declarations.length > 1)
  )
    refuse(
      site,
      "The statements between the two steps could notice if the object were constructed after them.",
    );
  const span = spanWithComments(first);
  const moved = codeOf(span, [...nested.within(span), ...edits]);
  remove(draft, first);
  draft.replace(spanOf(second), moved);
}

function callOf(
  project: Project,
  site: ts.NewExpression,
  init: ts.CallExpression,
  { name, initAt }: Factory,
  nested: NestedEdits,
  prefix: string,
): TextEdit[] {
  const callee = `${prefix}${calleeOf(site)}.${name}`;
  if (init.typeArguments) refuse(site, "The init is given type arguments.");
  if (init.arguments.length === 0) return callInPlaceOf(site, callee);
  if (initAt === undefined || site.arguments?.some(ts.isSpreadElement))
    refuse(site, "The init's arguments could not be told from the constructor's.");
  if (!commute(effectsOf(project, init.arguments), constructionEffects(project, site.expression)))
    refuse(
      site,
      "The init's arguments would be evaluated before the constructor runs, which could be noticed.",
    );
  const padding = Array.from({ length: initAt - (site.arguments?.length ?? 0) }, () => "undefined");
  const added = [...padding, ...init.arguments.map((argument) => nested.codeOf(argument))];
  return site.arguments
    ? [...callInPlaceOf(site, callee), ...listAdditions(site.getSourceFile(), site.arguments, added)]
    : callInPlaceOf(site, callee, added);
}

/** A variable that only served to call the init goes. */
function needlessVariable(project: Project, { site, first, second }: Phases): TextEdit[] {
  const isAlone =
    ts.isVariableStatement(first) &&
    first.declarationList.declarations.length === 1 &&
    !hasModifier(first, ts.SyntaxKind.ExportKeyword);
  return isAlone && referencesTo(project, site.parent).every((use) => contains(second, use))
    ? [{ start: first.getStart(), end: site.getStart(), text: "" }]
    : [];
}

function returnsThis(project: Project, init: ts.CallExpression): boolean {
  const method = declarationAt(project, init.expression);
  return !!method && isFunctionNode(method) && returnsItsObject(project, method);
}
