import { branchingBody, type Keys, signature } from "./branches";
import type { Scope } from "./scope";
import { callsOf, joinUsers, type Users } from "./sites";

/** Functions that branch on a parameter, or on the `kind` of one. */
export function branchingFunctions(
  top: Scope,
  { declaration, cases, values }: Keys,
  names: readonly string[],
): Users {
  const { draw } = top;
  const isProperty = draw.has("key in an object", 0.4);
  const guard = isProperty && draw.has("guard before the key", 0.3) ? "job" : undefined;
  const passed = values.map((kind) => (isProperty ? `{ kind: ${kind}, size: 4 }` : kind));
  if (guard) passed.push("([] as Job[])[0]");
  const functions = names.map((name): Users => {
    const amount = top.parameter("amount");
    const isAsync = draw.has("async function", 0.2);
    const scope = top.body([], { writable: isProperty && !guard ? [amount, "job.size"] : [amount], isAsync });
    const { modifier, returns } = signature(scope);
    const body = branchingBody(scope, { key: isProperty ? "job.kind" : "kind", cases, guard });
    return {
      code: `export ${modifier} function ${name}(${isProperty ? "job: Job" : "kind: Kind"}, ${amount}: number)${returns} { ${body} }`,
      calls: passed.flatMap((key) =>
        callsOf(top, (count) => `${name}(${count === "count" ? key : draw.pick(passed)}, ${count})`, isAsync),
      ),
    };
  });
  const types = `${declaration}\n\n${isProperty ? "export interface Job { kind: Kind; size: number }" : ""}`;
  return joinUsers({ code: types, calls: [] }, ...functions);
}
