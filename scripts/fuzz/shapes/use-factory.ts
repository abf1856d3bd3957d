import { constructedClass } from "../pool/constructed";
import { priced, products } from "../pool/products";
import type { Scope } from "../pool/scope";
import { sites } from "../pool/sites";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top) =>
  top.draw.mix(0.15, { "factory from keyed-factory": () => afterKeyedFactory(top) }, () => withFactory(top));

function afterKeyedFactory(top: Scope): Sketch {
  const modules = { priced, ...products(top, { FlatPriced: 0, BulkPriced: 2 }) };
  const users = sites(top, { type: "Priced", create: (site) => `new BulkPriced(${site.values(2)})` });
  return {
    modules: { ...modules, users: users.code },
    calls: users.calls,
    steps: [
      `keyed-factory #Priced --no-rewrite ${top.draw.option(0.5, "--lookup registry")}`,
      "use-factory #BulkPriced",
    ],
    needsTypes: true,
  };
}

function withFactory(top: Scope): Sketch {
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
}
