// A type that the class's file keeps to itself stays private, although the constructor names it.
import { ts } from "ts-morph";
import type { Construction } from "../../engine/codegen/signatures/construction";
import type { Project } from "../../engine/project/project";
import { isImportable } from "../../engine/semantics/access";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { declarationAt } from "../../engine/semantics/symbols";
import { descendants } from "../../engine/syntax/nodes";

/** For another file: the same, but with the parameters taken from the class if they name a private type. */
export function withoutPrivateTypes(
  project: Project,
  target: ClassNode,
  construction: Construction,
): Construction {
  if (construction.overloads.length > 0 || !namesPrivateType(project, parametersOf(project, target)))
    return construction;
  const typeArguments = target.typeParameters
    ? `<${target.typeParameters.map(({ name }) => name.text).join(", ")}>`
    : "";
  const constructed = construction.className + typeArguments;
  const parameters = `...args: ConstructorParameters<typeof ${constructed}>`;
  return {
    ...construction,
    parameters,
    signatures: [{ doc: construction.doc, parameters }],
    construction: `new ${constructed}(...args)`,
  };
}

function parametersOf(project: Project, target: ClassNode): ts.Node[] {
  return constructSignaturesOf(project, target).flatMap(({ declaration }) => [
    ...(declaration?.parameters ?? []),
  ]);
}

function namesPrivateType(project: Project, nodes: readonly ts.Node[]): boolean {
  return nodes
    .flatMap((node) => descendants(node, ts.isTypeReferenceNode))
    .flatMap(({ typeName }) => declarationAt(project, typeName) ?? [])
    .some(
      (type) =>
        ts.isSourceFile(type.parent) &&
        ts.isExternalModule(type.parent) &&
        !type.parent.isDeclarationFile &&
        !isImportable(project, type),
    );
}
