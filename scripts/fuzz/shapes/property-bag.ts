import { constructedClass } from "../pool/constructed";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({
  ...constructedClass(top, {
    observedRate: 0.8,
    observers: { "told apart by a member": 'console.log("properties" in item ? "feature" : "parcel");' },
  }),
  steps: ["property-bag #Parcel"],
});
