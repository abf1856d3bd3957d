import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { quoted } from "../../engine/codegen/templates/restyle";
import {
  findImplementations,
  implementationNamed,
  isOnProductType,
  optionTextOf,
  productTypeAtCursor,
  requireImplementations,
} from "../../engine/patterns/implementations";
import { nounOf } from "../../engine/patterns/products/names";
import { holdsWord } from "../../engine/project/words";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { factoryFileOption, nameOption } from "../../engine/session/declaration-options";
import type { OptionContext } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { listed, lowerFirst } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { type FactoryModel, keyCode, templateData } from "../../engine/transforms/products/keyed-factory";
import { allowsEnums, declareFree, factoryDestination } from "../../engine/transforms/products/placement";
import { isReusable, requireSharable } from "../../engine/transforms/products/sharing";
import { rewriteProductSites } from "../../engine/transforms/products/sites";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { productsNamed } from "./products";

interface Options {
  readonly products: readonly string[];
  readonly name: string;
  readonly keys: "union" | "enum";
  readonly lookup: "switch" | "registry";
  readonly fallback: string;
  readonly reuse: boolean;
  readonly parse: boolean;
  readonly rewrite: boolean;
  readonly file: string;
}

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
      default: "every concrete implementation outside tests",
      candidates: (context) => implementationTexts(context).map((value) => ({ value })),
      suggest: implementationTexts,
      check: (products, { project, target }) => void productsNamed(project, target, products),
    },
    name: nameOption(
      {
        title: "Factory name",
        description: "The name of the factory class.",
        default: "AFactory",
      },
      ({ target }) => [`${nounOf(target)}Factory`, `${nounOf(target)}Creator`],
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
        { value: "switch", detail: "An exhaustive switch; a wrong key is a compile error" },
        { value: "registry", detail: "A map that `register` extends at run time, so any string is a key" },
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
      default: "on",
      suggest: () => true,
    },
    file: factoryFileOption(
      "Where the factory goes: a new file, or that of the interface or a product.",
      classesOf,
    ),
  },
  plan(type, options, draft) {
    const { project } = draft;
    const products = productsNamed(project, type, options.products, options.fallback);
    const classes = products.map(({ node }) => node);
    const destination = factoryDestination(project, options.file, type, classes);
    const factory = declare(draft, destination, options.name);
    const noun = nounOf(type);
    const companion = (preferredNames: string[], meaning?: "type"): Declared =>
      declareFree(draft, destination, preferredNames, meaning, classes.map(subjectName));
    const kindType = companion([`${noun}Kind`, `${noun}Key`], options.keys === "union" ? "type" : undefined);
    const factoryModel: FactoryModel = {
      type,
      products,
      name: factory.name,
      kindType: kindType.name,
      kindList: companion([`${lowerFirst(kindType.name)}s`]).name,
      argumentsType: companion([`${noun}Arguments`, `${options.name}Arguments`], "type").name,
      keys: options.keys === "enum" && !allowsEnums(project, destination) ? "object" : options.keys,
      lookup: options.lookup,
      fallback: options.fallback ? implementationNamed(project, type, options.fallback) : undefined,
      reuse: options.reuse,
    };
    const parser = options.parse ? companion([`parse${kindType.name}`]).name : "";
    const data = { ...templateData(draft, factoryModel, destination), parser };
    const users = [options.lookup, ...(parser ? ["parse"] : [])].map((part) =>
      draft.render(`keyed-factory/${part}`, data, destination),
    );
    const isTypeUsed = destination.isExported || users.some((part) => holdsWord(part, kindType.name));
    const code = [draft.render("keyed-factory/keys", { ...data, isTypeUsed }, destination), ...users];
    addDeclarations(draft, destination, code.filter(Boolean).join("\n\n"));
    addNotes(draft, factoryModel, destination);

    for (const product of options.rewrite ? products : []) {
      const isShared = options.reuse && isReusable(project, product.node);
      rewriteProductSites(draft, { destination, classes }, { node: product.node, type }, (site) => {
        if (isShared) requireSharable(project, site, product.node);
        const key =
          factoryModel.keys === "union"
            ? quoted(keyCode(factoryModel, product, ""), draft.styleAt(site).quote)
            : keyCode(factoryModel, product, refer(draft, kindType, site));
        draft.apply(
          site.getSourceFile(),
          callInPlaceOf(site, `${refer(draft, factory, site)}.create`, [key]),
        );
      });
    }
  },
});

function implementationTexts({ project, target }: Context): string[] {
  const classes = requireImplementations(project, target);
  return classes.map((node) => optionTextOf(project, node, classes));
}

function classesOf({ project, target, options }: Context): ClassNode[] {
  return productsNamed(project, target, options.products, options.fallback).map(({ node }) => node);
}

function addNotes(
  draft: Draft,
  { type, products, keys, kindType, reuse }: FactoryModel,
  destination: Destination,
): void {
  const { project } = draft;
  for (const { node, reason } of findImplementations(project, type).leftOut) {
    if (!products.some((product) => product.node === node))
      draft.note(`\`${subjectName(node)}\` (${project.where(node)}) is left out: ${reason}.`);
  }
  if (keys === "object")
    draft.note(
      `\`${kindType}\` is a constant object, as ${project.shown(destination.path)} cannot have an enum.`,
    );
  const fresh = products
    .filter(({ node }) => reuse && !isReusable(project, node))
    .map(({ node }) => subjectName(node));
  if (fresh.length > 0) draft.note(`Not reused, because of their parameters: ${listed(fresh)}.`);
}
