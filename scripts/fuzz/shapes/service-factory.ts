import { families } from "../pool/products";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({
  ...families(top),
  steps: ["service-factory #Lamp --name ApplianceFactory"],
});
