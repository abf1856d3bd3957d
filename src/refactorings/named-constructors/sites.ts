import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Project } from "../../engine/project/project";
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { calleeOf, callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import type { Case } from "./cases";

/** Turns a site into a call of its case's method, without the arguments that this does not take. Absent if one has to stay. */
export function callOfCase(
  project: Project,
  site: ts.NewExpression,
  { signature, taken }: Case,
  name: string,
): TextEdit[] | undefined {
  const given: readonly ts.Expression[] = site.arguments ?? [];
  const last = signature.parameters.length - 1;
  const isRest = !!signature.parameters[last]?.dotDotDotToken;
  const gone = given.filter((_, position) => !taken.includes(isRest ? Math.min(position, last) : position));
  const spreadAt = given.findIndex(ts.isSpreadElement);
  const isBlurred =
    spreadAt >= 0 &&
    signature.parameters.some((_, position) => position >= spreadAt && !taken.includes(position));
  if (isBlurred || !isDroppable(effectsOf(project, gone))) return undefined;

  const lastKept = given.findLastIndex((argument) => !gone.includes(argument));
  const removals = given.slice(0, lastKept + 1).flatMap((argument, position): TextEdit[] => {
    const start = startWithLabel(argument);
    return gone.includes(argument)
      ? [{ start, end: startWithLabel(given[position + 1] ?? argument), text: "" }]
      : [];
  });
  const end = given.at(-1)?.end ?? 0;
  if (lastKept < 0 && site.arguments && given.length > 0)
    removals.push({ start: site.arguments.pos, end: site.end - 1, text: "" });
  else if (lastKept < given.length - 1) removals.push({ start: given[lastKept]?.end ?? end, end, text: "" });
  return [...callInPlaceOf(site, `${calleeOf(site)}.${name}`), ...removals];
}

/** A comment just before an argument, on its line, labels it. */
function startWithLabel(argument: ts.Node): number {
  const trivia = argument.getSourceFile().text.slice(argument.pos, argument.getStart());
  return argument.getStart() - (/\/\*[^\n]*\*\/[ \t]*$/.exec(trivia)?.[0].length ?? 0);
}
