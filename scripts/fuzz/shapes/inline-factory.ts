import { productClass } from "../pool/classes";
import { argumentsFor } from "../pool/constructed";
import { sites } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const first = top.parameter("first");
  const hasDefault = draw.has("default in the factory", 0.25);
  const parameters = `(${first}: number, second: number ${hasDefault ? `= ${top.inner([first]).value()}` : ""}): Parcel`;
  const passed = draw.mix(
    0.75,
    {
      "swapped arguments": () => `second, ${first}`,
      "argument used twice": () => `${first}, ${first} + second`,
      "dropped argument": () => `second, ${top.value()}`,
      "computed arguments": () =>
        `${top.inner([first, "second"]).value()} + ${first}, second * ${top.value()}`,
      "argument used in a branch": () => `${first} > 1 ? second : 0, ${top.value()}`,
    },
    () => `${first}, second`,
  );
  const body = `{ return new Parcel(${passed}); }`;
  const form = draw.mix<{ callee: string; member?: string; outside?: string }>(
    0.5,
    {
      "factory function": () => ({
        callee: "makeParcel",
        outside: `export function makeParcel${parameters} ${body}`,
      }),
      "arrow factory": () => ({
        callee: "makeParcel",
        outside: `export const makeParcel = ${parameters} => new Parcel(${passed});`,
      }),
      "factory in an object": () => ({
        callee: "parcels.make",
        outside: `export const parcels = { make${parameters} ${body} };`,
      }),
    },
    () => ({ callee: "Parcel.of", member: `static of${parameters} ${body}` }),
  );
  const parcel = productClass(top, "Parcel", { members: form.member });
  const users = sites(top, {
    className: "Parcel",
    create: (scope) => `${form.callee}(${argumentsFor(scope, hasDefault)})`,
  });
  return {
    modules: { parcel, ...(form.outside && { making: form.outside }), users: users.code },
    calls: [...users.calls, `${form.callee}(1, 2).price(count)`],
    steps: [`inline-factory #${form.callee}`],
  };
};
