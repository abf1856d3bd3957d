// The variables that only the templates of an earlier release use, which users have ejected and edited.
import { isNameTaken } from "../../../codegen/edits/declarations";
import { type InsertionPoint, isJavaScriptAt } from "../../../codegen/edits/destination";
import type { Draft } from "../../../codegen/edits/draft";
import { nounOf } from "../../../patterns/products/names";
import { freeName, isMemberName } from "../../../syntax/names";
import { type Creation, creationOf, implementedType } from "../creation";
import { isReusable } from "../sharing";
import { type FactoryModel, keyCode, type Product } from "./model";

/** How `create` is typed: one parameter list for all keys, a tuple per key, or an overload per key. */
type Form = "shared" | "tuples" | "overloads";

interface ProductCreation extends Creation {
  readonly product: Product;
  readonly resultType: string;
}

export function releasedVariables(
  draft: Draft,
  factoryModel: FactoryModel,
  at: InsertionPoint,
  kind: string,
  takenNames: readonly string[],
): object {
  const { project } = draft;
  const { name, type, kindType, keys, lookup } = factoryModel;
  const made = factoryModel.products.map((product): ProductCreation => ({
    ...creationOf(draft, product.node, at, takenNames),
    product,
    resultType: implementedType(draft, product.node, factoryModel.type, at),
  }));
  const isUntyped = isJavaScriptAt(at);
  const form = lookup === "registry" && made[0]?.typeParameters ? "overloads" : formOf(made);
  const [first] = made;
  const parameters = form === "shared" ? (first?.signatures[0]?.parameters ?? "") : "...args";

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
  return {
    argumentsType: freeName([`${nounOf(type)}Arguments`, `${name}Arguments`], (other) =>
      isNameTaken(project, other, at),
    ),
    form: isUntyped ? "shared" : form,
    typeParameters: form === "shared" ? (first?.typeParameters ?? "") : "",
    parameters: takesArgs ? parameters : "",
    passed,
    resultType,
    creatorType: `(${form === "shared" ? parameters : "...args: never[]"}) => ${resultType}`,
    products: [...products.filter((product) => product !== fallback), ...(fallback ? [fallback] : [])],
    fallback: fallback ?? false,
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
