import { noCase } from "change-case";
import { type InsertionPoint, isJavaScriptAt } from "../../../codegen/edits/destination";
import type { Draft } from "../../../codegen/edits/draft";
import { printParameters } from "../../../codegen/signatures/parameters";
import { nounOf } from "../../../patterns/products/names";
import { subjectName } from "../../../semantics/symbols";
import { freeName } from "../../../syntax/names";
import { isReusable } from "../sharing";
import { suppliedTo } from "./dependencies";
import { type FactoryModel, keyCode, keyType } from "./model";
import { constructionFrom, creatorCode, type ProductCall, productCallOf } from "./product-call";
import { releasedVariables } from "./released-variables";
import { type KeyedSignatures, keyedSignatures, type Overload, printOverload } from "./signatures";

/** The variables that all templates of a keyed factory get. */
export function templateData(draft: Draft, model: FactoryModel, at: InsertionPoint): object {
  const { project } = draft;
  const { name, style, kindType, kindList, keys, lookup, companions } = model;
  // What the templates declare or name beside the parameters.
  const takenNames = [
    name,
    kindType,
    kindList,
    ...(lookup === "registry" ? ["creator"] : []),
    ...(companions ? [companions.instances, companions.creators] : []),
    ...model.products.map(({ node }) => subjectName(node)),
  ];
  const calls = model.products.map((product) => {
    const call = productCallOf(draft, product.node, model.type, at, {
      keyType: keyType(model, product),
      supplied: suppliedTo(product.node, model.dependencies),
      takenNames,
    });
    return { ...call, product };
  });
  const overloads = calls.flatMap((call) => call.overloads);
  const kind = freeName(["kind", "key", "variant", "productKind"], (preferred) =>
    overloads.some(({ parameters }) => parameters.some((parameter) => parameter.name === preferred)),
  );
  const signatures = signaturesFor(model, calls, kind, takenNames, isJavaScriptAt(at));
  const { typeParameters, parameters, resultType, passed } = signatures;
  const productType = productTypeOf(overloads);
  const receiver = { static: `${name}.`, instance: "this.", function: "" }[style];
  const cases = calls.map((call) => ({
    code: keyCode(model, call.product, kindType),
    construction: constructionFrom(call, passed, typeParameters !== "", isJavaScriptAt(at)),
    creator: creatorCode(call, passed !== undefined, isJavaScriptAt(at)),
    takesArguments: call.overloads.some((overload) => overload.parameters.length > 0),
    isReused: model.reuse && isReusable(project, call.product.node),
    isFallback: call.product.node === model.fallback,
  }));
  const fallback = cases.find(({ isFallback }) => isFallback);
  const registered = style === "function" ? `${kindList}()` : `${receiver}kinds()`;
  const data = {
    ...releasedVariables(draft, model, at, kind, takenNames),
    ...companions,
    name,
    style,
    noun: noCase(nounOf(model.type)),
    kind,
    kindType,
    kindList: lookup === "switch" ? kindList : "",
    listKinds: kindList,
    allKinds: lookup === "registry" ? registered : keys === "union" ? kindList : `Object.values(${kindType})`,
    keys,
    lookup,
    reuse: cases.some(({ isReused }) => isReused),
    productType,
    overloads: model.hasOwnResults
      ? narrowOverloads(calls, kind, kindType, signatures)
      : signatures.overloads,
    signature: `${typeParameters}(${parameters}): ${resultType}`,
    registeredType: `(${passed ? printParameters(overloads[0]?.parameters ?? [], "typed") : "...args: never[]"}) => ${productType}`,
    takesArguments: cases.some(({ takesArguments }) => takesArguments),
    cases: [...cases.filter((other) => other !== fallback), ...(fallback ? [fallback] : [])],
  };
  const body = draft.render(
    `keyed-factory/${lookup}-body`,
    {
      ...data,
      create: style === "function" ? name : `${receiver}create`,
      instances: companions?.instances ?? `${receiver}instances`,
      creators: companions?.creators ?? `${receiver}creators`,
      isTyped: passed !== undefined || isJavaScriptAt(at),
      passed: passed?.join(", ") ?? "...args",
      fallback: fallback ?? false,
    },
    at,
  );
  return { ...data, body };
}

function signaturesFor(
  { lookup, kindType }: FactoryModel,
  calls: readonly ProductCall[],
  kind: string,
  takenNames: readonly string[],
  isUntyped: boolean,
): KeyedSignatures {
  const overloads = calls.flatMap((call) => call.overloads);
  const key = { name: kind, type: lookup === "registry" ? `${kindType} | (string & {})` : kindType };
  const needsList = calls.some(({ countsArguments }) => countsArguments);
  const typed = keyedSignatures(overloads, key, takenNames, needsList);
  const isShared = typed.overloads.length === 0;
  if (lookup === "switch" && (isShared || !isUntyped)) return typed;
  if (isShared && !typed.typeParameters) return typed;
  const listed = keyedSignatures(overloads, key, takenNames, true);
  if (lookup === "switch") return listed;
  const resultType = productTypeOf(overloads);
  const open = `<Kind extends string>(${kind}: Exclude<Kind, ${kindType}>, ...args: unknown[]): ${resultType}`;
  return {
    ...listed,
    overloads: [...listed.overloads, open],
    parameters: `${kind}: string, ...args: unknown[]`,
  };
}

/** One for each key, with its product's class, and one for a computed key where all take the same. */
function narrowOverloads(
  calls: readonly ProductCall[],
  kind: string,
  kindType: string,
  shared: KeyedSignatures,
): string[] {
  const narrow = calls.flatMap(({ className, overloads }) =>
    overloads.map((overload) => printOverload({ ...overload, resultType: className }, kind)),
  );
  const [first] = calls.flatMap(({ overloads }) => overloads);
  const isShared = first && shared.overloads.length === 0;
  return isShared ? [...narrow, printOverload({ ...first, keyTypes: [kindType] }, kind)] : narrow;
}

/** What all the products are, as far as that can be said outside a generic function. */
function productTypeOf(overloads: readonly Overload[]): string {
  const types = new Set(
    overloads.map(({ typeParameters, resultType }) => (typeParameters ? "unknown" : resultType)),
  );
  const [only = "unknown"] = types;
  return types.size === 1 ? only : "unknown";
}
