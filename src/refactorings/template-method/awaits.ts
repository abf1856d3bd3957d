import type { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import {
  type Extraction,
  extractionOf,
  type Variable,
} from "../../engine/transforms/extract-function/extraction";
import { type Fragment, fragmentOf, valueGivenBy } from "../../engine/transforms/extract-function/fragment";
import type { Difference } from "./alignment";
import type { Variables } from "./variables";

/**
 * The hooks for a difference. Where each class awaits once in the middle, the template does the awaiting: one hook
 * gives it the promise, and another goes on with the value. An `async` hook would add a pause.
 */
export function hooksFor(project: Project, difference: Difference, variables: Variables): Extraction[] {
  const whole = extractionOf(project, difference, variables.of);
  const positions = difference.map(({ code, captures: { awaits } }) =>
    code.findIndex((node) => awaits.length === 1 && (valueGivenBy(node) ?? node.getChildAt(0)) === awaits[0]),
  );
  if (!whole.isAsync || whole.isGenerator || positions.includes(-1)) return [whole];
  const slice = (from: number | undefined, to: number | undefined): Difference =>
    difference.map(({ code, parent, start }, index) => {
      const [first, last] = [from, to].map((offset) =>
        offset === undefined ? undefined : (positions[index] ?? 0) + offset,
      );
      return fragmentOf(project, code.slice(first, last), parent, code[(first ?? 0) - 1]?.end ?? start);
    }) as [Fragment];

  const awaited = slice(0, 1).map(({ captures }) => captures.outputs[0]?.declaration);
  const result = awaited.some(Boolean) ? variables.holding(awaited) : undefined;
  const variableOf = (node: ts.Declaration): Variable | undefined =>
    awaited.includes(node) ? result : variables.of(node);
  const extract = (part: Difference): Extraction => {
    variables.pairAcross(part, awaited);
    return extractionOf(project, part, variableOf);
  };
  const joined = extract(slice(undefined, 1));
  const leading = joined.finalAwaits ? [joined] : [slice(undefined, 0), slice(0, 1)].map(extract);
  const rest = extract(slice(1, undefined));
  // What one class awaits may be what another works out afterwards. The last hook then hands it on.
  const handedOn = whole.outputs.filter(
    (output) => output !== result && output.declarations.some((node) => node && awaited.includes(node)),
  );
  const last =
    result && handedOn.length > 0 ? { ...rest, inputs: [...new Set([...rest.inputs, result])] } : rest;
  const hooks = [...leading, last].filter(({ fragments }) => fragments.some(({ code }) => code.length > 0));
  const isDeclaredOnce = (output: Variable): boolean =>
    hooks.filter(({ outputs }) => outputs.includes(output)).length === 1;
  const isSound =
    whole.outputs.every(isDeclaredOnce) && handedOn.every((output) => rest.outputs.includes(output));
  return leading.at(-1)?.finalAwaits && isSound ? hooks : [whole];
}
