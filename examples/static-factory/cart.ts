import { Money } from "./money.js";

export function total(prices: Money[]): Money {
  return prices.reduce((sum, price) => sum.plus(price), new Money(0));
}
