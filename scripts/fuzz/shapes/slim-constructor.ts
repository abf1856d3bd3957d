import { subclass } from "../pool/classes";
import { argumentsFor } from "../pool/constructed";
import { joinUsers, sites } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const first = top.parameter("first");
  const hasDefault = draw.has("default value", 0.25);
  const hasBase = draw.has("base class", 0.2);
  const scope = top.body(["second"], { writable: [first] });
  const base = `export class Shelf { depth: number; constructor(depth: number) { ${top.inner(["depth"]).statements(0, 1)}\nthis.depth = depth; } }`;
  const parcel = `export class Parcel ${hasBase ? "extends Shelf" : ""} {
    ${draw.pick(["readonly", "private", ""])} width: number;
    total: number = ${top.value()};
    height: number;

    constructor(${first}: number, second: number ${hasDefault ? `= ${top.inner([first]).value()}` : ""}) {
      ${hasBase ? `super(${scope.value()});` : ""}
      ${scope.declare((name) => `const ${name} = Math.max(${first}, ${scope.value()});`)}
      ${draw.chance(0.6) ? `if (second > 500) throw new Error("Too large");` : ""}
      ${scope.statements(0, 2)}
      ${draw
        .pick([
          ["width", "height"],
          ["height", "width"],
        ])
        .map((field) => `this.${field} = ${scope.value()} + ${scope.operand()};\n${scope.statements(0, 1)}`)
        .join("\n")}
      ${draw.mix(
        0.4,
        {
          "work on the fields": () =>
            scope.inner(["this.width"], { writable: ["this.total", "this.height"] }).statements(1, 2),
          "method call in the constructor": () => "this.total += this.price(1);",
          "helper method": () => `this.height += this.scaled(${scope.value()});`,
        },
        () => "",
      )}
    }

    price(amount: number): number { return amount + this.width * 2 + this.height * 3 + this.total * 5; }

    private scaled(size: number): number { return size * ${top.value()}; }
  }`;
  const users = joinUsers(
    subclass(top, "Parcel", (site) => site.values(2), 0.03),
    sites(top, { className: "Parcel", create: (site) => `new Parcel(${argumentsFor(site, hasDefault)})` }),
  );
  return {
    modules: { ...(hasBase && { base }), parcel, users: users.code },
    calls: users.calls,
    steps: ["slim-constructor #Parcel"],
  };
};
