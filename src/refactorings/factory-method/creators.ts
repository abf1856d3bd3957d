// The second form: a creator interface, and a class that implements it for each product.
import type { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Home } from "../../engine/codegen/edits/home";
import { refer } from "../../engine/codegen/imports/refer";
import { type Forwarded, forwardedParameters } from "../../engine/codegen/printing/parameters";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { typeArgumentsTowards, withTypeArguments } from "../../engine/codegen/printing/supertypes";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { freeName, upperFirst } from "../../engine/syntax/names";
import { isInJavaScript } from "../../engine/syntax/nodes";
import { orUndefined } from "../../engine/syntax/type-text";

export interface CreatorOptions {
  readonly name: string;
  readonly method: string;
  readonly home: Home;
}

export function addCreators(
  draft: Draft,
  type: TypeDeclaration,
  products: readonly ClassNode[],
  { name, method, home }: CreatorOptions,
): void {
  const { project } = draft;
  declare(draft, home, name, "type");
  const typeName = isInJavaScript(type) ? "unknown" : refer(draft, type, home, "type");
  const generics = typeParametersOf(draft, type.typeParameters, home);
  const classNames = products.map((product) => refer(draft, product, home));
  const signatures = products.map((product) => parametersOf(draft, product, home, [...classNames, method]));
  const typesOf = (parameters: readonly Forwarded[] = []): string =>
    parameters.map(({ name: own, typed }) => (typed.includes(":") ? typed.replace(own, "") : typed)).join();
  const isGeneric = [type, ...products].some(({ typeParameters }) => typeParameters);
  const isShared = !isGeneric && signatures.every((own) => typesOf(own) === typesOf(signatures[0]));
  const suffix = /(Creator|Factory|Provider|Maker|Builder)$/.exec(name)?.[0] ?? "Creator";
  const hasParameterProperties = !isInJavaScript(type) && !project.optionsOf(home.path).erasableSyntaxOnly;

  const creators = products.map((product, index) => {
    const className = classNames[index] ?? "";
    const own = freeName(
      upperFirst(className.split(".").at(-1) ?? declaredName(product)) + suffix,
      (wish) => draft.declared.some((other) => other.name === wish) || isNameTaken(project, wish, home),
    );
    declare(draft, home, own);
    const parameters = signatures[index] ?? [];
    const ownGenerics = typeParametersOf(draft, product.typeParameters, home);
    const typeArguments =
      type.typeParameters &&
      (product === type
        ? [ownGenerics.passed.slice(1, -1)]
        : typeArgumentsTowards(draft, product, type, home));
    const passed = parameters.map((parameter) =>
      isShared ? parameter.passed : parameter.passed.replace(/^(\.\.\.)?/, "$&this."),
    );
    return {
      name: own,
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
  addDeclarations(draft, home, draft.render("factory-method/creators", data, home));
}

/** Of overloads, a creator serves the one that takes the most. */
function parametersOf(
  draft: Draft,
  product: ClassNode,
  home: Home,
  takenNames: readonly string[],
): Forwarded[] {
  const signatures = constructSignaturesOf(draft.project, product);
  const widest = signatures.reduce<ts.Signature | undefined>(
    (best, own) => (best && best.parameters.length >= own.parameters.length ? best : own),
    undefined,
  );
  if (signatures.length > 1)
    draft.note(
      `\`${declaredName(product)}\` has overloads; its creator uses the one with the most parameters.`,
    );
  return widest ? forwardedParameters(draft, widest, home, takenNames) : [];
}

function fieldFor(
  { name, typed, passed, isOptional }: Forwarded,
  mayBeProperty: boolean,
): { name: string; type: string; parameter: string; isProperty: boolean } {
  const type = typed.replace(/^[^:]*(: |$)/, "");
  return {
    name,
    type: isOptional && type ? orUndefined(type) : type || "unknown",
    parameter: typed,
    isProperty: mayBeProperty && passed === name,
  };
}
