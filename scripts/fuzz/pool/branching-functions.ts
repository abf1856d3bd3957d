import { branchingBody, type Keys, kindProperty, signature } from "./branches";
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
  const isGetter = isProperty && draw.has("key from a getter", 0.08);
  const passed = values.map((kind) => (isProperty ? `{ ${kindProperty(kind, isGetter)}, size: 4 }` : kind));
  const extra = (): string =>
    draw.text(isProperty && !isGetter && !guard ? 0.1 : 0, {
      "key set in a branch": `job.kind = ${draw.pick(values)};`,
    });
  if (guard) passed.push("([] as Job[])[0]");
  const functions = names.map((name): Users => {
    const amount = top.parameter("amount");
    const isAsync = draw.has("async function", 0.2);
    const scope = top.body([], { writable: isProperty && !guard ? [amount, "job.size"] : [amount], isAsync });
    const { modifier, returns } = signature(scope);
    const body = branchingBody(scope, {
      key: isProperty ? "job.kind" : "kind",
      cases,
      guard,
      extra,
      isAlone: names.length === 1,
    });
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

/** Functions over a discriminated union, whose branches read what only their member has. */
export function unionFunctions(top: Scope, names: readonly string[]): Users {
  const { draw } = top;
  const fields: Readonly<Record<string, string>> = {
    '"move"': "distance",
    '"turn"': "angle",
    '"wait"': "seconds",
  };
  const members = Object.entries(fields);
  const actions = `[${members.map(([kind, field]) => `{ kind: ${kind}, ${field}: 3 }`)}]`;
  const functions = names.map((name): Users => {
    const amount = top.parameter("amount");
    const scope = top.body([], { writable: [amount], exits: ["return 0;"] });
    const branch = (kind: string): string => {
      const inner = scope.inner([`action.${fields[kind]}`]);
      return `${inner.statements(0, 2)}\nreturn ${inner.value()} + action.${fields[kind]};`;
    };
    const ahead = scope.statements(0, 1);
    const clauses = members.map(([kind]) => `case ${kind}: { ${branch(kind)} }`);
    const last = draw.text(0.3, {
      "throwing default": 'default: throw new Error("Unknown " + JSON.stringify(action));',
    });
    return {
      code: `export function ${name}(action: Action, ${amount}: number): number { ${ahead}\nswitch (action.kind) { ${clauses.join("\n")} ${last} } }`,
      calls: [
        `actions.map((action) => { try { return ${name}(action, count); } catch (error) { return nameOf(error); } }).join()`,
      ],
    };
  });
  const types = `export type Action = ${members.map(([kind, field]) => `{ kind: ${kind}; ${field}: number }`).join(" | ")};

  export const actions: Action[] = ${actions};`;
  const guard = {
    code: 'export function isMove(action: Action) { return action.kind === "move"; }',
    calls: ["actions.filter(isMove).map(({ distance }) => distance).join()"],
  };
  return joinUsers(
    { code: types, calls: [] },
    ...functions,
    ...(draw.has("inferred type guard", 0.25) ? [guard] : []),
  );
}
