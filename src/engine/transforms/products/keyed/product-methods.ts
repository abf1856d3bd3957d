// A method for each product, where no one list of parameters serves all keys.
import type { InsertionPoint } from "../../../codegen/edits/destination";
import type { Draft } from "../../../codegen/edits/draft";
import { printParameters } from "../../../codegen/signatures/parameters";
import type { ClassNode, TypeDeclaration } from "../../../semantics/hierarchy";
import { type CreationMethod, creationMethod } from "../family-factory";
import { constructionFrom, productCallOf } from "./product-call";

/** `supplied` are the arguments that the factory has itself, by their position. */
export function productMethod(
  draft: Draft,
  node: ClassNode,
  type: TypeDeclaration,
  name: string,
  supplied: ReadonlyMap<number, string>,
  at: InsertionPoint,
): CreationMethod {
  const method = creationMethod(draft, node, type, name, at);
  if (supplied.size === 0) return method;
  const call = productCallOf(draft, node, type, at, { keyType: "", supplied, takenNames: [] });
  const [{ parameters }] = call.overloads;
  const passed = parameters.map((parameter) => parameter.passed);
  return {
    ...method,
    parameters: printParameters(parameters, "declared"),
    construction: constructionFrom(call, passed, true, false),
  };
}
