// Whether the products get a key or a method each, and what those methods are called.
import type { ts } from "ts-morph";
import { type Destination, isJavaScriptAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { UsageError } from "../../engine/errors";
import { nounOf, plainNameOf, withoutBeginningOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { instanceTypeOf, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { needForOwnType } from "../../engine/semantics/type-flow";
import { isInJavaScript } from "../../engine/syntax/nodes";
import { type Dependency, suppliedTo } from "../../engine/transforms/products/keyed/dependencies";
import type { Product } from "../../engine/transforms/products/keyed/model";
import { productCallOf } from "../../engine/transforms/products/keyed/product-call";
import { sharePlainSignature } from "../../engine/transforms/products/keyed/signatures";
import { forbidsStaticClass } from "../../engine/transforms/products/static-holder";
import type { Options } from "./options";

/** So few products, with so few arguments, still read well as overloads, and keep the keys that were asked for. */
const mostOverloaded = 4;
const mostOverloadedArguments = 2;
/** Beyond this, a method for each would only be a second list of the constructors. */
const mostMethods = 12;

export function needsMethods(
  draft: Draft,
  type: TypeDeclaration,
  options: Options,
  products: readonly Product[],
  dependencies: readonly Dependency[],
  at: Destination,
): boolean {
  const { lookup, keys, fallback, reuse, parse, style } = options;
  const usesKeys = keys === "enum" || fallback !== "" || reuse || parse;
  if (lookup === "methods" && usesKeys)
    throw new UsageError(
      "`--lookup methods` has no keys for `--keys`, `--fallback`, `--reuse` or `--parse`.",
    );
  if (lookup !== "auto") return lookup === "methods";
  if (usesKeys || products.length === 1 || isJavaScriptAt(at)) return false;
  const parts = ["keys", "switch-body", ...(style === "static" ? ["switch", "instance"] : [style])];
  if (parts.some((part) => !draft.templates.get(`keyed-factory/${part}`).isBuiltIn)) return false;

  const calls = products.map(({ node, key }) =>
    productCallOf(draft, node, type, at, {
      keyType: key,
      supplied: suppliedTo(node, dependencies),
      takenNames: [],
    }),
  );
  const isCounted = calls.some(({ countsArguments }) => countsArguments);
  const overloads = calls.flatMap((call) => call.overloads);
  // An object, which such a project gets in place of the class, can have no overloads.
  const differsInLength = new Set(overloads.map(({ parameters }) => parameters.length)).size > 1;
  const lacksOverloads = differsInLength && style === "static" && forbidsStaticClass(draft, at);
  const isSmall =
    products.length <= mostOverloaded &&
    overloads.every(({ parameters }) => parameters.length <= mostOverloadedArguments);
  // With its own arguments and its own result, a key would be no more than a method's name.
  const mayPair = isSmall && !givesOwnResults(draft.project, type, products);
  if (mayPair && style !== "instance" && !lacksOverloads) return false;
  if (!isCounted && sharePlainSignature(overloads) && (!lacksOverloads || products.length > mostMethods))
    return false;
  if (products.length > mostMethods)
    draft.note(
      `The factory repeats ${products.length} constructors. \`--products\` keeps it to the classes that stand in for each other.`,
    );
  draft.note(
    `The constructors take unlike arguments, so each product has its own ${style === "function" ? "function" : "method"}. \`--lookup switch\` gives keys with overloads.`,
  );
  return true;
}

/** `createDisk` in a `StorageFactory`. A function's name is the factory's, with the class in place of the interface. */
export function methodNamesOf(
  type: TypeDeclaration,
  { name, style }: Options,
  products: readonly Product[],
): string[] {
  const noun = nounOf(type);
  const words = products.map(({ node, member, isKeyGiven }) => {
    if (isKeyGiven) return member;
    return style === "function" ? plainNameOf(node) : withoutBeginningOf(noun, member);
  });
  return products.map(({ member }, index) => {
    const word = words[index] ?? member;
    const product = words.indexOf(word) === words.lastIndexOf(word) ? word : member;
    if (style !== "function") return `create${product}`;
    return name.includes(noun) ? name.replace(noun, () => product) : name + product;
  });
}

/**
 * What the factory returns for each product: the interface, unless most products' sites could not then call it.
 * Then each product is returned as itself.
 */
export function resultTypesOf(
  project: Project,
  type: TypeDeclaration,
  products: readonly Product[],
): TypeDeclaration[] {
  const needsOwnType = (site: ts.NewExpression, node: ts.Node): boolean =>
    !!needForOwnType(project, site, instanceTypeOf(project, type)) ||
    (node !== type && project.checker.getContextualType(site)?.getSymbol()?.valueDeclaration === node);
  const constructed = products
    .map(({ node }) => usesOf(project, node).sites.map((site) => needsOwnType(site, node)))
    .filter(({ length }) => length > 0);
  const isUseless =
    constructed.filter((needs) => needs.every(Boolean)).length > Math.max(1, constructed.length / 2);
  return products.map(({ node }) => (isUseless ? node : type));
}

/** Whether a constant key should give its product's class. Each takes an overload, so there must be few. */
export function givesOwnResults(
  project: Project,
  type: TypeDeclaration,
  products: readonly Product[],
): boolean {
  const isPlain = (node: TypeDeclaration): boolean => !node.typeParameters && !isInJavaScript(node);
  return (
    products.length <= mostMethods &&
    [type, ...products.map(({ node }) => node)].every(isPlain) &&
    resultTypesOf(project, type, products).some((result) => result !== type)
  );
}
