import type { Scope } from "./scope";

export interface ClassSettings {
  readonly heritage?: string;
  /** How many numbers the constructor takes, from 0 to 2. */
  readonly arity?: number;
  readonly members?: string;
  /** `price` is an arrow function in a field. */
  readonly isBound?: boolean;
}

/** An ordinary class with a `price` method, whose construction can be noticed. */
export function productClass(
  top: Scope,
  name: string,
  { heritage = "", arity = 2, members = "", isBound }: ClassSettings = {},
): string {
  const { draw } = top;
  const parameters = ["width", "height"].slice(0, arity);
  const isBare = arity === 0 && draw.chance(0.6);
  const initial = !isBare && draw.chance(0.4) ? [`serial: number = ${top.value()};`] : [];
  const secret = draw.has("#private field", 0.06) ? [`#margin: number = ${top.value()};`] : [];
  const stored = [...parameters, ...initial.map(() => "serial"), ...secret.map(() => "#margin")].map(
    (field) => `this.${field}`,
  );
  const isShort = draw.chance(0.5);
  const signature = parameters.map((parameter, index) => {
    const fallback =
      index === 1 && draw.has("default value", 0.3) ? ` = ${top.inner(["width"]).value()}` : "";
    return `${isShort ? "public " : ""}${parameter}: number${fallback}`;
  });
  const work = top.body(parameters, {}).statements(0, isBare ? 0 : 1);
  const assignments = isShort ? "" : parameters.map((field) => `this.${field} = ${field};`).join("");
  const method = top.body(["amount"], { writable: draw.has("stateful method", 0.3) ? stored : [] });
  return `export class ${name} ${heritage} {
    ${isShort ? "" : parameters.map((field) => `${field}: number;`).join("")} ${initial} ${secret}

    ${arity > 0 || work ? `constructor(${signature}) {  ${work}\n${assignments} }` : ""}

    ${isBound ? "price = (amount: number): number =>" : "price(amount: number): number"} {
      ${method.statements(0, 1)}
      return ${["amount", ...stored.map((field, index) => `${field} * ${index + 2}`), draw.integer(1, 99)].join(" + ")};
    }

    ${members}
  }`;
}

/** At a low rate, a class that extends the given one, and a call that uses it. */
export function subclass(
  top: Scope,
  base: string,
  argumentsAt: (scope: Scope) => string,
  rate = 0.12,
): { code: string; calls: string[] } {
  const scope = top.inner(["size"]);
  const call = (values: string): string[] => [`new Special${base}(${values}).price(count)`];
  const method = "override price(amount: number): number { return super.price(amount) + 1000; }";
  return top.draw.mix(
    rate,
    {
      subclass: () => ({
        code: `export class Special${base} extends ${base} { constructor(size: number) { super(${argumentsAt(scope)}); } ${method} }`,
        calls: call("count"),
      }),
      "inherited constructor": () => ({
        code: `export class Special${base} extends ${base} { ${method} }`,
        calls: call(argumentsAt(top.inner(["count"]))),
      }),
    },
    () => ({ code: "", calls: [] }),
  );
}
