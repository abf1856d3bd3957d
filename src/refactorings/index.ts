import type { Refactoring } from "../engine/refactoring";
import { asyncFactory } from "./async-factory";
import { factoryClass } from "./factory-class";
import { factoryMethod } from "./factory-method";
import { injectDependency } from "./inject-dependency";
import { inlineFactory } from "./inline-factory";
import { keyedFactory } from "./keyed-factory";
import { conditionalToFactory } from "./conditional-to-factory";
import { extractInterface } from "./extract-interface";
import { namedConstructors } from "./named-constructors";
import { slimConstructor } from "./slim-constructor";
import { splitInterface } from "./split-interface";
import { abstractFactory } from "./abstract-factory";
import { serviceFactory } from "./service-factory";
import { command } from "./command";
import { state } from "./state";
import { strategy } from "./strategy";
import { templateMethod } from "./template-method";
import { addProduct } from "./add-product";
import { decorator } from "./decorator";
import { publisher } from "./publisher";
import { propertyBag } from "./property-bag";
import { staticFactory } from "./static-factory";
import { useFactory } from "./use-factory";

export const refactorings: readonly Refactoring[] = [
  staticFactory,
  factoryClass,
  keyedFactory,
  inlineFactory,
  useFactory,
  conditionalToFactory,
  extractInterface,
  splitInterface,
  abstractFactory,
  serviceFactory,
  slimConstructor,
  state,
  strategy,
  command,
  templateMethod,
  addProduct,
  decorator,
  publisher,
  propertyBag,
  namedConstructors,
  asyncFactory,
  injectDependency,
  factoryMethod,
];
