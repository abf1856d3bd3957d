import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { type TypeDeclaration, typeDeclarationAt } from "../../semantics/hierarchy";
import { qualified, referencesTo } from "../../semantics/references";
import { type Span, spanOf } from "../../syntax/code";
import { isInDocComment } from "../../syntax/identifiers";
import { isAmbient, isFunctionNode } from "../../syntax/nodes";

export type HolderNode =
  ts.ParameterDeclaration | ts.VariableDeclaration | ts.PropertyDeclaration | ts.PropertySignature;

/** A parameter, field or variable that is declared to hold a type, or a collection of it. */
export interface Holder {
  readonly declaration: HolderNode;
  readonly origin: TypeDeclaration;
  readonly reference: ts.TypeReferenceNode;
  /** What another type would replace: the reference, or a union of several origins. */
  readonly span: Span;
  readonly isCollection: boolean;
}

/** By name, the position of the type argument that gives the elements. */
const collections = new Map([
  ...["Array", "ReadonlyArray", "Set", "ReadonlySet", "Iterable"].map((name) => [name, 0] as const),
  ...["Map", "ReadonlyMap", "Record"].map((name) => [name, 1] as const),
]);

export function holdersOf(project: Project, origins: readonly TypeDeclaration[]): Holder[] {
  const holders = origins.flatMap((origin) =>
    referencesTo(project, origin).flatMap((name) => {
      const reference = qualified(name).parent;
      const isWritten =
        ts.isTypeReferenceNode(reference) && !isInDocComment(name) && project.isEditable(name);
      return (isWritten && holderAround(project, reference, origin, origins)) || [];
    }),
  );
  return [...new Map(holders.map((holder) => [holder.declaration, holder])).values()];
}

/** Where a parameter, field or variable names one of the types in a way that makes it no holder: in a larger type, or in a bare signature. */
export function otherMentionsOf(project: Project, origins: readonly TypeDeclaration[]): ts.Node[] {
  const holders = new Set<ts.Node>(holdersOf(project, origins).map(({ declaration }) => declaration));
  const byDeclaration = new Map<ts.Node, ts.Node>();
  for (const name of origins.flatMap((origin) => referencesTo(project, origin))) {
    const reference = qualified(name).parent;
    const declaration = ts.findAncestor(reference, (above) => !ts.isTypeNode(above));
    if (
      !ts.isTypeReferenceNode(reference) ||
      isInDocComment(name) ||
      !project.isEditable(name) ||
      !declaration
    )
      continue;
    if ((ts.isParameter(declaration) || canHold(declaration)) && !holders.has(declaration))
      byDeclaration.set(declaration, reference);
  }
  return [...byDeclaration.values()];
}

function holderAround(
  project: Project,
  reference: ts.TypeReferenceNode,
  origin: TypeDeclaration,
  origins: readonly TypeDeclaration[],
): Holder | undefined {
  const argumentsOf = ({ typeArguments }: ts.TypeReferenceNode): string | undefined =>
    typeArguments?.map((type) => type.getText()).join();
  const isOrigin = (type: ts.TypeNode): boolean =>
    ts.isTypeReferenceNode(type) &&
    argumentsOf(type) === argumentsOf(reference) &&
    origins.some((other) => other === typeDeclarationAt(project, type.typeName));
  let span = spanOf(reference);
  let depth = 0;
  let node: ts.Node = reference;
  for (; ts.isTypeNode(node.parent); node = node.parent) {
    const parent: ts.TypeNode = node.parent;
    if (ts.isUnionTypeNode(parent)) {
      const present = parent.types.filter((type) => !/^(null|undefined)$/.test(type.getText()));
      if (present.length > 1 && !present.every(isOrigin)) return undefined;
      const isParenthesized =
        present.length === parent.types.length && ts.isParenthesizedTypeNode(parent.parent);
      if (present.length > 1)
        span = isParenthesized ? spanOf(parent.parent) : spanOf(present[0] ?? node, present.at(-1));
      if (present.length > 1 && /\b(null|undefined)\b/.test(span.file.text.slice(span.start, span.end)))
        return undefined;
    } else if (isCollectionOf(project, parent, node)) depth++;
    else if (!isTransparent(parent)) return undefined;
  }
  const declaration = node.parent;
  return depth <= 1 && canHold(declaration)
    ? { declaration, origin, reference, span, isCollection: depth > 0 }
    : undefined;
}

function isCollectionOf(project: Project, type: ts.TypeNode, element: ts.Node): boolean {
  if (!ts.isTypeReferenceNode(type)) return ts.isArrayTypeNode(type);
  const declaration = typeDeclarationAt(project, type.typeName);
  const position = collections.get(type.typeName.getText()) ?? -1;
  return (
    type.typeArguments?.[position] === element &&
    !!declaration &&
    project.isLibrary(declaration.getSourceFile())
  );
}

function isTransparent(type: ts.TypeNode): boolean {
  return (
    ts.isParenthesizedTypeNode(type) ||
    (ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword) ||
    (ts.isTypeReferenceNode(type) && type.typeName.getText() === "Readonly")
  );
}

/** A signature without a body is a contract for code that cannot all be seen. */
function canHold(node: ts.Node): node is HolderNode {
  if (isAmbient(node)) return false;
  if (ts.isParameter(node)) return isFunctionNode(node.parent) && node.name.getText() !== "this";
  return ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
}

/** Whether it is also read as a property. */
export function isField(declaration: ts.Node): boolean {
  return (
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertySignature(declaration) ||
    ts.isParameterPropertyDeclaration(declaration, declaration.parent)
  );
}
