import { createHash } from "node:crypto";

export type Variants<T> = Readonly<Record<string, () => T>>;

/** Seeded choices. Each ingredient draws from a stream of its own, so leaving one out changes little else. */
export class Draw {
  /** The names of the ingredients that were drawn. */
  readonly ingredients = new Set<string>();
  private position = 0;

  constructor(
    private stream: string,
    private readonly leftOut: readonly string[] = [],
  ) {}

  chance(rate: number): boolean {
    return this.fraction() < rate;
  }

  integer(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<T>(items: readonly T[]): T {
    const item = items[this.integer(0, items.length - 1)];
    if (item === undefined) throw new Error("There is nothing to pick from.");
    return item;
  }

  times<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.integer(least, most) }, (_, index) => make(index));
  }

  /** At the given rate one of the named ingredients, and otherwise the plain variant. */
  mix<T>(rate: number, ingredients: Variants<T>, plain: () => T): T {
    const { stream, position } = this;
    this.stream = `${stream}/${position}`;
    this.position = 0;
    const entries = Object.entries(ingredients);
    const [name, make] = entries.length > 0 && this.chance(rate) ? this.pick(entries) : [];
    const isIn = name !== undefined && make !== undefined && !this.leftOut.includes(name);
    if (isIn) this.ingredients.add(name);
    const result = isIn ? make() : plain();
    this.stream = stream;
    this.position = position + 1;
    return result;
  }

  has(ingredient: string, rate: number): boolean {
    return this.mix(rate, { [ingredient]: () => true }, () => false);
  }

  /** At the given rate one of the named texts, and otherwise the plain one. */
  text(rate: number, ingredients: Readonly<Record<string, string>>, plain = ""): string {
    const variants = Object.entries(ingredients).map(([name, text]) => [name, () => text] as const);
    return this.mix(rate, Object.fromEntries(variants), () => plain);
  }

  /** At the given rate one of the options, which count as ingredients. */
  option(rate: number, ...options: string[]): string {
    return this.text(rate, Object.fromEntries(options.map((option) => [option, option])));
  }

  private fraction(): number {
    return createHash("md5").update(`${this.stream}:${this.position++}`).digest().readUInt32BE() / 2 ** 32;
  }
}
