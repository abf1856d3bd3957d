import { noCase } from "change-case";
import { type InsertionPoint, isJavaScriptAt } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { parameterNames } from "../../codegen/signatures/parameters";
import { nounOf } from "../../patterns/products/names";
import type { ClassNode, TypeDeclaration } from "../../semantics/hierarchy";
import { constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { freeName, isMemberName, stringLiteral } from "../../syntax/names";
import { type Creation, creationOf, implementedType } from "./creation";
import { isReusable } from "./sharing";

export interface Product {
  readonly node: ClassNode;
  readonly key: string;
  /** Its name in an enum of the keys. */
  readonly member: string;
}

/** All that decides the text of a keyed factory. */
export interface FactoryModel {
  readonly type: TypeDeclaration;
  readonly products: readonly Product[];
  readonly name: string;
  readonly kindType: string;
  readonly kindList: string;
  /** The name of the type that gives each key its arguments. */
  readonly argumentsType: string;
  /** `object` stands in for an enum where there can be none. */
  readonly keys: "union" | "enum" | "object";
  readonly lookup: "switch" | "registry";
  readonly fallback?: ClassNode;
  readonly reuse: boolean;
}

/** How `create` is typed: one parameter list for all keys, a tuple per key, or an overload per key. */
type Form = "shared" | "tuples" | "overloads";

interface ProductCreation extends Creation {
  readonly product: Product;
  readonly resultType: string;
}

/** The key as an expression, where the type of the keys goes by `kindType`. */
export function keyCode({ keys }: FactoryModel, { key, member }: Product, kindType: string): string {
  return keys === "union" ? stringLiteral(key) : `${kindType}.${member}`;
}

/** The variables of all the templates. */
export function templateData(draft: Draft, factoryModel: FactoryModel, at: InsertionPoint): object {
  const { project } = draft;
  const { name, kindType, kindList, argumentsType, keys, lookup } = factoryModel;
  // What the templates declare or name beside the parameters.
  const takenNames = [
    name,
    kindType,
    kindList,
    lookup === "registry" ? "creator" : "",
    ...factoryModel.products.map(({ node }) => subjectName(node)),
  ];
  const made = factoryModel.products.map((product): ProductCreation => ({
    ...creationOf(draft, product.node, at, takenNames),
    product,
    resultType: implementedType(draft, product.node, factoryModel.type, at),
  }));
  const isUntyped = isJavaScriptAt(at);
  const form = lookup === "registry" && made[0]?.typeParameters ? "overloads" : formOf(made);
  const [first] = made;
  const parameters = form === "shared" ? (first?.signatures[0]?.parameters ?? "") : "...args";
  const takenByParameters = factoryModel.products
    .flatMap(({ node }) => constructSignaturesOf(project, node))
    .flatMap((signature) => parameterNames(signature, takenNames));
  const kind = freeName(["kind", "key", "variant"], (preferred) => takenByParameters.includes(preferred));

  const products = made.map((product) => {
    const { node, key, member } = product.product;
    const code = keyCode(factoryModel, product.product, kindType);
    const hasArguments = product.signatures.some((signature) => signature.parameters !== "");
    const isSpreadable = isUntyped || (form === "tuples" && product.overloads.length === 0);
    const fromArgs = isSpreadable
      ? `${product.callee}(...args)`
      : `Reflect.construct(${product.className}, args)`;
    const plain = form === "shared" ? product.construction : `${product.callee}()`;
    const keyType = keys === "object" ? `typeof ${code}` : code;
    return {
      key,
      member,
      code,
      className: product.className,
      property: keys !== "union" ? `[${code}]` : isMemberName(key) ? key : code,
      construction: form === "shared" || !hasArguments ? plain : fromArgs,
      creator: creatorOf(product, form),
      takesArgs: form !== "shared" && hasArguments,
      isReused: factoryModel.reuse && isReusable(project, node),
      isFallback: node === factoryModel.fallback,
      typeParameters: product.typeParameters,
      resultType: product.resultType,
      tuple: product.signatures.map((signature) => `[${signature.parameters}]`).join(" | "),
      signatures: product.signatures.map((signature) =>
        [`${kind}: ${keyType}`, signature.parameters].filter(Boolean).join(", "),
      ),
    };
  });
  const fallback = products.find(({ isFallback }) => isFallback);
  const passed = form === "shared" ? (first?.passed ?? "") : "...args";
  const takesArgs =
    form === "shared" || lookup === "registry" || products.some((product) => product.takesArgs);
  const resultType = form === "overloads" ? "unknown" : (first?.resultType ?? "");
  const allKinds = keys === "union" ? kindList : `Object.values(${kindType})`;
  return {
    name,
    noun: noCase(nounOf(factoryModel.type)),
    kind,
    kindType,
    kindList: lookup === "switch" ? kindList : "",
    allKinds: lookup === "switch" ? allKinds : `${name}.kinds()`,
    argumentsType,
    keys,
    lookup,
    form: isUntyped ? "shared" : form,
    typeParameters: form === "shared" ? (first?.typeParameters ?? "") : "",
    parameters: takesArgs ? parameters : "",
    passed,
    resultType,
    creatorType: `(${form === "shared" ? parameters : "...args: never[]"}) => ${resultType}`,
    products: [...products.filter((product) => product !== fallback), ...(fallback ? [fallback] : [])],
    fallback: fallback ?? false,
    reuse: products.some(({ isReused }) => isReused),
  };
}

function formOf(made: readonly ProductCreation[]): Form {
  const agree = (part: (product: ProductCreation) => string): boolean => new Set(made.map(part)).size === 1;
  if (!agree(({ resultType }) => resultType) || !agree(({ typeParameters }) => typeParameters))
    return "overloads";
  const isPlain = made.every(
    ({ overloads, parameters }) => overloads.length === 0 && !parameters.startsWith("...args: "),
  );
  if (isPlain && agree(({ signatures }) => signatures[0]?.parameters ?? "")) return "shared";
  return made[0]?.typeParameters ? "overloads" : "tuples";
}

/** The product as a function for a registry, which gives it its parameter types if all products share them. */
function creatorOf(made: ProductCreation, form: Form): string {
  const parameters = form === "shared" ? made.passed : made.parameters;
  return `${made.typeParameters}(${parameters}) => ${made.construction}`;
}
