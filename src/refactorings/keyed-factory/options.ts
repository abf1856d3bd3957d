import type { FactoryModel } from "../../engine/transforms/products/keyed/model";

export interface Options {
  readonly products: readonly string[];
  readonly style: FactoryModel["style"];
  readonly dependencies: readonly string[];
  readonly name: string;
  readonly keys: "union" | "enum";
  readonly lookup: FactoryModel["lookup"] | "methods" | "auto";
  readonly fallback: string;
  readonly reuse: boolean;
  readonly parse: boolean;
  readonly rewrite: boolean;
  readonly file: string;
}
