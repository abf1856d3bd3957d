import { families } from "../pool/products";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({
  ...families(top),
  steps: ["abstract-factory #Lamp --name ApplianceFactory"],
});
