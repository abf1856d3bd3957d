import { ts } from "ts-morph";
import { Refusal, UsageError } from "../errors";
import type { Project } from "../project/project";
import { occurrences } from "../syntax/identifiers";
import { hasModifier, isAmbient, placeAt, refuse } from "../syntax/nodes";
import { type Cursor, cursorAtTarget, headAtCursor, isOnHead, nodeAtCursor } from "./cursor";
import {
  type ClassNode,
  isConcrete,
  isTypeDeclaration,
  type TypeDeclaration,
  typeDeclarationAt,
} from "./hierarchy";
import { declaredName } from "./symbols";

export function refuseAt({ file, offset }: Cursor, reason: string): never {
  throw new Refusal(reason, placeAt(file, offset));
}

/** The class, interface or alias that the cursor names or stands in. In a bare file, its only one. */
export function typeAtCursor(cursor: Cursor, project: Project): TypeDeclaration | undefined {
  const { node, file } = cursor;
  const named = ts.isIdentifier(node) && !cursor.line ? typeDeclarationAt(project, node) : undefined;
  if (named && project.isEditable(named)) return named;
  const variable = ts.isVariableDeclaration(node.parent ?? node)
    ? (node.parent as ts.VariableDeclaration).initializer
    : undefined;
  if (variable && ts.isClassExpression(variable)) return variable;
  const all = node === file ? file.statements.filter((statement) => isTypeDeclaration(statement)) : [];
  return (
    nodeAtCursor(cursor, isTypeDeclaration) ??
    (all.length === 1 ? nodeAtCursor({ ...cursor, node: all[0] ?? file }, isTypeDeclaration) : undefined)
  );
}

/** The class that the cursor is in or names. */
export function classAtCursor(cursor: Cursor, project: Project): ClassNode {
  const type = typeAtCursor(cursor, project);
  const found = type && ts.isClassLike(type) ? type : nodeAtCursor(cursor, ts.isClassLike);
  if (found) return ownClass(project, found, found);
  refuseAt(cursor, type ? `\`${declaredName(type)}\` is not a class.` : "There is no class here.");
}

/** The class that the cursor is in, or that the `new` at the cursor constructs. It can be constructed. */
export function concreteClassAtCursor(cursor: Cursor, project: Project): ClassNode {
  const near = nodeAtCursor(
    cursor,
    (node): node is ClassNode | ts.NewExpression => ts.isClassLike(node) || ts.isNewExpression(node),
  );
  const found =
    near && ts.isNewExpression(near)
      ? constructedClass(cursor, project, near)
      : classAtCursor(cursor, project);
  if (hasModifier(found, ts.SyntaxKind.AbstractKeyword)) {
    refuse(found, `\`${declaredName(found)}\` is abstract, so it cannot be constructed.`);
  }
  return found;
}

/** Whether the cursor is on the head of a class that has its code here. Syntax only. */
export function isOnClass(cursor: Cursor): boolean {
  const node = headAtCursor(cursor, ts.isClassLike);
  return node !== undefined && !isAmbient(node);
}

/** Whether the cursor is on the head of a concrete class, of its constructor, or of a `new`. Syntax only. */
export function isOnConstruction(cursor: Cursor): boolean {
  const owner =
    headAtCursor(cursor, ts.isConstructorDeclaration)?.parent ?? headAtCursor(cursor, ts.isClassLike);
  if (owner) return isConcrete(owner);
  const callee = headAtCursor(cursor, ts.isNewExpression)?.expression;
  if (!callee || !ts.isIdentifier(callee))
    return callee !== undefined && ts.isPropertyAccessExpression(callee);
  const isDeclaredHere = occurrences(cursor.file, callee.text).some(
    (name) => (name.parent as ts.NamedDeclaration).name === name,
  );
  return isDeclaredHere || !(callee.text in globalThis);
}

/** The type that an option names: `path#Name`, or a bare name, which the file of `near` or the project must make clear. */
export function typeNamed(project: Project, text: string, near: ts.Node): TypeDeclaration {
  if (/[#:]/.test(text)) {
    const cursor = cursorAtTarget(project, text);
    return typeAtCursor(cursor, project) ?? refuseAt(cursor, `\`${text}\` is not a class or an interface.`);
  }
  const mentionedIn = (files: readonly ts.SourceFile[]): TypeDeclaration[] => [
    ...new Set(
      files
        .flatMap((file) => occurrences(file, text))
        .flatMap((name) => (ts.isIdentifier(name) && typeDeclarationAt(project, name)) || []),
    ),
  ];
  const nearby = mentionedIn([near.getSourceFile()]);
  const [found, another] = nearby.length > 0 ? nearby : mentionedIn(project.filesMentioning(text));
  if (!found) throw new UsageError(`The project has no class or interface \`${text}\`.`);
  if (another) {
    throw new UsageError(
      `\`${text}\` is declared at ${project.where(found)} and ${project.where(another)}. Name one as path#${text}.`,
    );
  }
  return found;
}

function constructedClass(cursor: Cursor, project: Project, site: ts.NewExpression): ClassNode {
  const constructed = typeDeclarationAt(project, site.expression);
  const isOwn = constructed && ts.isClassLike(constructed) && project.isEditable(constructed);
  const isMeant = cursor.line ? !ts.findAncestor(site, ts.isClassLike) : isOnHead(cursor, site);
  if (!isOwn && (!isMeant || site.expression.kind === ts.SyntaxKind.ThisKeyword))
    return classAtCursor(cursor, project);
  if (!isOwn) refuse(site, `\`${site.expression.getText()}\` is not a class of this project.`);
  return ownClass(project, constructed, site);
}

function ownClass(project: Project, node: ClassNode, at: ts.Node): ClassNode {
  if (isAmbient(node)) refuse(at, `\`${declaredName(node)}\` is only declared here; its code is elsewhere.`);
  if (!project.isEditable(node)) refuse(at, `\`${declaredName(node)}\` is not a class of this project.`);
  return node;
}
