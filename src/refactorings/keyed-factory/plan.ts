import type { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { quoted } from "../../engine/codegen/templates/restyle";
import {
  implementationNamed,
  omittedProducts,
  proposedProducts,
} from "../../engine/patterns/implementations";
import { layerPrefixOf, nounOf } from "../../engine/patterns/products/names";
import { holdsWord } from "../../engine/project/words";
import { usesOf } from "../../engine/semantics/class-uses";
import type { TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { listed, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { type Dependency, suppliedTo } from "../../engine/transforms/products/keyed/dependencies";
import {
  type Companions,
  type FactoryModel,
  keyCode,
  type Product,
} from "../../engine/transforms/products/keyed/model";
import { productMethod } from "../../engine/transforms/products/keyed/product-methods";
import { templateData } from "../../engine/transforms/products/keyed/render";
import {
  allowsUnerasableSyntax,
  declareFree,
  factoryDestination,
  nameNearestFirst,
} from "../../engine/transforms/products/placement";
import { isReusable, requireSharable } from "../../engine/transforms/products/sharing";
import { rewriteProductSites } from "../../engine/transforms/products/sites";
import { forbidsStaticClass, withoutStaticClass } from "../../engine/transforms/products/static-holder";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { decoratorCode, dependenciesNamed, dependencyCode, injectorFor } from "./instance";
import { LocalFactories } from "./local-factories";
import { givesOwnResults, methodNamesOf, needsMethods, resultTypesOf } from "./methods";
import type { Options } from "./options";
import { productsNamed, suggestedProducts } from "./products";

/** What both forms of the factory are made from. */
interface Setting {
  readonly type: TypeDeclaration;
  readonly options: Options;
  readonly products: readonly Product[];
  readonly dependencies: readonly Dependency[];
  readonly destination: Destination;
  readonly factory: Declared;
  /** The shared instance of a factory object, if it can have one. */
  readonly instance?: Declared;
  readonly isInjected: boolean;
  /** The variables for the class of a factory object. */
  readonly instanceData: object;
  readonly companion: (preferredNames: string[], meaning?: "type") => Declared;
}

/** The code of the factory, and how a site asks it for a product. */
interface Form {
  readonly code: string;
  resultTypeOf(product: Product): TypeDeclaration;
  callFor(product: Product, site: ts.Node): { method: string; key?: string; callee?: Declared };
}

export function planKeyedFactory(type: TypeDeclaration, options: Options, draft: Draft): void {
  const { project } = draft;
  const { name, style } = options;
  const products = productsNamed(project, type, options.products, options.fallback);
  const classes = products.map(({ node }) => node);
  const destination = factoryDestination(project, options.file, type, classes);
  nameNearestFirst(draft, classes, destination);
  const companion = (preferredNames: string[], meaning?: "type"): Declared =>
    declareFree(draft, destination, preferredNames, meaning, classes.map(subjectName));
  const factory = declare(draft, destination, name);
  const dependencies = dependenciesNamed(project, classes, options.dependencies);
  const injector = style === "instance" ? injectorFor(project, destination) : undefined;
  const isShared = style === "instance" && !injector && dependencies.length === 0;
  const instance = isShared ? companion([lowerFirst(name), `default${upperFirst(name)}`]) : undefined;
  const hasMethods = needsMethods(draft, type, options, products, dependencies, destination);
  const setting: Setting = {
    type,
    options,
    products,
    dependencies,
    destination,
    factory,
    instance,
    isInjected: !!injector,
    companion,
    instanceData: {
      decorator: injector ? decoratorCode(draft, injector, name, destination) : "",
      dependencies: dependencyCode(draft, dependencies, destination, !!injector),
      hasParameterProperties: allowsUnerasableSyntax(project, destination),
      instance: instance?.name ?? "",
      isInstanceTyped: !!project.optionsOf(destination.path).isolatedDeclarations,
    },
  };
  const form = hasMethods ? withMethods(draft, setting) : withKeys(draft, setting);
  addDeclarations(draft, destination, withoutStaticClass(draft, form.code, destination));
  addNotes(draft, setting);
  if (options.rewrite) rewriteSites(draft, setting, form);
}

function withMethods(draft: Draft, setting: Setting): Form {
  const { type, options, products, dependencies, destination, factory } = setting;
  const { name, style } = options;
  const names = methodNamesOf(type, options, products);
  const resultTypes = resultTypesOf(draft.project, type, products);
  const resultTypeOf = (product: Product): TypeDeclaration => resultTypes[products.indexOf(product)] ?? type;
  const calls = products.map((product, index) => {
    const method = names[index] ?? "";
    if (style !== "function") return { method };
    const callee = method === name ? factory : setting.companion([method, name + product.member]);
    return { method: callee.name, callee };
  });
  const callFor = (product: Product): (typeof calls)[number] =>
    calls[products.indexOf(product)] ?? { method: "" };
  const data = {
    prefix: { static: "static ", instance: "", function: "export function " }[style],
    methods: products.map((product) => {
      const supplied = suppliedTo(product.node, dependencies);
      return productMethod(
        draft,
        product.node,
        resultTypeOf(product),
        callFor(product).method,
        supplied,
        destination,
      );
    }),
  };
  const methods = draft.render("keyed-factory/methods", data, destination);
  if (style === "function") return { code: methods, callFor, resultTypeOf };
  const members = { ...setting.instanceData, name, lookup: "methods", reuse: false, methods };
  return { code: draft.render("keyed-factory/instance", members, destination), callFor, resultTypeOf };
}

function withKeys(draft: Draft, setting: Setting): Form {
  const { project } = draft;
  const { type, options, products, dependencies, destination, instance, companion } = setting;
  const { name, style } = options;
  const lookup = options.lookup === "registry" ? "registry" : "switch";
  const noun = nounOf(type);
  const layer = layerPrefixOf(subjectName(type));
  const isPlainSwitch = options.lookup === "auto" && !options.reuse && !options.fallback && options.rewrite;
  const hasOwnResults =
    isPlainSwitch &&
    draft.templates.ownInUse.length === 0 &&
    !forbidsStaticClass(draft, destination) &&
    givesOwnResults(project, type, products);
  const kindType = companion(
    [`${layer}${noun}Kind`, `${layer}${noun}Key`, `${upperFirst(name)}Kind`],
    options.keys === "union" ? "type" : undefined,
  );
  const model: FactoryModel = {
    type,
    products,
    style,
    name,
    kindType: kindType.name,
    kindList: companion([
      `${layer}${lowerFirst(kindType.name.replace(layer, ""))}s`,
      `all${kindType.name}s`,
      `${lowerFirst(name)}Kinds`,
    ]).name,
    keys: options.keys === "enum" && !allowsUnerasableSyntax(project, destination) ? "object" : options.keys,
    lookup,
    fallback: options.fallback ? implementationNamed(project, type, options.fallback) : undefined,
    reuse: options.reuse,
    hasOwnResults,
    dependencies,
    companions:
      style === "function" ? companionsOf(noun, options, (names) => companion(names).name) : undefined,
  };
  const data = {
    ...templateData(draft, model, destination),
    ...setting.instanceData,
    methods: "",
    parser: options.parse ? companion([`parse${kindType.name}`, `parse${upperFirst(name)}Kind`]).name : "",
  };
  const parts = [draft.render(`keyed-factory/${style === "static" ? lookup : style}`, data, destination)];
  if (options.parse) {
    const asksInstance = style === "instance" && lookup === "registry";
    if (asksInstance && !instance)
      refuse(type, "Each instance of this registry has keys of its own, so no one function can parse them.");
    const kinds = asksInstance ? { allKinds: `${instance?.name}.kinds()` } : {};
    parts.push(draft.render("keyed-factory/parse", { ...data, ...kinds }, destination));
  }
  const isTypeUsed = destination.isExported || parts.some((part) => holdsWord(part, kindType.name));
  const keys = draft.render("keyed-factory/keys", { ...data, isTypeUsed }, destination);
  if (model.keys === "object")
    draft.note(
      `\`${kindType.name}\` is a constant object, as ${project.shown(destination.path)} cannot have an enum.`,
    );
  return {
    code: [keys, ...parts].filter(Boolean).join("\n\n"),
    resultTypeOf: ({ node }) => (hasOwnResults ? node : type),
    callFor: (product, site) => ({
      method: "create",
      key:
        model.keys === "union"
          ? quoted(keyCode(model, product, ""), draft.styleAt(site).quote)
          : keyCode(model, product, refer(draft, kindType, site)),
      callee: style === "function" ? setting.factory : undefined,
    }),
  };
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

function rewriteSites(draft: Draft, setting: Setting, form: Form): void {
  const { project } = draft;
  const { options, products, dependencies, destination, factory, instance } = setting;
  const classes = products.map(({ node }) => node);
  const sites = classes.flatMap((node) => usesOf(project, node).sites.map((site) => ({ site, node })));
  const locals =
    dependencies.length > 0 ? new LocalFactories(draft, factory, dependencies, sites) : undefined;
  const rewrite = (site: ts.NewExpression, product: Product): void => {
    if (setting.isInjected) refuse(site, `\`${factory.name}\` has to be injected into this code.`);
    if (options.reuse && isReusable(project, product.node)) requireSharable(project, site, product.node);
    const { method, key, callee } = form.callFor(product, site);
    if (locals) return locals.rewrite({ site, node: product.node }, method, key);
    const code = callee ? refer(draft, callee, site) : `${refer(draft, instance ?? factory, site)}.${method}`;
    draft.apply(site.getSourceFile(), callInPlaceOf(site, code, key ? [key] : []));
  };
  for (const product of products)
    rewriteProductSites(
      draft,
      { destination, classes },
      { node: product.node, type: form.resultTypeOf(product) },
      (site) => rewrite(site, product),
    );
}

function addNotes(draft: Draft, { type, products, options }: Setting): void {
  const { project } = draft;
  for (const { node, reason } of omittedProducts(
    project,
    type,
    products.map((product) => product.node),
  ))
    draft.note(`\`${subjectName(node)}\` (${project.where(node)}) is left out: ${reason}.`);
  const suggested = suggestedProducts(project, type);
  for (const node of proposedProducts(project, type)) {
    if (!suggested.includes(node) && !products.some((product) => product.node === node))
      draft.note(`\`${subjectName(node)}\` (${project.where(node)}) is left out: it wraps another product.`);
  }
  const fresh = products
    .filter(({ node }) => options.reuse && !isReusable(project, node))
    .map(({ node }) => subjectName(node));
  if (fresh.length > 0) draft.note(`Not reused, because of their parameters: ${listed(fresh)}.`);
}
