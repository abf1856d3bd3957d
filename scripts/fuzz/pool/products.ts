import type { Sketch } from "../shape";
import { productClass } from "./classes";
import type { Subject } from "./observers";
import type { Scope } from "./scope";
import { sites } from "./sites";

/** How many numbers each class's constructor takes. */
type Arities = Readonly<Record<string, number>>;

export const priced = "export interface Priced { tag?: number; price(amount: number): number; }";

/** Implementations of an interface like `Priced`, each in a module of its own. */
export function products(
  top: Scope,
  arities: Arities,
  typeOf: (name: string) => string = () => "Priced",
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(arities).map(([name, arity]) => [
      name.toLowerCase(),
      productClass(top, name, { heritage: `implements ${typeOf(name)}`, arity }),
    ]),
  );
}

/** Users of any of the classes, and a module that uses just one of them while it loads. */
export function usersOfProducts(
  top: Scope,
  arities: Arities,
  typeOf: (name: string) => string,
): { boot: string; users: string; calls: string[] } {
  const subjectOf = ([name, arity]: [string, number]): Subject => {
    const create = (scope: Scope): string => `new ${name}(${scope.values(arity)})`;
    const tagged = `const tagged: ${typeOf(name)} = item; console.log(tagged.tag); tagged.tag = count;`;
    return { className: name, type: typeOf(name), create, observers: { "optional member set": tagged } };
  };
  const subjects = Object.entries(arities).map(subjectOf);
  const users = top.draw.times(2, 2, () => sites(top, top.draw.pick(subjects), 1));
  const boot = `export const standard = ${top.draw.pick(subjects).create(top)}.price(1);`;
  return {
    boot,
    users: users.map(({ code }) => code).join("\n\n"),
    calls: ["standard", ...users.flatMap(({ calls }) => calls)],
  };
}

/** Two interfaces, each implemented for two regions. */
export function families(top: Scope): Omit<Sketch, "steps"> {
  const { draw } = top;
  const [lamp, heater] = [draw.pick([0, 0, 1, 2]), draw.pick([0, 0, 1])];
  const arities = { NordicLamp: lamp, NordicHeater: heater, AlpineLamp: lamp, AlpineHeater: heater };
  const typeOf = (name: string): string => name.replace(/^(Nordic|Alpine)/, "");
  const appliances = ["Lamp", "Heater"].map((name) => priced.replace("Priced", name)).join("\n\n");
  const modules = { appliances, ...products(top, arities, typeOf) };
  const { boot, users, calls } = usersOfProducts(top, arities, typeOf);
  const scope = top.body([], { writable: ["count"] });
  const condition = scope.condition();
  const branch = (inner: Scope): string =>
    `const lamp: Lamp = new NordicLamp(${inner.values(lamp)}); ${inner.statements(0, 1)}
    const heater: Heater = new NordicHeater(${inner.values(heater)});
    return lamp.price(${inner.value()}) + heater.price(1);`;
  const nordic = branch(scope.inner());
  const alpine = draw
    .mix(0.25, { "unlike branches": () => branch(scope.inner()) }, () => nordic)
    .replaceAll("Nordic", "Alpine");
  const furnish = `export function furnish(count: number): number { if (${condition}) { ${nordic} } else { ${alpine} } }`;
  return {
    modules: { ...modules, boot, users: `${users}\n\n${furnish}` },
    calls: [...calls, "furnish(count)"],
    needsTypes: true,
  };
}
