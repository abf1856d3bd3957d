import { constructedClass } from "../pool/constructed";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { draw } = top;
  const parameters = "(width: number, height: number): Parcel";
  const forwarding = "return new Parcel(width, height);";
  const lookalike = draw.mix(
    0.4,
    {
      "swapped arguments": () => `static of${parameters} { return new Parcel(height, width); }`,
      "factory with work": () =>
        `static of${parameters} { console.log(${top.inner(["width"]).value()});\n${forwarding} }`,
      "default in the factory": () =>
        `static of(width: number, height: number = ${top.value()}): Parcel { ${forwarding} }`,
    },
    () => "",
  );
  const factory = `create${parameters} { ${forwarding} }`;
  const outside = draw.text(0.5, {
    "factory function": `export function ${factory.replace("create", "createParcel")}`,
    "factory class": `export class ParcelFactory { static ${factory} }`,
  });
  const { modules, calls } = constructedClass(top, {
    members: `${lookalike}\n\n${outside ? "" : `static ${factory}`}`,
  });
  const { users = "", ...classes } = modules;
  return {
    modules: { ...classes, ...(outside && { making: outside }), users },
    calls,
    steps: ["use-factory #Parcel"],
  };
};
