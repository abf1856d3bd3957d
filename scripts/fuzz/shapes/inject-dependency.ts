import { productClass, subclass } from "../pool/classes";
import { priced } from "../pool/products";
import type { Scope } from "../pool/scope";
import { callsOf, joinUsers, sites } from "../pool/sites";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top) =>
  top.draw.mix(
    0.5,
    { "in a function": () => inFunction(top), "singleton in a class": () => withSingleton(top) },
    () => inClass(top),
  );

function inFunction(top: Scope): Sketch {
  const { draw } = top;
  const isSingleton = draw.has("singleton", 0.4);
  const isAsync = draw.has("async function", 0.2);
  const scope = top.body([], { writable: ["amount"], isAsync, exits: ["return 0;"] });
  const dependency = (where: Scope): string =>
    isSingleton ? "standardTariff" : `new Tariff(${where.values(2)})`;
  const before = scope.statements(0, 2);
  const use = draw.mix(
    0.5,
    {
      "in a loop": () =>
        `for (const part of [1, 2]) total += ${dependency(scope.inner(["part"]))}.price(part);`,
      "in a callback": () =>
        `[1, 2].forEach((part) => { total += ${dependency(scope.callback(["part"]))}.price(part); });`,
      "in a branch": () => `if (${scope.condition()}) total += ${dependency(scope)}.price(1);`,
      "in a try": () => `try { total += ${dependency(scope)}.price(1); } catch { total = -1; }`,
    },
    () => `const tariff = ${dependency(scope)};\ntotal += tariff.price(${scope.value()});`,
  );
  const fallback = draw.has("default value", 0.25)
    ? `, surcharge: number = ${top.inner(["amount"]).value()}`
    : "";
  const head = `(amount: number${fallback})`;
  const body = `{ ${before}\nlet total = ${fallback ? "surcharge" : 0};\n${use}\n${scope.statements(0, 1)}\nreturn total; }`;
  const modifier = isAsync ? "async " : "";
  const isCallback = !fallback && draw.has("passed as a callback", 0.3);
  const caller = top.inner(["count"]);
  return {
    modules: {
      priced,
      tariff: productClass(top, "Tariff", { heritage: "implements Priced" }),
      ...(isSingleton && { standard: `export const standardTariff = new Tariff(${top.values(2)});` }),
      quoting: draw.chance(0.6)
        ? `export ${modifier}function quote${head} ${body}`
        : `export const quote = ${modifier}${head} => ${body};`,
      users: `export async function order(count: number): Promise<unknown> {
        return ${isCallback ? "Promise.all([count, 2].map(quote))" : `quote(${caller.value()})`};
      }`,
    },
    calls: callsOf(top, (count) => `order(${count})`, isAsync),
    steps: [
      `inject-dependency #quote ${isSingleton && !isCallback ? draw.option(0.3, "--pass callers") : ""}`,
    ],
  };
}

function withSingleton(top: Scope): Sketch {
  const { draw } = top;
  const method = top.body(["amount"], { writable: ["this.total"], exits: ["return 0;"] });
  const field = draw.text(0.5, {
    "field from the singleton": "quote: number = standardTariff.price(1);",
    "field from a method": "quote: number = this.price(1);",
  });
  const shop = `export class Shop {
    total: number = ${top.value()};
    ${field}
    size: number = ${top.value()};

    constructor(size: number) {
      ${top.body(["size"], { writable: ["this.total"] }).statements(0, 1)}
      this.size += ${draw.pick(["size", "standardTariff.price(size)"])};
    }

    price(amount: number): number {
      ${method.statements(0, 1)}
      return standardTariff.price(${method.value()}) + this.total;
    }
  }`;
  return {
    ...shopProgram(top, shop, true),
    steps: [`inject-dependency #Shop.price ${draw.option(0.3, "--pass callers")}`],
  };
}

function inClass(top: Scope): Sketch {
  const { draw } = top;
  const place = draw.pick(["field", "constructor", "method"] as const);
  const create = (scope: Scope): string => `new Tariff(${scope.values(2)})`;
  const size = top.parameter("size");
  const building = top.body([size], { writable: ["this.total"] });
  const method = top.body(["amount", "this.size"], { writable: ["this.total"], exits: ["return 0;"] });
  const dependent = draw.text(place === "field" ? 0.5 : 0, {
    "field from the dependency": "quote: number = this.tariff.price(1);",
    "field from a callback": "quote: number = computed(() => this.tariff.price(1)).value;",
    "field from a method":
      "quote: number = this.estimate(); estimate(): number { return this.tariff.price(1); }",
  });
  const shop = `export class Shop {
    total: number = ${top.value()};
    ${place === "field" ? `private readonly tariff = ${create(top.inner(draw.chance(0.2) ? ["this.total"] : []))};` : ""}
    ${place === "constructor" ? "private readonly tariff: Tariff;" : ""}
    size: number = ${top.value()};
    ${dependent}

    constructor(${size}: number) {
      ${building.statements(0, 2)}
      ${place === "constructor" ? `this.tariff = ${create(building)};` : ""}
      this.size += ${size};
      ${building.statements(0, 1)}
    }

    price(amount: number): number {
      ${method.statements(0, 1)}
      ${place === "method" ? `const tariff = ${create(method)};` : ""}
      return ${place === "method" ? "" : "this."}tariff.price(${method.value()}) + this.total ${dependent && "+ this.quote"};
    }
  }`;
  return {
    ...shopProgram(top, shop, false),
    steps: [
      `inject-dependency #Shop.${place === "method" ? "price" : "tariff"} ${draw.option(0.3, "--pass callers")}`,
    ],
  };
}

/** The class `Shop`, what it depends on, and its users. */
function shopProgram(top: Scope, shop: string, hasSingleton: boolean): Omit<Sketch, "steps"> {
  const users = joinUsers(
    subclass(top, "Shop", (scope) => scope.value()),
    sites(top, { className: "Shop", create: (scope) => `new Shop(${scope.value()})` }),
  );
  return {
    modules: {
      priced,
      tariff: productClass(top, "Tariff", { heritage: "implements Priced" }),
      ...(hasSingleton && { standard: `export const standardTariff = new Tariff(${top.values(2)});` }),
      shop,
      users: users.code,
    },
    calls: users.calls,
  };
}
