// The two-way tests that could move, but read better where they are.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { contains } from "../../syntax/nodes";
import { needsUnpacking, type Operation } from "./case-body";

/** In characters. */
const mostRepeated = 200;
const mostArguments = 6;

/** Why a test is plainer than the call that would take its place, if it is. */
export function drawbackOf(project: Project, operation: Operation): string | undefined {
  if (new Set(operation.bodies).size > 2 && !isLoneIf(operation)) return undefined;
  const { region } = operation;
  const { inputs, outputs, exits } = region.extraction;
  if ((exits.length > 0 || (isLoneIf(operation) && outputs.length === 0)) && needsUnpacking(project, region))
    return "it is plainer than a call whose result has to be unpacked";
  if (region.fragment.captures.functionBound.some(({ kind }) => kind === ts.SyntaxKind.SuperKeyword))
    return "only a view that is built at each call could serve its `super`";
  if (repeatsMuch(operation)) return "both ways would get a copy of the code around it";
  return inputs.length > mostArguments
    ? `a call in its place would take ${inputs.length} arguments`
    : undefined;
}

/** An `if` without an `else`, whose condition holds all the tests. */
function isLoneIf({ subject, region }: Operation): boolean {
  const [first, another] = region.run;
  const isLone = !!first && !another && ts.isIfStatement(first) && !first.elseStatement;
  return isLone && subject.tests.every(({ node }) => contains(first.expression, node));
}

/** Whether more of its code is in several bodies than in just one. */
export function repeatsMuch({ bodies }: Operation): boolean {
  const versions = [...new Set(bodies)].map(({ alive }) => alive);
  let [repeated, distinct] = [0, 0];
  for (const token of new Set(versions.flatMap((alive) => [...alive].filter(ts.isToken)))) {
    if (versions.filter((alive) => alive.has(token)).length > 1) repeated += token.getWidth();
    else distinct += token.getWidth();
  }
  return repeated > Math.max(mostRepeated, distinct);
}
