export interface Prices {
  readonly currency: string;
  priceOf(sku: string, amount?: number): number;
}
