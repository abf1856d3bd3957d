import type { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import type { Project } from "../../project/project";
import type { ClassNode, TypeDeclaration } from "../../semantics/hierarchy";
import { canStandFor, constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { isInJavaScript, refuse } from "../../syntax/nodes";
import { creationOf, implementedType } from "./creation";

/** The method of one family's factory for one product. */
export interface CreationMethod {
  readonly method: string;
  readonly typeParameters: string;
  /** With default values. */
  readonly parameters: string;
  /** As an interface has them, for each overload. */
  readonly signatures: readonly string[];
  readonly overloads: readonly string[];
  readonly resultType: string;
  readonly construction: string;
}

export function creationMethod(
  draft: Draft,
  node: ClassNode,
  type: TypeDeclaration,
  method: string,
  at: InsertionPoint,
): CreationMethod {
  const { typeParameters, parameters, signatures, overloads, construction } = creationOf(draft, node, at);
  return {
    method,
    typeParameters,
    parameters,
    signatures: signatures.map((signature) => signature.parameters),
    overloads: overloads.map((signature) => signature.parameters),
    resultType: implementedType(draft, node, type, at),
    construction,
  };
}

/** Of the families' methods for one product, that whose signature the interface takes, as all can serve it. */
export function commonMethod(
  project: Project,
  classes: ReadonlyMap<CreationMethod, ClassNode>,
): CreationMethod {
  const methods = [...classes.keys()];
  const classOf = (method: CreationMethod): ClassNode => classes.get(method) as ClassNode;
  const signaturesOf = (method: CreationMethod): readonly ts.Signature[] =>
    constructSignaturesOf(project, classOf(method));
  const serves = (server: CreationMethod, model: CreationMethod): boolean => {
    if (server.typeParameters !== model.typeParameters || server.resultType !== model.resultType)
      return false;
    if (isInJavaScript(classOf(server)) || server.signatures.join() === model.signatures.join()) return true;
    const [wanted, overload] = signaturesOf(model);
    return (
      !!wanted &&
      !overload &&
      signaturesOf(server).some((signature) => canStandFor(project, signature, wanted))
    );
  };
  const sizeOf = (method: CreationMethod): number => signaturesOf(method)[0]?.parameters.length ?? 0;
  const widestFirst = methods.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const found = widestFirst.find((model) => methods.every((server) => serves(server, model)));
  if (found) return found;
  const [first] = widestFirst as [CreationMethod];
  const odd = methods.find((method) => !serves(method, first)) ?? first;
  const shown = (method: CreationMethod): string =>
    `\`${subjectName(classOf(method))}${method.typeParameters}(${method.signatures[0]}): ${method.resultType}\``;
  refuse(
    classOf(odd),
    `${shown(first)} and ${shown(odd)} are constructed too differently for one \`${first.method}\`. If their arguments are settings, service-factory gives each family its own.`,
  );
}
