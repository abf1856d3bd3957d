// The places besides the factory's own entries that list its keys.
import { ts } from "ts-morph";
import { valueOfKey } from "../../engine/patterns/factories/entries";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import { declarationAt } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { descendants, isFunctionNode, nameText, walk } from "../../engine/syntax/nodes";

export interface Listings {
  /** The enum or constant object that names the keys. */
  readonly named?: ts.EnumDeclaration | ts.ObjectLiteralExpression;
  /** Unions of the keys, or of tuples that start with them. A single key stands as it is. */
  readonly unions: readonly ts.TypeNode[];
  readonly arrays: readonly ts.ArrayLiteralExpression[];
  /** Types with a property for each key. */
  readonly maps: readonly (ts.InterfaceDeclaration | ts.TypeLiteralNode)[];
  /** The overloads that each take some of the keys. */
  readonly overloads: readonly ts.SignatureDeclaration[];
}

export function listingsOf(project: Project, factory: KeyedFactory): Listings {
  return project.rememberFor("key listings", factory, () => {
    const { holder, entries } = factory;
    const listsAll = (items: readonly ts.Node[]): boolean =>
      entries.every(({ keyValue }) => items.some((item) => keyOf(project, item) === keyValue));
    const scope = ts.isClassLike(holder.parent ?? holder) ? holder.parent : holder.getSourceFile();
    const functions = descendants(scope, ts.isFunctionLike);
    const readers = isFunctionNode(holder)
      ? [holder]
      : functions.filter((code) => code.getText().includes(nameText(holder) ?? "\0"));
    const siblings = functions.filter(
      (signature) =>
        ts.isClassLike(scope) ||
        readers.some(
          (reader) => reader === signature || (!!signature.name && nameText(signature) === nameText(reader)),
        ),
    );
    const subjects = entries[0].subject
      ? descendants(entries[0].subject, ts.isIdentifier).flatMap((name) => declarationAt(project, name) ?? [])
      : [];
    const roots = [
      ...siblings.flatMap((sibling) => [
        ...sibling.parameters,
        ...(sibling.typeParameters ?? []),
        ...(sibling.type ? [sibling.type] : []),
      ]),
      ...subjects.filter((subject) => !ts.isFunctionLike(subject)),
      ...(isFunctionNode(holder) || ts.isSourceFile(holder) ? [] : [holder]),
    ];
    const reached = typesReachedFrom(project, roots);
    const member = ts.isPropertyAccessExpression(entries[0].key)
      ? declarationAt(project, entries[0].key)?.parent
      : undefined;
    const named =
      member && (ts.isEnumDeclaration(member) || ts.isObjectLiteralExpression(member)) ? member : undefined;
    const files = new Set(
      [holder, ...reached, ...(named ? [named] : [])].map((node) => node.getSourceFile()),
    );
    const isAlone = (node: ts.Node): node is ts.TypeNode =>
      ts.isTypeAliasDeclaration(node.parent) &&
      (ts.isLiteralTypeNode(node) || ts.isTupleTypeNode(node)) &&
      listsAll([node]);
    const overloads = siblings.filter(
      (sibling) =>
        !isFunctionNode(sibling) &&
        sibling.name &&
        sibling.parameters[0]?.type &&
        alternativesOf(sibling.parameters[0].type).every((type) => keyOf(project, type) !== undefined),
    );
    return {
      named,
      unions: reached.filter((node): node is ts.TypeNode =>
        ts.isUnionTypeNode(node) ? listsAll(node.types) : isAlone(node),
      ),
      arrays: [...files]
        .flatMap((file) => descendants(file, ts.isArrayLiteralExpression))
        .filter(({ elements }) => listsAll(elements) && (entries.length > 1 || elements.length === 1)),
      maps: reached.filter(
        (node): node is ts.InterfaceDeclaration | ts.TypeLiteralNode =>
          (ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node)) && listsAll(node.members),
      ),
      overloads,
    };
  });
}

/** The key that an item of a listing stands for. */
export function keyOf(project: Project, item: ts.Node): string | number | undefined {
  if (ts.isTupleTypeNode(item)) return item.elements[0] && keyOf(project, item.elements[0]);
  if (ts.isNamedTupleMember(item)) return keyOf(project, item.type);
  if (ts.isPropertySignature(item))
    return valueOfKey(project, ts.isComputedPropertyName(item.name) ? item.name.expression : item.name);
  if (!ts.isTypeNode(item)) return valueOfKey(project, item);
  const type = project.checker.getTypeFromTypeNode(item);
  return type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
}

export function alternativesOf(type: ts.TypeNode): readonly ts.TypeNode[] {
  return ts.isUnionTypeNode(type) ? type.types : [type];
}

export function hasTuples(union: ts.TypeNode): boolean {
  return alternativesOf(union).some(ts.isTupleTypeNode);
}

/** Whether each key has arguments of its own, which a listing declares. */
export function declaresArguments({ unions, maps, overloads }: Listings): boolean {
  return (
    overloads.length > 0 ||
    unions.some(hasTuples) ||
    maps.some(({ members }) =>
      members.some(
        (member) =>
          descendants(member, ts.isTupleTypeNode).length > 0 || member.getText().includes("Parameters<"),
      ),
    )
  );
}

/** The types written in the roots, and those of the project's aliases and interfaces that they name. */
function typesReachedFrom(project: Project, roots: readonly ts.Node[]): ts.Node[] {
  const pending = new Set(roots);
  const found = new Set<ts.Node>();
  for (const root of pending) {
    walk(root, (node) => {
      if (ts.isTypeNode(node) || ts.isInterfaceDeclaration(node)) found.add(node);
      const declaration =
        isScopeLookup(node) && ts.isTypeReferenceNode(node.parent) ? declarationAt(project, node) : undefined;
      const isType =
        declaration && (ts.isTypeAliasDeclaration(declaration) || ts.isInterfaceDeclaration(declaration));
      if (isType && project.isEditable(declaration)) pending.add(declaration);
      const list = ts.isTypeQueryNode(node) ? declarationAt(project, node.exprName) : undefined;
      if (list && project.isEditable(list)) found.add(list);
      return !ts.isBlock(node) && !ts.isMethodSignature(node);
    });
  }
  return [...found];
}
