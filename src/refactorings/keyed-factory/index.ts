import { UsageError } from "../../engine/errors";
import {
  findImplementations,
  isOnProductType,
  optionTextOf,
  productTypeAtCursor,
  requireImplementations,
} from "../../engine/patterns/implementations";
import { factoryNames, layerPrefixOf, nounOf } from "../../engine/patterns/products/names";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { factoryFileOption, nameOption } from "../../engine/session/declaration-options";
import type { OptionContext } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { refuse } from "../../engine/syntax/nodes";
import {
  possibleDependencies,
  sharedDependencies,
} from "../../engine/transforms/products/keyed/dependencies";
import { isReusable } from "../../engine/transforms/products/sharing";
import { dependenciesNamed } from "./instance";
import type { Options } from "./options";
import { planKeyedFactory } from "./plan";
import { productsNamed, suggestedProducts } from "./products";

type Context = OptionContext<TypeDeclaration, Options>;

export const keyedFactory = defineRefactoring<TypeDeclaration, Options>({
  id: "keyed-factory",
  title: "Generate Keyed Factory",
  kind: "extract",
  summary: "Picks an implementation by a key, so that its users know only the interface.",
  offeredAt: isOnProductType,
  findTarget(cursor, project) {
    const type = productTypeAtCursor(cursor, project);
    if (findImplementations(project, type).leftOut.length === 0) requireImplementations(project, type);
    return type;
  },
  options: {
    products: {
      kind: "list",
      title: "Products",
      description: "The classes that the factory constructs. `key=Class` gives one another key.",
      hint: "The classes that the factory constructs. To give one another key, add it as `key=Class`.",
      default: "every concrete implementation outside tests that is not private to its file",
      candidates: (context) => implementationTexts(context).map((value) => ({ value })),
      suggest: (context) => implementationTexts(context, suggestedProducts(context.project, context.target)),
      check: (products, { project, target }) => void productsNamed(project, target, products),
    },
    style: {
      kind: "choice",
      title: "Kind of factory",
      description: "What the factory is.",
      choices: [
        { value: "static", detail: "A class with a static method" },
        {
          value: "instance",
          detail: "An object that takes the products' shared dependencies, to inject or fake",
        },
        { value: "function", detail: "A plain function" },
      ],
    },
    dependencies: {
      kind: "list",
      title: "Dependencies",
      description: "For an instance: the products' parameters that it takes once, in its constructor.",
      default: "the services and settings that several products take",
      asked: (context) => dependencyNames(context).length > 0,
      candidates: (context) => dependencyNames(context).map((value) => ({ value })),
      suggest: (context) =>
        context.options.style === "instance"
          ? sharedDependencies(context.project, context.target, classesOf(context)).map(({ name }) => name)
          : [],
      check(names, context) {
        if (names.length === 0) return;
        if (context.options.style !== "instance")
          throw new UsageError("Only `--style instance` takes dependencies.");
        dependenciesNamed(context.project, classesOf(context), names);
      },
    },
    name: nameOption(
      {
        title: "Factory name",
        description: "The name of the factory's class or function.",
        default: "AFactory, or createA for a function",
      },
      ({ target, options }) =>
        factoryNames(
          (options.style === "function" ? "" : layerPrefixOf(subjectName(target))) + nounOf(target),
          options.style,
        ),
    ),
    keys: {
      kind: "choice",
      title: "Keys",
      description: "The type of the keys.",
      choices: [
        { value: "union", detail: "A union of string literals" },
        { value: "enum", detail: "An enum, or a constant object where the project allows no enums" },
      ],
    },
    lookup: {
      kind: "choice",
      title: "Lookup",
      description: "How a key leads to its class.",
      choices: [
        {
          value: "auto",
          detail: "A switch, or methods for products that take many unlike arguments",
        },
        { value: "switch", detail: "An exhaustive switch; a wrong key is a compile error" },
        { value: "registry", detail: "A map that `register` extends at run time, so any string is a key" },
        { value: "methods", detail: "No keys, but a method or function for each product" },
      ],
    },
    fallback: {
      kind: "choice",
      title: "Unknown keys",
      description: "The class to construct for an unknown key.",
      default: "an error that names the key and the valid ones",
      candidates: (context) => [
        { value: "", label: "Throw an error" },
        ...implementationTexts(context).map((value) => ({ value })),
      ],
      check: (fallback, { project, target, options }) =>
        void productsNamed(project, target, options.products, fallback),
    },
    reuse: {
      kind: "flag",
      title: "Reuse instances",
      description: "Keeps one instance per key, for the products without parameters.",
      asked: (context) => classesOf(context).some((node) => isReusable(context.project, node)),
      check(reuse, context) {
        if (reuse && !classesOf(context).some((node) => isReusable(context.project, node)))
          refuse(context.target, "Every product takes parameters, so there is no instance to reuse.");
      },
    },
    parse: {
      kind: "flag",
      title: "Parse user text",
      description: "Adds a function from text to a key, which ignores letter case.",
    },
    rewrite: {
      kind: "flag",
      title: "Rewrite sites",
      description: "Rewrites each `new` for which the interface is enough. `--no-rewrite` only generates.",
      hint: "Calls the factory in place of each `new` for which the interface is enough.",
      default: "on",
      suggest: () => true,
    },
    file: factoryFileOption(
      "Where the factory goes: a new file, or that of the interface or a product.",
      classesOf,
    ),
  },
  plan: planKeyedFactory,
});

function implementationTexts({ project, target }: Context, chosen?: readonly ClassNode[]): string[] {
  const classes = requireImplementations(project, target);
  return (chosen ?? classes).map((node) => optionTextOf(project, node, classes));
}

function classesOf({ project, target, options }: Context): ClassNode[] {
  return productsNamed(project, target, options.products, options.fallback).map(({ node }) => node);
}

function dependencyNames(context: Context): string[] {
  const isInstance = context.options.style === "instance";
  return isInstance ? possibleDependencies(context.project, classesOf(context)).map(({ name }) => name) : [];
}
