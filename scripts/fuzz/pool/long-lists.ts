import type { Sketch } from "../shape";
import { subclass } from "./classes";
import type { Scope } from "./scope";
import { joinUsers, sites } from "./sites";

export interface LongList {
  /** `modifier` stands before each parameter that can be a property. */
  readonly parameters: (modifier: string) => string;
  /** An expression for each parameter, as a number. */
  readonly numbers: readonly string[];
  readonly argumentsAt: (scope: Scope) => string;
}

/** Two required numbers, two with defaults that may have effects, an optional one, and perhaps a rest. */
export function longList(top: Scope): LongList {
  const { draw } = top;
  const first = top.parameter("width");
  const defaults = [top.inner([first]).value(), top.inner([first, "height", "depth"]).value()];
  const hasRest = draw.has("rest parameter", 0.15);
  const argumentsAt = (scope: Scope): string => {
    const required = draw.mix(0.1, { "spread arguments": () => `...([${scope.values(2)}] as const)` }, () =>
      scope.values(2),
    );
    const optional = draw.times(0, 3, () =>
      draw.mix(0.35, { placeholder: () => "undefined" }, () => scope.value()),
    );
    const rest = hasRest && optional.length === 3 ? draw.times(0, 2, () => scope.value()) : [];
    return [required, ...optional, ...rest].join(", ");
  };
  return {
    parameters: (modifier) =>
      `${modifier} ${first}: number, height: number, ${modifier} depth: number = ${defaults[0]},
      weight: number = ${defaults[1]}, ${modifier} discount?: number, ${hasRest ? "...extras: number[]" : ""}`,
    numbers: [
      first,
      "height",
      "depth",
      "weight",
      "(discount ?? 11)",
      ...(hasRest ? ["Math.max(0, ...extras)"] : []),
    ],
    argumentsAt,
  };
}

/** Each number with another factor, so that a swap shows. */
export function weighted(numbers: readonly string[]): string {
  return numbers.map((number, index) => `${number} * ${index + 2}`).join(" + ");
}

/** The class `Parcel` with a long constructor, and users that construct it. */
export function classWithLongList(top: Scope): Omit<Sketch, "steps"> {
  const { draw } = top;
  const { parameters, numbers, argumentsAt } = longList(top);
  const hasProperties = draw.has("parameter properties", 0.6);
  const hasBase = draw.has("base class", 0.2);
  const body = top.body(numbers, { writable: ["height"] });
  const base = `export class Shelf { level: number; constructor(level: number) { ${top.inner(["level"]).statements(0, 1)}\nthis.level = level; } }`;
  const inside = draw.mix(
    0.25,
    {
      "site in the class": () =>
        `grown(): Parcel { return new Parcel(${argumentsAt(top.inner(["this.total"]))}); }`,
      "static instance": () => `static readonly standard: Parcel = new Parcel(${argumentsAt(top)});`,
    },
    () => "",
  );
  const parcel = `export class Parcel ${hasBase ? "extends Shelf" : ""} {
    serial: number = ${top.value()};
    ${draw.text(0.3, { "initial value from a method": "early: number = this.measured();" })}
    total: number = ${top.value()};

    constructor(${parameters(hasProperties ? draw.pick(["readonly", "public"]) : "")}) {
      ${hasBase ? `super(${body.value()});` : ""}
      ${body.statements(0, 2)}
      this.total += ${weighted(numbers)};
    }

    measured(): number { console.log(${top.label()}, ${hasProperties ? "this.depth" : "this.serial"}, this.total); return 1; }

    price(amount: number): number { return amount + this.total + this.serial; }

    ${inside}
  }`;
  const users = joinUsers(
    subclass(top, "Parcel", argumentsAt, 0.3),
    sites(top, { className: "Parcel", create: (scope) => `new Parcel(${argumentsAt(scope)})` }),
  );
  const calls = inside.startsWith("grown") ? ["new Parcel(count, 1).grown().price(1)"] : [];
  return {
    modules: { ...(hasBase && { base }), parcel, users: users.code },
    calls: [...users.calls, ...calls],
  };
}
