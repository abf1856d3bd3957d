import { constructedClass } from "../pool/constructed";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({
  ...constructedClass(top, { observedRate: 0.8 }),
  steps: ["property-bag #Parcel"],
});
