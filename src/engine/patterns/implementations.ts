import { ts } from "ts-morph";
import { isTestPath } from "../project/paths";
import type { Project } from "../project/project";
import { constructorAccessOf, isImportable } from "../semantics/access";
import { isLocalDeclaration } from "../semantics/captures";
import { usesOf } from "../semantics/class-uses";
import { type Cursor, headAtCursor } from "../semantics/cursor";
import {
  type ClassNode,
  implementationsOf,
  instanceTypeOf,
  isConcrete,
  isImplementationOf,
  supertypesOf,
  type TypeDeclaration,
  typeDeclarationAt,
} from "../semantics/hierarchy";
import { loadEffectOf } from "../semantics/load-effects";
import { inSourceOrder } from "../semantics/references";
import { declaredName } from "../semantics/symbols";
import { refuseAt, typeAtCursor, typeNamed } from "../semantics/targets";
import { hasModifier, isAmbient, pathOf, refuse } from "../syntax/nodes";
import { forwardingMethodOf } from "./factories/forwarder";

export interface Implementations {
  /** The classes that a factory can construct, in source order. */
  readonly products: readonly ClassNode[];
  /** The others. Each reason is a clause: "its constructor is private". */
  readonly leftOut: readonly { readonly node: ClassNode; readonly reason: string }[];
}

/** Whether the cursor is on the head of an interface, or of a class that looks like a base. Syntax only. */
export function isOnProductType(cursor: Cursor): boolean {
  if (headAtCursor(cursor, ts.isInterfaceDeclaration)) return true;
  const node = headAtCursor(cursor, ts.isClassDeclaration);
  if (!node) return false;
  const name = declaredName(node);
  const isExtendedHere = cursor.file.text.includes(`extends ${name}`);
  return hasModifier(node, ts.SyntaxKind.AbstractKeyword) || isExtendedHere || /^Base|Base$/.test(name);
}

/** The interface or base class at the cursor. A class that nothing extends stands for its own supertype. */
export function productTypeAtCursor(cursor: Cursor, project: Project): TypeDeclaration {
  const types = cursor.node === cursor.file ? cursor.file.statements.filter(ts.isInterfaceDeclaration) : [];
  const type =
    typeAtCursor(cursor, project) ??
    (types.length === 1 ? types[0] : undefined) ??
    refuseAt(cursor, "There is no interface or base class here.");
  if (!isConcrete(type) || implementationsOf(project, type).length > 0) return type;
  return supertypesOf(project, type).find((supertype) => project.isEditable(supertype)) ?? type;
}

/**
 * The concrete classes of a type: those that declare it or, if none does, those that have its members.
 * A concrete base class counts as one of its own if it is constructed somewhere.
 */
export function findImplementations(project: Project, type: TypeDeclaration): Implementations {
  return project.rememberFor("implementations", type, () => {
    const declared = [...implementationsOf(project, type), ...classesOfUnion(project, type)];
    const isOwnProduct = declared.length > 0 && isConcrete(type) && usesOf(project, type).sites.length > 0;
    const all = declared.length > 0 ? declared : structuralImplementationsOf(project, type);
    const judged = [...(isOwnProduct ? [type] : []), ...all].map((node) => ({
      node,
      reason: obstacleToConstructing(project, node, type) ?? reasonToLeaveOut(project, node, type),
    }));
    return {
      products: judged.filter(({ reason }) => !reason).map(({ node }) => node),
      leftOut: judged.flatMap(({ node, reason }) => (reason ? { node, reason } : [])),
    };
  });
}

/** As `findImplementations`, but refuses a type that has none to construct. */
export function requireImplementations(project: Project, type: TypeDeclaration): readonly ClassNode[] {
  const { products, leftOut } = findImplementations(project, type);
  if (products.length > 0) return products;
  const [first] = leftOut;
  const detail = first ? ` \`${declaredName(first.node)}\` is left out: ${first.reason}.` : "";
  refuse(
    type,
    `\`${declaredName(type)}\` has no concrete implementation for a factory to construct.${detail}`,
  );
}

/** Those that their own file uses and does not export, and that a factory elsewhere could not take over. */
export function hiddenProducts(project: Project, type: TypeDeclaration): ClassNode[] {
  const { products } = findImplementations(project, type);
  const isUsed = ({ sites, asValue }: ReturnType<typeof usesOf>): boolean =>
    sites.length + asValue.length > 0;
  const isHidden = (node: ClassNode): boolean =>
    pathOf(node) !== pathOf(type) && !isImportable(project, node) && isUsed(usesOf(project, node));
  return new Set(products.map(pathOf)).size > 1 ? products.filter(isHidden) : [];
}

/** Without the hidden ones, where the others make a factory. */
export function proposedProducts(project: Project, type: TypeDeclaration): readonly ClassNode[] {
  const all = requireImplementations(project, type);
  const hidden = hiddenProducts(project, type);
  const open = all.filter((node) => !hidden.includes(node));
  return open.length > 1 ? open : all;
}

/** The implementations that are not among the chosen ones for a reason other than the user's wish. */
export function omittedProducts(
  project: Project,
  type: TypeDeclaration,
  chosen: readonly ClassNode[],
): Implementations["leftOut"] {
  const hidden = hiddenProducts(project, type).map((node) => ({
    node,
    reason: "its file keeps it to itself",
  }));
  return [...findImplementations(project, type).leftOut, ...hidden].filter(
    ({ node }) => !chosen.includes(node),
  );
}

/** As `productTypeAtCursor`, but refuses a type that has no implementation to construct. */
export function implementedTypeAtCursor(cursor: Cursor, project: Project): TypeDeclaration {
  const type = productTypeAtCursor(cursor, project);
  requireImplementations(project, type);
  return type;
}

/** The implementation that an option names, as `Name` or `path#Name`. Refuses one that a factory cannot use. */
export function implementationNamed(project: Project, type: TypeDeclaration, text: string): ClassNode {
  const { products, leftOut } = findImplementations(project, type);
  const known = [...products, ...leftOut.map(({ node }) => node)].filter(
    (classNode) => declaredName(classNode) === text,
  );
  const node = known.length === 1 && known[0] ? known[0] : typeNamed(project, text, type);
  if (!isConcrete(node)) refuse(node, `\`${text}\` is not a concrete class.`);
  if (!isImplementationOf(project, node, type))
    refuse(node, `\`${text}\` neither extends nor implements \`${declaredName(type)}\`.`);
  const obstacle = obstacleToConstructing(project, node, type);
  if (obstacle) refuse(node, `A factory cannot construct \`${text}\`: ${obstacle}.`);
  return node;
}

/** The text by which `implementationNamed` finds a class: its name, with its path if one of the others shares it. */
export function optionTextOf(project: Project, node: ts.Node, others: readonly ts.Node[]): string {
  const name = declaredName(node);
  const isShared = others.some((other) => other !== node && declaredName(other) === name);
  return isShared || name === "default" ? `${project.shown(pathOf(node))}#${name}` : name;
}

/** Why a factory that stands beside `near` cannot construct the class, as a clause. */
export function obstacleToConstructing(project: Project, node: ClassNode, near: ts.Node): string | undefined {
  const access = constructorAccessOf(project, node);
  if (access !== "public" && !forwardingMethodOf(node)) return `its constructor is ${access}`;
  if (ts.isClassExpression(node) && !ts.isVariableDeclaration(node.parent)) return "it has no name to go by";
  const holder = ts.isClassExpression(node) ? node.parent : node;
  if (isLocalDeclaration(holder) && node.parent !== near.parent) return "it is local to a function or block";
  const isHidden = ts.isModuleBlock(node.parent) && !hasModifier(node, ts.SyntaxKind.ExportKeyword);
  return isHidden && node.parent !== near.parent ? "its namespace does not export it" : undefined;
}

/** Why a class that could be constructed does not belong in a factory beside `near`, as a clause. */
function reasonToLeaveOut(project: Project, node: ClassNode, near: ts.Node): string | undefined {
  const [path, other] = [pathOf(node), pathOf(near)];
  if (path === other) return undefined;
  if (!project.isEditable(node) && !project.isGenerated(node)) return "its file is ignored or build output";
  const isForTests = (file: string): boolean =>
    isTestPath(project.shown(file)) || /(^|\/)test(ing|-utils)\//.test(project.shown(file));
  if (isForTests(path) && !isForTests(other)) return "it is test code";
  if (project.workspace.packageOf(path) !== project.workspace.packageOf(other))
    return "it is in another package";
  const isInProgram = !isImportable(project, node) && loadEffectOf(project, node.getSourceFile());
  return isInProgram && ts.isExternalModule(node.getSourceFile())
    ? "it is private to a file that runs code when it is imported"
    : undefined;
}

function classesOfUnion(project: Project, type: TypeDeclaration): ClassNode[] {
  if (!ts.isTypeAliasDeclaration(type) || !ts.isUnionTypeNode(type.type)) return [];
  return type.type.types
    .filter(ts.isTypeReferenceNode)
    .flatMap(({ typeName }) => typeDeclarationAt(project, typeName) ?? [])
    .filter(isConcrete);
}

/** Only a type with a method says enough for a class to match it by more than chance. */
function structuralImplementationsOf(project: Project, type: TypeDeclaration): ClassNode[] {
  const { checker } = project;
  const method = instanceTypeOf(project, type)
    .getProperties()
    .find(
      (member) =>
        !(member.flags & ts.SymbolFlags.Optional) &&
        checker.getTypeOfSymbol(member).getCallSignatures().length > 0,
    );
  if (!method || ts.isClassLike(type) || type.typeParameters) return [];
  return project
    .filesMentioning(method.name)
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .filter((node) => isConcrete(node) && !isAmbient(node) && isImplementationOf(project, node, type))
    .sort(inSourceOrder);
}
