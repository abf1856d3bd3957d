import { branches, branchingFlags, type Keys, keys } from "../pool/branches";
import { branchingClass } from "../pool/branching-class";
import { branchingFunctions, unionFunctions } from "../pool/branching-functions";
import type { Scope } from "../pool/scope";
import { callsOf, type Users } from "../pool/sites";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top): Sketch => {
  const { draw } = top;
  const kinds = keys(top, ["add", "undo", "clear", "save"]);
  if (draw.chance(0.6)) {
    const { code, calls } = draw.mix(0.4, { "dispatch in a loop": () => loop(top, kinds) }, () =>
      draw.mix(0.3, { "discriminated union": () => unionFunctions(top, ["dispatch"]) }, () =>
        branchingFunctions(top, kinds, ["dispatch"]),
      ),
    );
    return { modules: { editor: code }, calls, steps: [`command #dispatch ${branchingFlags(top)}`] };
  }
  const { account, users } = branchingClass(top, { keys: kinds, isKeyStored: false, methods: ["dispatch"] });
  return {
    modules: { account, users: users.code },
    calls: users.calls,
    steps: [`command #Account.dispatch ${branchingFlags(top)}`],
  };
};

function loop(top: Scope, { declaration, cases, values }: Keys): Users {
  const { draw } = top;
  const amount = top.parameter("amount");
  const isAsync = draw.has("async function", 0.15);
  const writable = draw.pick([["cursor.row"], ["cursor.row", "column"], ["column", "depth"]]);
  const scope = top.body([amount], { writable, isAsync, exits: ["continue;", "return 0;"] });
  const branch = (inner: Scope): string =>
    `${inner.statements(0, 1)}\n${draw.pick(writable)} += ${inner.value()};`;
  const code = `${declaration}

  export ${isAsync ? "async" : ""} function dispatch(kinds: Kind[], ${amount}: number) {
    const cursor = { row: 0 };
    let column = 0;
    let depth = 1;
    for (const kind of kinds) {
      ${scope.statements(0, 1)}
      ${branches(scope, { key: "kind", cases, branch, leaves: false })}
      ${scope.statements(0, 1)}
    }
    return [cursor.row, column, depth].join();
  }`;
  return {
    code,
    calls: [values, values.toReversed()].flatMap((kinds) =>
      callsOf(top, (count) => `dispatch([${kinds}], ${count})`, isAsync),
    ),
  };
}
