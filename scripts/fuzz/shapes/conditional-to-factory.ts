import { branches, keys, kindProperty, ternaries } from "../pool/branches";
import { priced, products } from "../pool/products";
import type { Scope } from "../pool/scope";
import { callsOf } from "../pool/sites";
import type { Shape } from "../shape";

const arities = { Road: 1, Rail: 2, Ship: 0 };
const crate = `export class Crate<T> implements Priced {
  constructor(readonly cargo: T[]) {}

  price(amount: number): number { return amount + this.cargo.length; }
}`;

export const shape: Shape = (top) => {
  const { draw } = top;
  const { declaration, cases, values } = keys(top, ["road", "rail", "ship"]);
  const amount = top.parameter("amount");
  const isAsync = draw.has("async function", 0.2);
  const guard = draw.has("guard before the key", 0.1) ? "order" : undefined;
  const scope = top.body(guard ? [amount] : [amount, "order.weight"], {
    writable: draw.chance(0.1) ? [amount] : [],
    isAsync,
  });
  const choice = { key: guard || draw.chance(0.3) ? "order.kind" : "kind", cases, guard };
  const isGeneric = draw.has("generic function", 0.08);
  const create = (inner: Scope, value?: string): string => {
    if (isGeneric && value === cases[0]) return "new Crate<T>(cargo)";
    const [name, arity] = Object.entries(arities).at(cases.indexOf(value ?? "")) ?? [];
    return `new ${name}(${inner.values(arity ?? 0)})`;
  };
  const statements = (finish: (creation: string) => string, leaves = false): string => {
    const ahead = (inner: Scope): string =>
      draw.mix(0.25, { "code ahead of the new": () => inner.statements(1, 1) }, () => "");
    return branches(scope, {
      ...choice,
      leaves,
      isTotal: true,
      branch: (inner, value) =>
        value === undefined && draw.has("throwing default", 0.2)
          ? `throw new Error("Unknown carrier for " + ${amount});`
          : `${ahead(inner)}\n${finish(create(inner, value))}`,
    });
  };
  const behind = (): string => `${scope.statements(0, 1)}\nreturn carrier.price(${amount});`;
  const ahead = scope.statements(0, 1);
  const body = draw.mix(
    0.6,
    {
      ternary: () => `const carrier = ${ternaries(scope, { ...choice, branch: create })}; ${behind()}`,
      "branches return": () => statements((creation) => `return ${creation}.price(${amount});`, true),
      "branches use it": () =>
        `${statements((creation) => `console.log(${creation}.price(${amount}));`)}\nreturn ${amount};`,
    },
    () => `let carrier: Priced; ${statements((creation) => `carrier = ${creation};`)}\n${behind()}`,
  );
  const isNearCopy = draw.has("nearly pasted choice", 0.3);
  const declare = (name: string): string =>
    `export ${isAsync ? "async" : ""} function ${name}${isGeneric ? "<T>" : ""}(kind: Kind, order: Order, ${amount}: number, ${isGeneric ? "cargo: T[] = []" : ""}) { ${ahead}\n${name === "invoice" && isNearCopy ? body.replace(/new (Road|Rail)\(/, "$&1 + ") : body} }`;
  const names = draw.has("pasted choice", 0.3) ? ["quote", "invoice"] : ["quote"];
  const isGetter = draw.has("key from a getter", 0.08);
  const weight = draw.text(
    0.25,
    { "getter in an argument": 'get weight(): number { console.log("weight read"); return 4; }' },
    "weight: 4",
  );
  const orders = [
    ...values.map((kind) => `${kind}, { ${kindProperty(kind, isGetter)}, ${weight} }`),
    ...(guard ? [`${values[0]}, ([] as Order[])[0]`] : []),
  ];
  return {
    modules: {
      priced: `${priced}\n\n${declaration}\n\nexport interface Order { kind: Kind; weight: number }`,
      ...products(top, arities),
      ...(isGeneric && { crate }),
      ...Object.fromEntries(names.map((name) => [name, declare(name)])),
    },
    calls: names.flatMap((name) =>
      orders.flatMap((order) => callsOf(top, (count) => `${name}(${order}, ${count})`, isAsync)),
    ),
    steps: [`conditional-to-factory #quote ${draw.option(0.15, "--name Carriers")}`],
  };
};
