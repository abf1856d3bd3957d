import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import type { Project } from "../../project/project";
import type { ClassNode, TypeDeclaration } from "../../semantics/hierarchy";
import { canStandFor, constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { isInJavaScript, refuse } from "../../syntax/nodes";
import { creationOf } from "./creation";
import { implementedType } from "./result-type";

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

/** The method whose signature the interface takes, as every family can serve it. */
export function commonMethod(
  project: Project,
  classes: readonly ClassNode[],
  methods: readonly CreationMethod[],
): CreationMethod {
  const typesOf = ({ typeParameters, resultType }: CreationMethod): string => typeParameters + resultType;
  const serves = (server: number, model: number): boolean => {
    const [method, other] = [methods[server], methods[model]];
    const [node, otherNode] = [classes[server], classes[model]];
    if (!method || !other || !node || !otherNode || typesOf(method) !== typesOf(other)) return false;
    const [wanted] = constructSignaturesOf(project, otherNode);
    return (
      isInJavaScript(node) ||
      method.signatures.join() === other.signatures.join() ||
      (other.overloads.length === 0 &&
        !!wanted &&
        constructSignaturesOf(project, node).some((signature) => canStandFor(project, signature, wanted)))
    );
  };
  const sizeOf = (index: number): number =>
    constructSignaturesOf(project, classes[index] as ClassNode)[0]?.parameters.length ?? 0;
  const model = [...methods.keys()]
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .find((index) => methods.every((_, other) => serves(other, index)));
  const found = model === undefined ? undefined : methods[model];
  if (found) return found;
  const odd = methods.findIndex((_, index) => !serves(index, 0));
  const shown = (index: number): string =>
    `\`${subjectName(classes[index] as ClassNode)}${methods[index]?.typeParameters}(${methods[index]?.signatures[0]}): ${methods[index]?.resultType}\``;
  refuse(
    classes[odd] as ClassNode,
    `${shown(0)} and ${shown(odd)} are constructed too differently for one \`${methods[0]?.method}\`.`,
  );
}
