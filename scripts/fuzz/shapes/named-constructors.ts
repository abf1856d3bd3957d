import { branches, keys } from "../pool/branches";
import { subclass } from "../pool/classes";
import type { Scope } from "../pool/scope";
import { joinUsers, sites } from "../pool/sites";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top) =>
  top.draw.mix(0.2, { overloads: () => withOverloads(top) }, () => withFlag(top));

const price =
  "price(amount: number): number { return amount + this.width * 2 + this.height * 3 + this.total * 5; }";

function storing(scope: Scope): string {
  const fields = scope.draw.chance(0.5) ? ["width", "height"] : ["height", "width"];
  return `${scope.statements(0, 1)}\n${fields.map((field) => `this.${field} = ${scope.value()};`).join("")}`;
}

function withOverloads(top: Scope): Sketch {
  const parcel = `export class Parcel {
    readonly width: number;
    total: number = ${top.value()};
    readonly height: number;

    constructor(text: string);
    constructor(width: number, height: number);
    constructor(first: string | number, second?: number) {
      if (typeof first === "string") { ${storing(top.inner(["first.length"]))} }
      else { ${storing(top.inner(["first", "second!"]))} }
    }

    ${price}
  }`;
  const create = (site: Scope): string =>
    `new Parcel(${top.draw.chance(0.5) ? `String(${site.value()})` : site.values(2)})`;
  const users = sites(top, { className: "Parcel", create });
  return {
    modules: { parcel, users: users.code },
    calls: users.calls,
    steps: ["named-constructors #Parcel"],
    needsTypes: true,
  };
}

function withFlag(top: Scope): Sketch {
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
      ${branches(scope, { key: "kind", cases, branch: storing, leaves: false, isTotal: true })}
      ${scope.statements(0, 1)}
    }

    ${price}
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
}
