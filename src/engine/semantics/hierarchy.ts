import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { hasModifier, isAmbient, isStatic } from "../syntax/nodes";
import { inSourceOrder, qualified, referencesTo } from "./references";
import { originAt, symbolOf } from "./symbols";

export type ClassNode = ts.ClassLikeDeclaration;
export type TypeDeclaration = ClassNode | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export type Side = "static" | "instance";

export function isTypeDeclaration(node: ts.Node): node is TypeDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

export function isConcrete(node: ts.Node): node is ClassNode {
  return ts.isClassLike(node) && !hasModifier(node, ts.SyntaxKind.AbstractKeyword) && !isAmbient(node);
}

/** The class, or else the interface or alias, that a name or an expression stands for. */
export function typeDeclarationAt(project: Project, name: ts.Node): TypeDeclaration | undefined {
  const declarations = originAt(project, name)?.declarations ?? [];
  return declarations.find(ts.isClassLike) ?? declarations.find(isTypeDeclaration);
}

/** The `Base<T>` of `extends Base<T>`. */
export function extendsOf(node: ClassNode): ts.ExpressionWithTypeArguments | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

export function baseClassOf(project: Project, node: ClassNode): ClassNode | undefined {
  const base = extendsOf(node);
  const declaration = base && typeDeclarationAt(project, base.expression);
  return declaration && ts.isClassLike(declaration) ? declaration : undefined;
}

/** All that a type extends or implements, nearest first. */
export function supertypesOf(project: Project, node: TypeDeclaration): TypeDeclaration[] {
  const found = new Set([node]);
  for (const type of found) {
    for (const { expression } of ts.isTypeAliasDeclaration(type)
      ? []
      : (type.heritageClauses ?? []).flatMap(({ types }) => types)) {
      const declaration = typeDeclarationAt(project, expression);
      if (declaration) found.add(declaration);
    }
  }
  return [...found].slice(1);
}

/** The classes and interfaces that name a type after `extends` or `implements`. */
export function directSubtypesOf(
  project: Project,
  node: TypeDeclaration,
): (ClassNode | ts.InterfaceDeclaration)[] {
  return referencesTo(project, node).flatMap((name) => {
    const { parent } = qualified(name);
    return ts.isExpressionWithTypeArguments(parent) && ts.isHeritageClause(parent.parent)
      ? parent.parent.parent
      : [];
  });
}

/** The classes that extend a class, at any depth. */
export function subclassesOf(project: Project, node: ClassNode): ClassNode[] {
  const found = new Set([node]);
  for (const base of found) {
    for (const subtype of directSubtypesOf(project, base)) {
      if (ts.isClassLike(subtype) && baseClassOf(project, subtype) === base) found.add(subtype);
    }
  }
  return [...found].slice(1);
}

/** The concrete classes that declare themselves a subtype, at any depth, in source order. */
export function implementationsOf(project: Project, node: TypeDeclaration): ClassNode[] {
  const found = new Set([node]);
  for (const type of found) {
    for (const subtype of directSubtypesOf(project, type)) found.add(subtype);
  }
  return [...found].slice(1).filter(isConcrete).sort(inSourceOrder);
}

/** The type of a class's instances, or that an interface or alias declares. */
export function instanceTypeOf(project: Project, node: TypeDeclaration): ts.Type {
  return project.checker.getDeclaredTypeOfSymbol(symbolOf(project, node));
}

/** The type of the class itself, with its statics and construct signatures. */
export function staticTypeOf(project: Project, node: ClassNode): ts.Type {
  return project.checker.getTypeOfSymbol(symbolOf(project, node));
}

/** All that extends or implements a type, at any depth. */
export function subtypesOf(project: Project, type: TypeDeclaration): (ClassNode | ts.InterfaceDeclaration)[] {
  const found = new Set(directSubtypesOf(project, type));
  for (const subtype of found) for (const further of directSubtypesOf(project, subtype)) found.add(further);
  return [...found];
}

/** The class and those that it extends, nearest first. */
export function lineageOf(project: Project, node: ClassNode): ClassNode[] {
  const lineage = new Set([node]);
  for (const classNode of lineage) lineage.add(baseClassOf(project, classNode) ?? classNode);
  return [...lineage];
}

/** The members that run when the class is constructed, without those of its base. */
export function constructionCodeOf(node: ClassNode): ts.ClassElement[] {
  return node.members.filter(
    (member) =>
      (ts.isConstructorDeclaration(member) && member.body) ||
      (ts.isPropertyDeclaration(member) && !isStatic(member)),
  );
}

export function isImplementationOf(project: Project, node: ClassNode, type: TypeDeclaration): boolean {
  return (
    node === type ||
    supertypesOf(project, node).includes(type) ||
    project.checker.isTypeAssignableTo(instanceTypeOf(project, node), instanceTypeOf(project, type))
  );
}

/** The nearest class or interface that all the types are, if there is one. */
export function sharedSupertype(project: Project, types: readonly ts.Type[]): ts.Type | undefined {
  const declaration = types[0]?.symbol?.declarations?.find(
    (other) => ts.isClassLike(other) || ts.isInterfaceDeclaration(other),
  );
  return (declaration ? [declaration, ...supertypesOf(project, declaration)] : [])
    .filter(({ typeParameters }) => !typeParameters)
    .map((supertype) => instanceTypeOf(project, supertype))
    .slice(1)
    .find((supertype) => types.every((type) => project.checker.isTypeAssignableTo(type, supertype)));
}
