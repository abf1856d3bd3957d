import type { Draw } from "../draw";
import { type Ingredient, ingredients } from "./ingredients";

/** Names that generated code likes to use too. */
const localNames = [
  "result",
  "value",
  "key",
  "args",
  "instance",
  "context",
  "factory",
  "state",
  "extra",
  "base",
  "account",
  "parcel",
  "createParcel",
  "createCarrier",
];
const deepestNesting = 3;

interface Abilities {
  /** Numbers that code here may assign to. They can be read as well. */
  readonly writable?: readonly string[];
  readonly isAsync?: boolean;
  /** The statements that leave from here, such as `return 0;`. */
  readonly exits?: readonly string[];
}

/** What all the scopes of one program share. */
interface Shared {
  readonly draw: Draw;
  readonly palette: readonly string[];
  readonly taken: Set<string>;
  serial: number;
  nesting: number;
}

/** A place in a program, and the source of the expressions and statements that are well typed there. */
export class Scope {
  readonly draw: Draw;
  readonly writable: readonly string[];
  readonly isAsync: boolean;
  readonly exits: readonly string[];
  readonly readable: string[];

  private constructor(
    private readonly shared: Shared,
    readable: readonly string[],
    { writable = [], isAsync = false, exits = [] }: Abilities,
  ) {
    this.draw = shared.draw;
    this.readable = [...new Set([...readable, ...writable])];
    this.writable = writable;
    this.isAsync = isAsync;
    this.exits = exits;
  }

  /** A program has only a few ingredients, so that what one causes is often noticed by its like. */
  static ofProgram(draw: Draw): Scope {
    const palette = draw.times(1, 4, () => draw.pick(Object.keys(ingredients)));
    if (draw.chance(0.3)) palette.push("logged effect");
    return new Scope({ draw, palette, taken: new Set(), serial: 0, nesting: 0 }, [], {});
  }

  /** A block inside this one. */
  inner(readable: readonly string[] = [], more: Abilities = {}): Scope {
    return new Scope(this.shared, [...this.readable, ...readable], {
      writable: [...this.writable, ...(more.writable ?? [])],
      isAsync: more.isAsync ?? this.isAsync,
      exits: more.exits ?? this.exits,
    });
  }

  /** The body of an arrow function. */
  callback(parameters: readonly string[] = []): Scope {
    return this.inner(parameters, { isAsync: false, exits: [] });
  }

  /** The body of a function or method. */
  body(readable: readonly string[], abilities: Abilities): Scope {
    return this.inner(readable, { isAsync: false, exits: [], ...abilities });
  }

  operand(): string {
    const isName = this.draw.chance(0.75) && this.readable.length > 0;
    return isName ? this.draw.pick(this.readable) : String(this.draw.integer(1, 9));
  }

  value(): string {
    const plain = (): string =>
      this.draw.chance(0.7)
        ? this.operand()
        : `(${this.operand()} ${this.draw.pick(["+", "*"])} ${this.operand()})`;
    return this.mixIn(0.45, ({ values }) => values, plain);
  }

  values(count: number): string {
    return Array.from({ length: count }, () => this.value()).join(", ");
  }

  condition(): string {
    return `${this.value()} > ${this.draw.integer(0, 4)}`;
  }

  statements(least: number, most: number): string {
    const statement = (): string =>
      this.mixIn(
        0.4,
        ({ statements }) => statements,
        () => this.plainStatement(),
      );
    return this.draw.times(least, most, statement).join("\n");
  }

  atLoad(): string {
    return this.mixIn(
      0.4,
      ({ atLoad }) => atLoad && [atLoad],
      () => "",
    );
  }

  eachRound(): string {
    const drawn = [...new Set(this.shared.palette)].filter((name) => this.draw.ingredients.has(name));
    return drawn.map((name) => ingredients[name]?.eachRound ?? "").join("");
  }

  /** A parameter's name, which may hide one of the module. */
  parameter(plain: string): string {
    const rate = this.shared.palette.includes("shadowed name") ? 0.5 : 0;
    return this.draw.mix(
      rate,
      { "shadowed name": () => this.draw.pick(["fee", "fee", "limit"]) },
      () => plain,
    );
  }

  declare(write: (name: string) => string, name = this.freeName()): string {
    const declaration = write(name);
    this.readable.push(name);
    return declaration;
  }

  uniqueName(stem: string): string {
    return `${stem}${++this.shared.serial}`;
  }

  label(): string {
    return `"${this.uniqueName("at")}"`;
  }

  private freeName(): string {
    const name = this.draw.pick(localNames);
    const isTaken = this.shared.taken.has(name);
    this.shared.taken.add(name);
    return isTaken ? this.uniqueName(name) : name;
  }

  private plainStatement(): string {
    const { draw } = this;
    if (draw.chance(0.35)) return this.declare((name) => `const ${name}: number = ${this.value()};`);
    if (draw.chance(0.5) && this.writable.length > 0)
      return `${draw.pick(this.writable)} += ${this.value()};`;
    const log = `console.log(${this.label()}, ${this.value()});`;
    return draw.chance(0.2) ? `if (${this.condition()}) ${log}` : log;
  }

  private mixIn(
    rate: number,
    snippetsOf: (ingredient: Ingredient) => Ingredient["values"],
    plain: () => string,
  ): string {
    const { shared, draw } = this;
    const names = this.isAsync ? [...shared.palette, "await"] : shared.palette;
    const variants = names.flatMap((name) => {
      const snippets = snippetsOf(ingredients[name] ?? {});
      return snippets ? [[name, () => draw.pick(snippets)(this) ?? plain()] as const] : [];
    });
    shared.nesting++;
    const text = draw.mix(shared.nesting > deepestNesting ? 0 : rate, Object.fromEntries(variants), plain);
    shared.nesting--;
    return text;
  }
}
