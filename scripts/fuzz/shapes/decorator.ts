import { productClass } from "../pool/classes";
import { priced } from "../pool/products";
import type { Scope } from "../pool/scope";
import { sites } from "../pool/sites";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top) =>
  top.draw.mix(0.08, { "factory from factory-class": () => afterFactoryClass(top) }, () => withFactory(top));

function afterFactoryClass(top: Scope): Sketch {
  const users = sites(top, {
    type: "Priced",
    create: (site) => `new Tariff(${site.values(2)})`,
    observedRate: 0.06,
  });
  return {
    modules: {
      priced,
      tariff: productClass(top, "Tariff", { heritage: "implements Priced" }),
      users: users.code,
    },
    calls: users.calls,
    steps: [
      "factory-class #Tariff --style instance --file tariffs.ts",
      "decorator #Priced --name LoggedPriced --factory tariffs.ts#DefaultTariffFactory",
    ],
    needsTypes: true,
  };
}

function withFactory(top: Scope): Sketch {
  const { draw } = top;
  const extra = draw.pick([
    { declared: "", member: "", use: "" },
    { declared: "width: number;", member: "", use: "item.width += count;" },
    {
      declared: "readonly stamp: number;",
      member: `get stamp(): number { return ${top.inner(["this.width"]).value()}; }`,
      use: "console.log(item.stamp, item.stamp);",
    },
    {
      declared: "reset?(): void;",
      member: draw.pick(["", "reset(): void { this.width = 0; }"]),
      use: "item.reset?.(); console.log(typeof item.reset);",
    },
    {
      declared: "widen(): this;",
      member: "widen(): this { this.width++; return this; }",
      use: "console.log(item.widen() === item);",
    },
    { declared: "tag?: number;", member: "", use: "item.tag = count; console.log(item.tag);" },
  ]);
  const scope = top.inner(["size"]);
  const create = (): string => `new Tariff(${scope.values(2)})`;
  const { ahead, body } = draw.mix(
    0.4,
    {
      "shared result": () => ({
        ahead: `const shared = new Tariff(${top.values(2)});`,
        body: `return size > 1 ? shared : ${create()};`,
      }),
      "cached result": () => ({
        ahead: "let cached: Priced | undefined;",
        body: `return (cached ??= ${create()});`,
      }),
      "several returns": () => ({
        ahead: "",
        body: `if (${scope.condition()}) return ${create()}; return ${create()};`,
      }),
      "result kept by the factory": () => ({
        ahead: "const made: Priced[] = [];",
        body: `const tariff = ${create()}; made.push(tariff); return tariff;`,
      }),
    },
    () => ({ ahead: "", body: `${scope.statements(0, 1)}\nreturn ${create()};` }),
  );
  const isBound = draw.has("bound method", 0.25);
  const isMethod = draw.has("factory class", 0.3);
  const factory = `createPriced(size: number): Priced { ${body} }`;
  const callee = isMethod ? "Tariffs.createPriced" : "createPriced";
  // Most observers notice a wrapper, which rightly refuses the whole change.
  const users = sites(top, {
    className: "Tariff",
    type: "Priced",
    create: (site) => `${callee}(${site.value()})`,
    observedRate: 0.06,
    isDetachable: isBound,
  });
  const adjust = `export function adjust(count: number): number { const item = ${callee}(count); ${extra.use} return item.price(1); }`;
  return {
    modules: {
      priced: `export interface Priced { ${extra.declared} price(amount: number): number; }`,
      tariff: productClass(top, "Tariff", { heritage: "implements Priced", members: extra.member, isBound }),
      making: `${ahead}\n\nexport ${isMethod ? `class Tariffs { static ${factory} }` : `function ${factory}`}`,
      users: `${users.code}\n\n${adjust}`,
    },
    calls: [...users.calls, "adjust(count)"],
    steps: [`decorator #Priced --name LoggedPriced --factory #${callee}`],
    needsTypes: true,
  };
}
