// The second form: a creator interface, and a class that implements it for each product.
import type { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { typeArgumentsTowards, withTypeArguments } from "../../engine/codegen/printing/supertypes";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import type { Forwarded } from "../../engine/codegen/signatures/parameters";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { upperFirst } from "../../engine/syntax/names";
import { isInJavaScript } from "../../engine/syntax/nodes";
import { orUndefined } from "../../engine/syntax/type-text";
import {
  allowsUnerasableSyntax,
  declareFree,
  nameNearestFirst,
} from "../../engine/transforms/products/placement";

export interface CreatorOptions {
  readonly name: string;
  readonly method: string;
  readonly destination: Destination;
}

export function addCreators(
  draft: Draft,
  type: TypeDeclaration,
  products: readonly ClassNode[],
  { name, method, destination }: CreatorOptions,
): void {
  const { project } = draft;
  declare(draft, destination, name, "type");
  const typeName = isInJavaScript(type) ? "unknown" : refer(draft, type, destination, "type");
  const generics = typeParametersOf(draft, type.typeParameters, destination);
  nameNearestFirst(draft, products, destination);
  const classNames = products.map((product) => refer(draft, product, destination));
  const signatures = products.map((product) =>
    parametersOf(draft, product, destination, [...classNames, method]),
  );
  const typesOf = (parameters: readonly Forwarded[] = []): string =>
    parameters
      .map(({ name: parameterName, typed }) =>
        typed.includes(":") ? typed.replace(parameterName, "") : typed,
      )
      .join();
  const isGeneric = [type, ...products].some(({ typeParameters }) => typeParameters);
  const isShared =
    !isGeneric && signatures.every((signature) => typesOf(signature) === typesOf(signatures[0]));
  const suffix = /(Creator|Factory|Provider|Maker|Builder)$/.exec(name)?.[0] ?? "Creator";
  const hasParameterProperties = allowsUnerasableSyntax(project, destination);

  const creators = products.map((product, index) => {
    const className = classNames[index] ?? "";
    const productName = upperFirst(className.split(".").at(-1) ?? declaredName(product));
    const preferredNames = [
      productName + suffix,
      productName + (suffix === "Creator" ? "Factory" : "Creator"),
      productName + name,
    ];
    const creatorName = declareFree(draft, destination, preferredNames).name;
    const parameters = signatures[index] ?? [];
    const ownGenerics = typeParametersOf(draft, product.typeParameters, destination);
    const typeArguments =
      type.typeParameters &&
      (product === type
        ? [ownGenerics.passed.slice(1, -1)]
        : typeArgumentsTowards(draft, product, type, destination));
    const passed = parameters.map((parameter) =>
      isShared ? parameter.passed : parameter.passed.replace(/^(\.\.\.)?/, "$&this."),
    );
    return {
      name: creatorName,
      typeParameters: ownGenerics.declared,
      creatorType: withTypeArguments(name, typeArguments),
      returnType: withTypeArguments(typeName, typeArguments),
      parameters: isShared ? parameters.map(({ typed }) => typed).join(", ") : "",
      fields: isShared ? [] : parameters.map((parameter) => fieldFor(parameter, hasParameterProperties)),
      hasBody:
        !isShared && parameters.some((parameter) => !fieldFor(parameter, hasParameterProperties).isProperty),
      construction: `new ${className}${ownGenerics.passed}(${passed.join(", ")})`,
    };
  });
  const data = {
    name,
    method,
    typeParameters: generics.declared,
    returnType: typeName + generics.passed,
    parameters: creators[0]?.parameters ?? "",
    creators,
  };
  addDeclarations(draft, destination, draft.render("factory-method/creators", data, destination));
}

/** Of overloads, a creator serves the one that takes the most. */
function parametersOf(
  draft: Draft,
  product: ClassNode,
  destination: Destination,
  takenNames: readonly string[],
): Forwarded[] {
  const signatures = constructSignaturesOf(draft.project, product);
  const widest = signatures.reduce<ts.Signature | undefined>(
    (best, signature) => (best && best.parameters.length >= signature.parameters.length ? best : signature),
    undefined,
  );
  if (signatures.length > 1)
    draft.note(
      `\`${declaredName(product)}\` has overloads; its creator uses the one with the most parameters.`,
    );
  return widest ? forwardedParameters(draft, widest, destination, takenNames) : [];
}

function fieldFor(
  { name, type, typed, isRest, isOptional, defaultValue }: Forwarded,
  mayBeProperty: boolean,
): { name: string; type: string; parameter: string; isProperty: boolean } {
  return {
    name,
    type: (isOptional || defaultValue !== undefined) && type ? orUndefined(type) : type || "unknown",
    parameter: typed,
    isProperty: mayBeProperty && !isRest,
  };
}
