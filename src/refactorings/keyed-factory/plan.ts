import type { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { quoted } from "../../engine/codegen/templates/restyle";
import { findImplementations, implementationNamed } from "../../engine/patterns/implementations";
import { nounOf } from "../../engine/patterns/products/names";
import { holdsWord } from "../../engine/project/words";
import { usesOf } from "../../engine/semantics/class-uses";
import type { TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { listed, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import {
  type Companions,
  type FactoryModel,
  keyCode,
  type Product,
} from "../../engine/transforms/products/keyed/model";
import { templateData } from "../../engine/transforms/products/keyed/render";
import {
  allowsUnerasableSyntax,
  declareFree,
  factoryDestination,
  nameNearestFirst,
} from "../../engine/transforms/products/placement";
import { isReusable, requireSharable } from "../../engine/transforms/products/sharing";
import { rewriteProductSites } from "../../engine/transforms/products/sites";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { decoratorCode, dependenciesNamed, dependencyCode, injectorFor } from "./instance";
import { LocalFactories } from "./local-factories";
import { productsNamed } from "./products";

export interface Options {
  readonly products: readonly string[];
  readonly style: FactoryModel["style"];
  readonly dependencies: readonly string[];
  readonly name: string;
  readonly keys: "union" | "enum";
  readonly lookup: FactoryModel["lookup"];
  readonly fallback: string;
  readonly reuse: boolean;
  readonly parse: boolean;
  readonly rewrite: boolean;
  readonly file: string;
}

/** The declarations that sites name. */
interface Declarations {
  readonly factory: Declared;
  readonly kindType: Declared;
  /** The shared instance of a factory object, if it can have one. */
  readonly instance?: Declared;
  readonly isInjected: boolean;
}

export function planKeyedFactory(type: TypeDeclaration, options: Options, draft: Draft): void {
  const { project } = draft;
  const { name, style, lookup } = options;
  const products = productsNamed(project, type, options.products, options.fallback);
  const classes = products.map(({ node }) => node);
  const destination = factoryDestination(project, options.file, type, classes);
  nameNearestFirst(draft, classes, destination);
  const companion = (preferredNames: string[], meaning?: "type"): Declared =>
    declareFree(draft, destination, preferredNames, meaning, classes.map(subjectName));
  const factory = declare(draft, destination, name);
  const noun = nounOf(type);
  const kindType = companion(
    [`${noun}Kind`, `${noun}Key`, `${upperFirst(name)}Kind`],
    options.keys === "union" ? "type" : undefined,
  );
  const model: FactoryModel = {
    type,
    products,
    style,
    name,
    kindType: kindType.name,
    kindList: companion([`${lowerFirst(kindType.name)}s`, `all${kindType.name}s`, `${lowerFirst(name)}Kinds`])
      .name,
    keys: options.keys === "enum" && !allowsUnerasableSyntax(project, destination) ? "object" : options.keys,
    lookup,
    fallback: options.fallback ? implementationNamed(project, type, options.fallback) : undefined,
    reuse: options.reuse,
    dependencies: dependenciesNamed(project, classes, options.dependencies),
    companions:
      style === "function" ? companionsOf(noun, options, (names) => companion(names).name) : undefined,
  };
  const injector = style === "instance" ? injectorFor(project, destination) : undefined;
  const isShared = style === "instance" && !injector && model.dependencies.length === 0;
  const instance = isShared ? companion([lowerFirst(name), `default${upperFirst(name)}`]) : undefined;
  const { isolatedDeclarations } = project.optionsOf(destination.path);
  const data = {
    ...templateData(draft, model, destination),
    parser: options.parse ? companion([`parse${kindType.name}`, `parse${upperFirst(name)}Kind`]).name : "",
    decorator: injector ? decoratorCode(draft, injector, name, destination) : "",
    dependencies: dependencyCode(draft, model.dependencies, destination, !!injector),
    hasParameterProperties: allowsUnerasableSyntax(project, destination),
    instance: instance?.name ?? "",
    isInstanceTyped: !!isolatedDeclarations,
  };
  const parts = [draft.render(`keyed-factory/${style === "static" ? lookup : style}`, data, destination)];
  if (options.parse) {
    const asksInstance = style === "instance" && lookup === "registry";
    if (asksInstance && !instance)
      refuse(type, "Each instance of this registry has keys of its own, so no one function can parse them.");
    const kinds = asksInstance ? { allKinds: `${data.instance}.kinds()` } : {};
    parts.push(draft.render("keyed-factory/parse", { ...data, ...kinds }, destination));
  }
  const isTypeUsed = destination.isExported || parts.some((part) => holdsWord(part, kindType.name));
  const keys = draft.render("keyed-factory/keys", { ...data, isTypeUsed }, destination);
  addDeclarations(draft, destination, [keys, ...parts].filter(Boolean).join("\n\n"));
  addNotes(draft, model, destination);
  if (options.rewrite)
    rewriteSites(draft, model, destination, { factory, kindType, instance, isInjected: !!injector });
}

/** Reserves only the names that the options lead to. */
function companionsOf(
  noun: string,
  { name, lookup, reuse }: Options,
  reserve: (preferredNames: string[]) => string,
): Companions {
  const isRegistry = lookup === "registry";
  const named = (isNeeded: boolean, preferred: string, suffix: string): string =>
    isNeeded ? reserve([preferred, name + suffix]) : "";
  return {
    instances: named(reuse && !isRegistry, `${lowerFirst(noun)}Instances`, "Instances"),
    creators: named(isRegistry, `${lowerFirst(noun)}Creators`, "Registry"),
    register: named(isRegistry, `register${noun}`, "Registration"),
    once: named(reuse && isRegistry, "once", "Once"),
  };
}

function rewriteSites(
  draft: Draft,
  model: FactoryModel,
  destination: Destination,
  { factory, kindType, instance, isInjected }: Declarations,
): void {
  const { project } = draft;
  const { type, products, style, dependencies } = model;
  const classes = products.map(({ node }) => node);
  const sites = classes.flatMap((node) => usesOf(project, node).sites.map((site) => ({ site, node })));
  const locals =
    dependencies.length > 0 ? new LocalFactories(draft, factory, dependencies, sites) : undefined;
  const rewrite = (site: ts.NewExpression, product: Product): void => {
    if (isInjected) refuse(site, `\`${factory.name}\` has to be injected into this code.`);
    if (model.reuse && isReusable(project, product.node)) requireSharable(project, site, product.node);
    const key =
      model.keys === "union"
        ? quoted(keyCode(model, product, ""), draft.styleAt(site).quote)
        : keyCode(model, product, refer(draft, kindType, site));
    if (locals) return locals.rewrite({ site, node: product.node }, key);
    const receiver = refer(draft, instance ?? factory, site);
    const callee = style === "function" ? receiver : `${receiver}.create`;
    draft.apply(site.getSourceFile(), callInPlaceOf(site, callee, [key]));
  };
  for (const product of products)
    rewriteProductSites(draft, { destination, classes }, { node: product.node, type }, (site) =>
      rewrite(site, product),
    );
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
