import { ts } from "ts-morph";
import { memoized } from "../memoized";
import { docNodesOf } from "./compiler-internals";
import { hasDecorators, walk } from "./nodes";

/** What can name a declaration: an identifier, or a string as in `ns["A"]`. */
export type NameNode = ts.MemberName | ts.StringLiteralLike;

const indexOf = memoized(indexNames);

/** Every place where a file spells a name, doc comments that the compiler reads included. */
export function occurrences(file: ts.SourceFile, name: string): readonly NameNode[] {
  if (!file.text.includes(name)) return [];
  return indexOf(file).get(name) ?? [];
}

function indexNames(file: ts.SourceFile): Map<string, NameNode[]> {
  const index = new Map<string, NameNode[]>();
  const visit = (node: ts.Node): void => {
    for (const doc of docNodesOf(node)) walk(doc, visit);
    if (!ts.isMemberName(node) && !ts.isStringLiteralLike(node)) return;
    const known = index.get(node.text);
    if (known) known.push(node);
    else index.set(node.text, [node]);
  };
  walk(file, visit);
  return index;
}

/** Whether a name is looked up in scope, as opposed to naming a property, a label or a declaration. */
export function isScopeLookup(node: ts.Node): boolean {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (ts.isJSDocLink(parent) || ts.isJSDocNameReference(parent)) return true;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(node.text);
  if (ts.isTypeReferenceNode(parent) && node.text === "const") return false;
  if (ts.findAncestor(parent, (above) => !ts.isQualifiedName(above))?.kind === ts.SyntaxKind.ImportType)
    return false;
  const slots = parent as unknown as Record<string, unknown>;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return slots.name !== node && slots.propertyName !== node && slots.label !== node && slots.tagName !== node;
}

export function isInDocComment(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JSDoc) !== 0;
}

/** Whether a name is erased by the compiler: it stands in a type, a type-only export or a doc comment. */
export function isErased(name: ts.Node): boolean {
  if (isInDocComment(name)) return true;
  const user = ts.findAncestor(
    name.parent,
    (above) => !ts.isQualifiedName(above) && !ts.isPropertyAccessExpression(above),
  );
  if (!user) return false;
  if (ts.isExportSpecifier(user)) return user.isTypeOnly || user.parent.parent.isTypeOnly;
  if (ts.isExpressionWithTypeArguments(user)) return ts.isPartOfTypeNode(user);
  if (ts.isComputedPropertyName(user))
    return ts.isTypeElement(user.parent) && !ts.isClassLike(user.parent.parent);
  return ts.isTypeNode(user);
}

/** Whether `emitDecoratorMetadata` turns this name in a type into a value. */
export function isInDecoratedSignature(name: ts.Node): boolean {
  const typed = ts.findAncestor(name.parent, (above) => !ts.isTypeNode(above) && !ts.isQualifiedName(above));
  const member = typed && ts.isParameter(typed) ? typed.parent : typed;
  if (!member || !ts.isClassElement(member)) return false;
  return (
    hasDecorators(ts.isConstructorDeclaration(member) ? member.parent : member) ||
    (ts.isFunctionLike(member) && member.parameters.some(hasDecorators))
  );
}

/** The names that a binding declares: one, or all those of a pattern. */
export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** Whether a name declares a variable, parameter, function or class. */
export function isBinding(name: ts.Node): boolean {
  const { parent } = name;
  const declares =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isFunctionDeclaration(parent) ||
    ts.isClassDeclaration(parent);
  return declares && parent.name === name;
}
