import type { Refactoring } from "../engine/refactoring";
import { factoryClass } from "./factory-class";
import { staticFactory } from "./static-factory";

export const refactorings: readonly Refactoring[] = [staticFactory, factoryClass];
