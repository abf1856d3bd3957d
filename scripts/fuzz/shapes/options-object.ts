import { classWithLongList, longList, weighted } from "../pool/long-lists";
import type { Scope } from "../pool/scope";
import { sites } from "../pool/sites";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top) =>
  top.draw.mix<Sketch>(0.4, { function: () => longFunction(top), method: () => longMethod(top) }, () => ({
    ...classWithLongList(top),
    steps: ["options-object #Parcel"],
  }));

function bodyOf(top: Scope, numbers: readonly string[]): string {
  return `{
    ${top.body(numbers, { writable: ["height"] }).statements(0, 2)}
    return { price: (amount: number): number => amount + ${weighted(numbers)} };
  }`;
}

const result = "{ price: (amount: number) => number }";

function longFunction(top: Scope): Sketch {
  const { parameters, numbers, argumentsAt } = longList(top);
  const head = `(${parameters("")}): ${result}`;
  const body = bodyOf(top, numbers);
  const quote = top.draw.has("arrow function", 0.3)
    ? `export const quote = ${head} => ${body};`
    : `export function quote${head} ${body}`;
  const users = sites(top, { create: (scope) => `quote(${argumentsAt(scope)})` });
  return { modules: { quote, users: users.code }, calls: users.calls, steps: ["options-object #quote"] };
}

function longMethod(top: Scope): Sketch {
  const [base, override] = [longList(top), longList(top)];
  const hasOverride = base.numbers.length === override.numbers.length;
  const desk = `export class Desk { quote(${base.parameters("")}): ${result} ${bodyOf(top, base.numbers)} }

  export class NightDesk extends Desk {
    ${hasOverride ? `override quote(${override.parameters("")}): ${result} { return super.quote(${base.argumentsAt(top.inner(override.numbers))}); }` : ""}
  }`;
  const users = sites(top, {
    create: (scope) => `new ${top.draw.pick(["Desk", "NightDesk"])}().quote(${base.argumentsAt(scope)})`,
  });
  return { modules: { desk, users: users.code }, calls: users.calls, steps: ["options-object #Desk.quote"] };
}
