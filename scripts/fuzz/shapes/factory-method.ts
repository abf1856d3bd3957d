import { productClass, subclass } from "../pool/classes";
import { priced } from "../pool/products";
import type { Scope } from "../pool/scope";
import { joinUsers, sites } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const create = (scope: Scope): string => `new Truck(${scope.values(2)})`;
  const amount = top.parameter("amount");
  const hasFields = !draw.has("methods without this", 0.1);
  const method = top.body([amount], { writable: hasFields ? ["this.total"] : [], exits: ["return 0;"] });
  const scope = top.inner(["size"]);
  const other = draw.mix(
    0.7,
    {
      "site in a field": () =>
        `spare = ${create(top)}; express(size: number): number { return this.spare.price(size); }`,
      "site in a callback": () =>
        `express(size: number): number { return [1].map(() => ${create(scope)}.price(size))[0]; }`,
      "site in a function": () =>
        `express(size: number): number { return [1].map(function () { return ${create(scope)}.price(size); })[0]; }`,
      "site in a default value": () =>
        `express(size: number, truck = ${create(scope)}): number { return truck.price(size); }`,
      "site in an arrow field": () => `express = (size: number): number => ${create(scope)}.price(size);`,
    },
    () => `express(size: number): number { ${scope.statements(0, 1)}\nreturn ${create(scope)}.price(size); }`,
  );
  const depot = `export class Depot {
    total: number;

    constructor(size: number) { this.total = ${draw.has("site in the constructor", 0.25) ? `${create(top.inner(["size"]))}.price(1)` : "size"}; }

    price(${amount}: number): number {
      ${method.statements(0, 1)}
      const truck = ${create(method)};
      ${method.statements(0, 1)}
      return truck.price(${method.value()});
    }

    ${other}
  }`;
  const users = joinUsers(
    subclass(top, "Depot", (site) => site.value()),
    sites(top, {
      className: "Depot",
      isDetachable: !hasFields,
      create: (site) => `new Depot(${site.value()})`,
    }),
  );
  return {
    modules: {
      priced,
      truck: productClass(top, "Truck", { heritage: "implements Priced" }),
      depot,
      users: users.code,
    },
    calls: [...users.calls, "new Depot(1).express(count)"],
    steps: ["factory-method #Depot.price"],
  };
};
