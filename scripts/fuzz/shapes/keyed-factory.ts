import { priced, products, usersOfProducts } from "../pool/products";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const reuse = draw.option(0.35, "--reuse");
  const arities = { FlatPriced: 0, TieredPriced: draw.integer(0, 2), BulkPriced: draw.integer(0, 2) };
  const modules = { priced, ...products(top, arities) };
  const { boot, users, calls } = usersOfProducts(top, arities, () => "Priced");
  return {
    modules: { ...modules, boot, users },
    calls,
    steps: [
      `keyed-factory #Priced ${reuse} ${draw.option(0.3, "--lookup registry", reuse ? "" : "--lookup methods", "--keys enum", "--parse")}`,
    ],
    needsTypes: true,
  };
};
