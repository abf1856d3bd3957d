import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { hasModifier, statementOf } from "../syntax/nodes";
import type { ClassNode } from "./hierarchy";
import { constructSignaturesOf } from "./signatures";
import { exportNameOf, moduleSymbolOf, symbolOf } from "./symbols";

export type Accessibility = "public" | "protected" | "private";

export function accessibilityOf(member: ts.Declaration): Accessibility {
  const flags = ts.getCombinedModifierFlags(member);
  const name = ts.getNameOfDeclaration(member);
  if (flags & ts.ModifierFlags.Private || (name && ts.isPrivateIdentifier(name))) return "private";
  return flags & ts.ModifierFlags.Protected ? "protected" : "public";
}

/** Whether another file could import the statement that holds the node, as it stands. */
export function isImportable(project: Project, node: ts.Node): boolean {
  const { parent } = statementOf(node);
  const isTopLevel = parent !== undefined && ts.isSourceFile(parent);
  return (
    (isTopLevel ||
      (parent !== undefined && ts.isModuleBlock(parent) && isImportable(project, parent.parent))) &&
    isVisibleOutside(project, node)
  );
}

export function isVisibleOutside(project: Project, node: ts.Node): boolean {
  const statement = statementOf(node);
  if (ts.isSourceFile(node) || hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return true;
  const module = moduleSymbolOf(project, node.getSourceFile());
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  return [node, ...declarations].some(
    (other) =>
      module && "symbol" in other && other.symbol && exportNameOf(project, module, symbolOf(project, other)),
  );
}

export function constructorAccessOf(project: Project, node: ClassNode): "public" | "protected" | "private" {
  const constructor = constructSignaturesOf(project, node)[0]?.declaration;
  return constructor && ts.isConstructorDeclaration(constructor) ? accessibilityOf(constructor) : "public";
}
