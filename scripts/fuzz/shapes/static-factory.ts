import { constructedClass } from "../pool/constructed";
import type { Shape } from "../shape";

export const shape: Shape = (top) => ({
  ...constructedClass(top),
  steps: [`static-factory #Parcel ${top.draw.option(0.2, "--name of", "--constructor public")}`],
});
