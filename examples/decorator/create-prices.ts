import type { Prices } from "./prices.js";

class ListPrices implements Prices {
  readonly currency = "EUR";

  priceOf(sku: string, amount = 1): number {
    return (sku === "tea" ? 3 : 5) * amount;
  }
}

export function createPrices(): Prices {
  return new ListPrices();
}
