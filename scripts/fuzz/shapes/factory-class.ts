import { constructedClass } from "../pool/constructed";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({
  ...constructedClass(top),
  steps: [`factory-class #Parcel ${top.draw.option(0.6, "--style instance", "--style function")}`],
});
