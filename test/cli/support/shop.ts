/** A small project with one site that can be rewritten in each of two files. */
export const shop: Record<string, string> = {
  "src/money.ts": `// Prices in €, for the café.
export class Money {
  constructor(readonly cents: number) {}

  plus(other: Money): Money {
    return new Money(this.cents + other.cents);
  }
}
`,
  "src/main.ts": `import { Money } from "./money";

function price(): Money {
  const naïve = new Money(250); // “about”
  return naïve.plus(naïve);
}

console.log("Größe", price().cents);
`,
};

export const money = "src/money.ts#Money";
