import type { Sketch } from "../shape";
import { productClass, subclass } from "./classes";
import type { Subject } from "./observers";
import type { Scope } from "./scope";
import { joinUsers, sites } from "./sites";

interface Settings extends Pick<Subject, "observedRate" | "observers"> {
  readonly members?: string;
}

/** The class `Parcel`, and users that construct it. */
export function constructedClass(
  top: Scope,
  { members = "", ...observing }: Settings = {},
): Omit<Sketch, "steps"> {
  const { draw } = top;
  const inside = draw.mix(
    0.25,
    {
      "site in the class": () =>
        `grown(): Parcel { return new Parcel(${top.inner(["this.width"]).values(2)}); }`,
      "static instance": () => `static readonly standard: Parcel = new Parcel(${top.values(2)});`,
    },
    () => "",
  );
  const parcel = productClass(top, "Parcel", { members: `${members}\n\n${inside}` });
  const users = joinUsers(
    subclass(top, "Parcel", (scope) => scope.values(2)),
    sites(top, {
      className: "Parcel",
      ...observing,
      create: (scope) => `new Parcel(${argumentsFor(scope, /constructor\(.*height: number =/.test(parcel))})`,
    }),
  );
  const calls = inside.startsWith("grown") ? ["new Parcel(count, 1).grown().price(1)"] : [];
  return { modules: { parcel, users: users.code }, calls: [...users.calls, ...calls] };
}

/** Two numbers, of which the second may have a default. */
export function argumentsFor(scope: Scope, hasDefault: boolean): string {
  return scope.draw.mix(
    hasDefault ? 0.5 : 0.08,
    {
      "spread arguments": () => `...([${scope.values(2)}] as const)`,
      ...(hasDefault && {
        "omitted argument": () => scope.value(),
        "undefined argument": () => `${scope.value()}, undefined`,
      }),
    },
    () => scope.values(2),
  );
}
