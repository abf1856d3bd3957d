import { ts } from "ts-morph";
import type { Choice } from "../../engine/api";
import { UsageError } from "../../engine/errors";
import { isSourcePath } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { type Cursor, cursorAt, cursorAtTarget, nodeAtCursor } from "../../engine/semantics/cursor";
import { instanceTypeOf } from "../../engine/semantics/hierarchy";
import { membersOf } from "../../engine/semantics/members";
import { qualified, referencesTo } from "../../engine/semantics/references";
import { declarationAt, declaredName, symbolOf } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import { listed } from "../../engine/syntax/names";
import {
  descendants,
  type FunctionNode,
  isFunctionNode,
  nameText,
  pathOf,
  refuse,
  unwrap,
} from "../../engine/syntax/nodes";
import type { Decorated } from "./base";

/** The functions and methods that an option names: itself, or those of a class, object or file that give the interface. */
export function factoriesNamed(project: Project, target: Decorated, text: string): FunctionNode[] {
  const cursor =
    /[#:]/.test(text) || isSourcePath(text)
      ? cursorAtTarget(project, text)
      : cursorAtName(project, target, text);
  const holder =
    nodeAtCursor(
      cursor,
      (node): node is ts.Node => functionOf(project, node) !== undefined || isGroup(node),
    ) ?? cursor.file;
  const body = functionOf(project, holder);
  if (body) {
    if (!givesImplementation(project, body, target))
      refuse(body, `\`${factoryName(body)}\` does not return a \`${target.name.text}\`.`);
    return [body];
  }
  const inside = descendants(holder, isFunctionNode).filter(
    (node) =>
      !ts.findAncestor(node.parent, (above) => (above === holder ? "quit" : isFunctionNode(above))) &&
      isOffered(node),
  );
  const found = inside.filter((node) => givesImplementation(project, node, target));
  if (found.length === 0)
    refuseAt(cursor, `\`${text}\` is no function that returns a \`${target.name.text}\`, and holds none.`);
  if (found.length > 1 && ts.isSourceFile(holder))
    throw new UsageError(`The file has ${listed(found.map(factoryName))}. Name one of them.`);
  return found;
}

/** The functions that are declared to return the interface. */
export function factoryChoices(project: Project, target: Decorated): Choice[] {
  const factories = referencesTo(project, target).flatMap((name) => {
    const annotation = ts.findAncestor(qualified(name).parent, (above) => !ts.isTypeNode(above.parent));
    const node = annotation?.parent;
    const isResult =
      node && isFunctionNode(node) && node.type === annotation && declaredName(holderOf(node)) !== "default";
    return isResult && project.isEditable(node) && givesImplementation(project, node, target) ? node : [];
  });
  return factories.map((node) => ({
    value: `${project.shown(pathOf(node))}#${factoryName(node)}`,
    label: factoryName(node),
    detail: project.where(node),
  }));
}

export function factoryName(node: ts.SignatureDeclaration): string {
  const holder = holderOf(node);
  const name = nameText(holder) ?? "default";
  return ts.isClassLike(holder.parent) ? `${declaredName(holder.parent)}.${name}` : name;
}

/** What the function gives, awaited and without `null` and `undefined`. */
export function productOf({ checker }: Project, node: ts.SignatureDeclaration): ts.Type | undefined {
  const returned = checker.getSignatureFromDeclaration(node)?.getReturnType();
  return returned && (checker.getAwaitedType(returned) ?? returned).getNonNullableType();
}

function givesImplementation(project: Project, node: FunctionNode, target: Decorated): boolean {
  const product =
    ts.isConstructorDeclaration(node) || node.asteriskToken ? undefined : productOf(project, node);
  if (!product || product.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) return false;
  if (!target.typeParameters)
    return project.checker.isTypeAssignableTo(product, instanceTypeOf(project, target));
  const names = product.getApparentProperties().map(({ name }) => name);
  return (
    names.length > 0 &&
    membersOf(project, target).every(({ symbol, isOptional }) => isOptional || names.includes(symbol.name))
  );
}

function holderOf(node: ts.Node): ts.Node {
  return ts.isExpression(node) && nameText(node.parent) !== undefined ? node.parent : node;
}

function isOffered(node: FunctionNode): boolean {
  const holder = holderOf(node) as ts.Declaration;
  const name = nameText(holder);
  return (
    !!name &&
    !name.startsWith("#") &&
    !(ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

function isGroup(node: ts.Node): boolean {
  const isObject =
    ts.isVariableDeclaration(node) &&
    !!node.initializer &&
    ts.isObjectLiteralExpression(unwrap(node.initializer));
  return (
    ts.isClassDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    (isObject && !ts.findAncestor(node, isFunctionNode))
  );
}

/** The function with a body that a declaration stands for. Callbacks stand for nothing. */
function functionOf(project: Project, node: ts.Node): FunctionNode | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) {
    if (ts.isObjectLiteralExpression(node.parent) && ts.findAncestor(node.parent, isFunctionNode))
      return undefined;
    return isFunctionNode(node) ? node : symbolOf(project, node).declarations?.find(isFunctionNode);
  }
  const isNaming =
    ts.isVariableDeclaration(node) ||
    ts.isPropertyDeclaration(node) ||
    (ts.isPropertyAssignment(node) && !ts.findAncestor(node, isFunctionNode));
  const written = ts.isExportAssignment(node) ? node.expression : isNaming ? node.initializer : undefined;
  const value = written && unwrap(written);
  return value && isFunctionNode(value) ? value : undefined;
}

function cursorAtName(project: Project, target: Decorated, dotted: string): Cursor {
  const [name = ""] = dotted.split(".");
  const files = project.filesMentioning(name).filter((file) => project.isEditable(file));
  const declares = (node: ts.Node): node is ts.Identifier =>
    ts.isIdentifier(node) &&
    node.text === name &&
    declarationAt(project, node) === node.parent &&
    !ts.isImportSpecifier(node.parent);
  const declaring = files.filter((file) => descendants(file, declares).length > 0);
  const [file, another] = declaring.includes(target.getSourceFile()) ? [target.getSourceFile()] : declaring;
  if (!file) throw new UsageError(`The project has no \`${dotted}\`.`);
  if (another) throw new UsageError(`Several files declare \`${name}\`. Name one as path#${dotted}.`);
  return cursorAt(file, { name: dotted });
}
