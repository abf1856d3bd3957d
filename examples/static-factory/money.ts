export type Currency = "EUR" | "USD";

export class Money {
  /** An amount in the currency's smallest unit. */
  constructor(
    readonly cents: number,
    readonly currency: Currency = "EUR",
  ) {}

  plus(other: Money): Money {
    return new Money(this.cents + other.cents, this.currency);
  }

  toString(): string {
    return `${(this.cents / 100).toFixed(2)} ${this.currency}`;
  }
}
