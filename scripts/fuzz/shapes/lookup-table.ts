import { keys, kindProperty } from "../pool/branches";
import type { Scope } from "../pool/scope";
import { callsOf } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const { declaration, cases: some, values } = keys(top, ["basic", "team", "site", "trial"]);
  const isComplete = !declaration.includes("string") && draw.has("a case for each value", 0.3);
  const cases = isComplete ? values : some;
  const isProperty = draw.has("key in an object", 0.3);
  const isGetter = isProperty && draw.has("key from a getter", 0.2);
  const key = isProperty ? "job.kind" : "kind";
  const amount = top.parameter("amount");
  const scope = top.body([amount], {});
  const ahead = draw.chance(0.3) ? scope.statements(1, 2) : "";
  const isComputed = draw.has("computed values", 0.5);
  const mayBeAbsent = draw.has("absent values", 0.2);
  const value = (inner: Scope): string =>
    mayBeAbsent && draw.chance(0.3)
      ? draw.pick(["null", "undefined"])
      : isComputed && draw.chance(0.6)
        ? inner.value()
        : String(draw.integer(0, 3));

  const ladder = (use: (picked: string) => string, other: string, closing: string): string =>
    draw.chance(0.6)
      ? `switch (${key}) { ${cases.map((label) => `case ${label}: ${use(value(scope))} ${closing}`).join("\n")}
         ${other && `default: ${other}`} }`
      : [
          ...cases.map((label) => `if (${key} === ${label}) { ${use(value(scope))} }`),
          ...(other ? [`{ ${other} }`] : []),
        ].join(" else ");
  const otherwise = (use: (picked: string) => string): string =>
    draw.text(
      0.4,
      { "no default": "", "throwing default": 'throw new Error("Unknown");' },
      use(value(scope)),
    );
  const returned = (picked: string): string => `return ${picked};`;
  const assigned = (picked: string): string => `outcome = ${picked};`;
  const added = (picked: string): string => `outcome += ${mayBeAbsent ? `Number(${picked})` : picked};`;
  const type = mayBeAbsent ? "number | null | undefined" : "number";
  const body = draw.mix(
    0.6,
    {
      assignment: () =>
        `let outcome: ${type} = ${scope.operand()};\n${ladder(assigned, otherwise(assigned), "break;")}\nreturn outcome;`,
      accumulator: () =>
        `let outcome: number = ${scope.value()};\n${ladder(added, otherwise(added), "break;")}\nreturn outcome;`,
      ternary: () =>
        `return ${cases.map((label) => `${key} === ${label} ? ${value(scope)} : `).join("")}${value(scope)};`,
    },
    () => {
      const other = otherwise(returned);
      return `${ladder(returned, other, "")}\n${other ? "" : 'console.log("no case"); return -1;'}`;
    },
  );
  const passed = [...values, ...(draw.has("cast value", 0.15) ? ['"valueOf" as unknown as Kind'] : [])];
  return {
    modules: {
      plans: `${declaration}

      export function factor(${isProperty ? "job: { kind: Kind }" : "kind: Kind"}, ${amount}: number): ${type} { ${ahead}\n${body} }`,
    },
    calls: passed.flatMap((kind) =>
      callsOf(
        top,
        (count) => `factor(${isProperty ? `{ ${kindProperty(kind, isGetter)} }` : kind}, ${count})`,
        false,
      ),
    ),
    steps: ["lookup-table #factor"],
  };
};
