import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { boundSymbolOf } from "../syntax/compiler-internals";
import { contains, hasModifier, nameText, statementOf, walk } from "../syntax/nodes";
import { type ClassNode, lineageOf } from "./hierarchy";
import { memberSymbolAt, qualified } from "./references";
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
    (other) => module && boundSymbolOf(other) && exportNameOf(project, module, symbolOf(project, other)),
  );
}

export function constructorAccessOf(project: Project, node: ClassNode): "public" | "protected" | "private" {
  const constructor = constructSignaturesOf(project, node)[0]?.declaration;
  return constructor && ts.isConstructorDeclaration(constructor) ? accessibilityOf(constructor) : "public";
}

export interface HiddenMemberUse {
  /** The member's name, or the `new` of a closed constructor. */
  readonly use: ts.Node;
  readonly member: ts.Declaration;
  readonly name: string;
  readonly accessibility: Accessibility;
}

/** The uses in some code of members that are not accessible at another node or, without one, outside all classes. */
export function hiddenMemberUses(
  project: Project,
  code: readonly ts.Node[],
  destination?: ts.Node,
): HiddenMemberUse[] {
  const { checker } = project;
  const memberAt = (node: ts.Node): ts.Declaration | undefined => {
    if (ts.isNewExpression(node))
      return checker.getTypeAtLocation(node.expression).getConstructSignatures()[0]?.declaration;
    if (!ts.isMemberName(node)) return undefined;
    const isRead =
      ts.isPrivateIdentifier(node) || qualified(node) !== node || ts.isBindingElement(node.parent);
    return isRead ? memberSymbolAt(project, node)?.valueDeclaration : undefined;
  };
  const isAccessible = (owner: ClassNode, accessibility: Accessibility): boolean =>
    !!ts.findAncestor(
      destination,
      (above) =>
        above === owner ||
        (accessibility === "protected" && ts.isClassLike(above) && lineageOf(project, above).includes(owner)),
    );
  const found: HiddenMemberUse[] = [];
  for (const part of code) {
    walk(part, (use) => {
      const member = memberAt(use);
      const owner = member && ts.findAncestor(member, ts.isClassLike);
      if (!member || !owner || code.some((moved) => contains(moved, member))) return;
      const accessibility = accessibilityOf(member);
      if (accessibility !== "public" && !isAccessible(owner, accessibility))
        found.push({ use, member, name: nameText(member) ?? "constructor", accessibility });
    });
  }
  return found;
}
