import { productClass, subclass } from "../pool/classes";
import { priced } from "../pool/products";
import type { Scope } from "../pool/scope";
import { joinUsers, sites } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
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
  const users = joinUsers(
    subclass(top, "Shop", (scope) => scope.value()),
    sites(top, { className: "Shop", create: (scope) => `new Shop(${scope.value()})` }),
  );
  return {
    modules: {
      priced,
      tariff: productClass(top, "Tariff", { heritage: "implements Priced" }),
      shop,
      users: users.code,
    },
    calls: users.calls,
    steps: [
      `inject-dependency #Shop.${place === "method" ? "price" : "tariff"} ${draw.option(0.3, "--pass callers")}`,
    ],
  };
};
