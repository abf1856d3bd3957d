import { branches, keys } from "../pool/branches";
import { subclass } from "../pool/classes";
import type { Scope } from "../pool/scope";
import { joinUsers, sites } from "../pool/sites";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const { declaration, cases, values } = draw.mix(
    0.25,
    {
      "boolean flag": () => ({
        declaration: "export type Kind = boolean;",
        cases: ["true"],
        values: ["true", "false"],
      }),
    },
    () => keys(top, ["boxed", "rolled", "loose"]),
  );
  const first = top.parameter("first");
  const scope = top.body([first, "second"], { writable: draw.chance(0.3) ? ["this.total"] : [] });
  const branch = (inner: Scope): string =>
    `${inner.statements(0, 1)}\n${draw
      .pick([
        ["width", "height"],
        ["height", "width"],
      ])
      .map((field) => `this.${field} = ${inner.value()};`)
      .join("")}`;
  const isFlagFirst = draw.chance(0.4);
  const inOrder = (flag: () => string, numbers: () => string): string =>
    isFlagFirst ? `${flag()}, ${numbers()}` : `${numbers()}, ${flag()}`;
  const parcel = `${declaration}

  export class Parcel {
    readonly width: number;
    total: number = ${top.value()};
    readonly height: number;

    constructor(${inOrder(
      () => "kind: Kind",
      () => `${first}: number, second: number`,
    )}) {
      ${scope.statements(0, 1)}
      ${branches(scope, { key: "kind", cases, branch, leaves: false, isTotal: true })}
      ${scope.statements(0, 1)}
    }

    price(amount: number): number { return amount + this.width * 2 + this.height * 3 + this.total * 5; }
  }`;
  const flag = (site: Scope): string =>
    draw.mix(
      0.15,
      { "computed flag": () => `${site.condition()} ? ${values[0]} : ${draw.pick(values.slice(1))}` },
      () => draw.pick(values),
    );
  const create = (site: Scope): string =>
    `new Parcel(${inOrder(
      () => flag(site),
      () => site.values(2),
    )})`;
  const users = joinUsers(
    subclass(
      top,
      "Parcel",
      (site) =>
        inOrder(
          () => flag(site),
          () => site.values(2),
        ),
      0.06,
    ),
    sites(top, { className: "Parcel", create }),
  );
  return {
    modules: { parcel, users: users.code },
    calls: users.calls,
    steps: ["named-constructors #Parcel --flag kind"],
  };
};
