import { branches, type Keys, ternaries } from "./branches";
import type { Scope } from "./scope";
import { callsOf, type Users } from "./sites";

/** One function whose loop tests the `kind` of each element in several places. */
export function branchingLoop(top: Scope, { declaration, cases, values }: Keys, name: string): Users {
  const { draw } = top;
  const amount = top.parameter("amount");
  const isIndexed = draw.has("indexed loop", 0.25);
  const isCallback = !isIndexed && draw.has("loop as a callback", 0.2);
  const job = isIndexed ? "jobs[index]" : "job";
  const isCopied = draw.has("key in a local", 0.25);
  const key = isCopied ? "kind" : `${job}.kind`;
  const skip = isCallback ? "return;" : "continue;";
  const writable = ["total", "points", `${job}.size`];
  const scope = top.body([amount], { writable, exits: isCallback ? [skip] : [skip, 'return "left";'] });
  const adding = (inner: Scope): string =>
    `${inner.statements(0, 1)}\n${draw.pick(writable)} += ${inner.value()};
     ${draw.text(0.03, { "key set in a branch": `${job}.kind = ${draw.pick(values)};` })}`;
  const settingLocal = (): string => {
    const local = scope.uniqueName("charge");
    const branch = (inner: Scope): string =>
      `${inner.statements(0, 1)}\n${local} ${draw.pick(["=", "+="])} ${inner.value()};`;
    return `let ${local} = ${draw.integer(0, 1)};
      ${branches(scope, { key, cases, branch, leaves: false })}\ntotal += ${local};`;
  };
  const test = (): string => `${key} ${draw.pick(["===", "!=="])} ${draw.pick(cases)}`;
  // Each level asks for another value, and only by exclusion, as the compiler rejects a test whose answer it knows.
  const nested = ([value, ...others]: readonly string[]): string => {
    if (!value) return adding(scope.inner());
    const condition = `${key} !== ${value}${draw.chance(0.3) ? ` && ${scope.condition()}` : ""}`;
    const rest = draw.chance(0.5) ? `else { ${adding(scope.inner())} }` : "";
    return `if (${condition}) { ${adding(scope.inner())}\n${nested(others)} } ${rest}`;
  };
  const further = (isLast: boolean): string =>
    draw.mix(
      0.7,
      {
        "guard clause": () => `if (${test()}${isLast ? "" : ` && ${scope.condition()}`}) ${skip}`,
        ternary: () => `points += ${ternaries(scope, { key, cases, branch: (inner) => inner.value() })};`,
        "nested tests": () => nested(cases),
      },
      () => `if (${test()} && ${scope.condition()}) points++;`,
    );
  const first = draw.chance(0.5)
    ? settingLocal()
    : branches(scope, { key, cases, branch: adding, leaves: false });
  const body = [
    isCopied ? `const kind = ${job}.kind;` : "",
    first,
    ...draw.times(0, 2, (index) => `${scope.statements(0, 1)}\n${further(index === 1)}`),
    scope.statements(0, 1),
  ].join("\n");
  const loop = isCallback
    ? `jobs.forEach((job) => { ${body} });`
    : `for (${isIndexed ? "let index = 0; index < jobs.length; index++" : "const job of jobs"}) { ${body} }`;
  const code = `${declaration}

  export interface Job { kind: Kind; size: number }

  export function ${name}(jobs: Job[], ${amount}: number): string {
    let total = 0;
    let points = 1;
    ${loop}
    return [total, points, JSON.stringify(jobs)].join();
  }`;
  const calls = [values, values.toReversed()].flatMap((kinds) =>
    callsOf(
      top,
      (count) => `${name}([${kinds.map((kind) => `{ kind: ${kind}, size: 4 }`)}], ${count})`,
      false,
    ),
  );
  return { code, calls };
}
