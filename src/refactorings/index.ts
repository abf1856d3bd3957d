import type { Refactoring } from "../engine/session/refactoring";
import { abstractFactory } from "./abstract-factory";
import { addProduct } from "./add-product";
import { asyncFactory } from "./async-factory";
import { builder } from "./builder";
import { command } from "./command";
import { conditionalToFactory } from "./conditional-to-factory";
import { decorator } from "./decorator";
import { extractInterface } from "./extract-interface";
import { factoryClass } from "./factory-class";
import { factoryMethod } from "./factory-method";
import { injectDependency } from "./inject-dependency";
import { inlineFactory } from "./inline-factory";
import { keyedFactory } from "./keyed-factory";
import { lookupTable } from "./lookup-table";
import { namedConstructors } from "./named-constructors";
import { optionsObject } from "./options-object";
import { propertyBag } from "./property-bag";
import { publisher } from "./publisher";
import { serviceFactory } from "./service-factory";
import { slimConstructor } from "./slim-constructor";
import { splitInterface } from "./split-interface";
import { state } from "./state";
import { staticFactory } from "./static-factory";
import { strategy } from "./strategy";
import { subclasses } from "./subclasses";
import { templateMethod } from "./template-method";
import { useFactory } from "./use-factory";

export const refactorings: readonly Refactoring[] = [
  staticFactory,
  factoryClass,
  namedConstructors,
  optionsObject,
  builder,
  slimConstructor,
  asyncFactory,
  keyedFactory,
  conditionalToFactory,
  abstractFactory,
  serviceFactory,
  factoryMethod,
  addProduct,
  injectDependency,
  useFactory,
  inlineFactory,
  extractInterface,
  splitInterface,
  decorator,
  state,
  strategy,
  command,
  lookupTable,
  subclasses,
  templateMethod,
  publisher,
  propertyBag,
];
