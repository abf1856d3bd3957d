import { ts } from "ts-morph";
import {
  type Creation,
  creationAtCursor,
  isPlumbing,
  looksLikeCreation,
  memberHolding,
  ownerOf,
  requireKnownProduct,
} from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { callAt } from "../../engine/semantics/callees";
import { capturesOf } from "../../engine/semantics/captures";
import { type Cursor, nodeAtCursor } from "../../engine/semantics/cursor";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { qualified } from "../../engine/semantics/references";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import { listed } from "../../engine/syntax/names";
import {
  contains,
  descendants,
  enclosingFunction,
  type FunctionNode,
  hasDecorators,
  isFunctionNode,
  isStatic,
  nameText,
  pathOf,
  refuse,
  unwrap,
  wrapped,
} from "../../engine/syntax/nodes";
import { constructorOf } from "../../engine/transforms/constructors/fields";
import { isOnImportedObject, isReceiver, isSharedCode, isSharedObject, type Singleton } from "./singletons";

export interface Target<Owner = ClassNode | FunctionNode, Site = Creation | Singleton> {
  readonly site: Site;
  /** What gets the parameter. */
  readonly owner: Owner;
}

export type ClassTarget = Target<ClassNode>;

/** The new parameter. */
export interface Injection {
  readonly name: string;
  readonly isAtCallers: boolean;
  readonly position: number;
}

export function isCreation(site: ts.Node): site is Creation {
  return ts.isCallOrNewExpression(site);
}

export function isOnDependency(cursor: Cursor): boolean {
  const site = ts.findAncestor(cursor.node, looksLikeCreation);
  const isOnCreation = !!site && !isPlumbing(site) && cursor.offset <= site.expression.end;
  return (isOnCreation || isOnImportedObject(cursor)) && receivingOwnerOf(cursor.node) !== undefined;
}

export function dependencyAtCursor(cursor: Cursor, project: Project): Target {
  const site =
    siteAtCursor(cursor, project) ??
    refuseAt(cursor, "There is no `new`, no call of a factory and no singleton in a class or function here.");
  const owner =
    receivingOwnerOf(site) ??
    refuse(site, "It is in no class or named function that could take a parameter.");
  if (isCreation(site)) requireKnownProduct(project, site, owner);
  const code = ts.isClassLike(owner) ? constructorOf(owner) : owner;
  if (code && isInjectedAlready(project, site, code))
    refuse(site, "It is the default for a parameter, so it is injected already.");
  const counted = code?.body && capturesOf(project, [code.body]).functionBound.find(ts.isIdentifier);
  if (counted) refuse(counted, "This reads `arguments`, and would notice one more.");
  if (ts.isClassLike(owner) && isManagedByContainer(project, owner))
    refuse(
      owner,
      `\`${declaredName(owner)}\` is decorated for a container, which would try to provide the new parameter itself.`,
    );
  return { site, owner };
}

/** The class whose instances run the code, or else the outermost function around it that can be called by a name. */
function receivingOwnerOf(site: ts.Node): ClassNode | FunctionNode | undefined {
  const owner = ownerOf(site);
  if (owner && !isStatic(memberHolding(site))) return owner;
  let outermost: FunctionNode | undefined;
  for (let above = enclosingFunction(site); above; above = enclosingFunction(above)) {
    const holder = ts.isExpression(above) ? wrapped(above).parent : above;
    const isNamed =
      ts.isFunctionDeclaration(holder) || ts.isExportAssignment(holder) || nameText(holder) !== undefined;
    if (isNamed && !ts.isAccessor(above)) outermost = above;
  }
  return outermost;
}

/** What the user pointed at, and otherwise the one dependency of the member, class or function there. */
function siteAtCursor(cursor: Cursor, project: Project): Creation | Singleton | undefined {
  const isCollaborator = (node: ts.Node): node is Creation => looksLikeCreation(node) && !isPlumbing(node);
  const isOfProject = (node: ts.Node): node is Creation =>
    isCollaborator(node) &&
    !project.isLibrary((declarationAt(project, node.expression) ?? node).getSourceFile());
  const isObject = (node: ts.Node): node is Singleton => isSharedObject(project, node);
  const isCalledObject = (node: ts.Node): node is Singleton =>
    isReceiver(node) && !!callAt(node.parent) && isObject(node);
  const isCode = (node: ts.Node): node is Singleton => isSharedCode(project, node);
  const isFactoryCall = (node: ts.Node): node is Creation => givesObject(project, node);

  const named = cursor.line || cursor.node === cursor.file ? undefined : qualified(cursor.node);
  const isCallee =
    !!named &&
    !!ts.findAncestor(named, (above) => isCollaborator(above) && contains(above.expression, named));
  if (named && !isCallee && (isObject(named) || (isReceiver(named) && isCode(named)))) return named;
  const aimed = (fits: Test): Creation | Singleton | undefined =>
    cursor.line
      ? nodeAtCursor({ ...cursor, node: cursor.file }, fits)
      : (ts.findAncestor(cursor.node, (above) =>
          ts.isFunctionLike(above) || ts.isSourceFile(above) ? "quit" : fits(above),
        ) as Creation | undefined);
  const tests: Test[] = [isOfProject, isCalledObject, isCollaborator, isObject];
  for (const fits of [...tests, looksLikeCreation]) {
    const site = aimed(fits);
    if (site) return site;
  }

  const scope = nodeAtCursor(
    cursor,
    (node): node is ts.Node =>
      ts.isClassElement(node) ||
      ts.isClassLike(node) ||
      receivingOwnerOf(node.getLastToken() ?? node) === node ||
      holdsFunction(node),
  );
  const isInClass =
    !scope ||
    ts.isClassLike(scope) ||
    (ts.isClassElement(scope) && !isStatic(scope) && ts.isClassLike(scope.parent));
  const soleIn = (fits: Test): Creation | Singleton | undefined => {
    const all = descendants(scope ?? (cursor.node === cursor.file ? cursor.file : cursor.node), fits).filter(
      receivingOwnerOf,
    );
    const kinds = [...new Set(all.map((site) => (isCreation(site) ? site.expression : site).getText()))];
    if (kinds.length > 1)
      refuseAt(cursor, `Several things are used here: ${listed(kinds)}. Aim at the line of one.`);
    return all[0];
  };
  const found =
    aimed(isFactoryCall) ??
    aimed(isCode) ??
    (isInClass ? creationAtCursor(cursor, project, looksLikeCreation) : undefined);
  return (
    tests.reduce((site, fits) => site ?? soleIn(fits), found) ??
    (isInClass ? creationAtCursor(cursor, project, isFactoryCall) : soleIn(isFactoryCall))
  );
}

type Test = (node: ts.Node) => node is Creation | Singleton;

function holdsFunction(node: ts.Node): boolean {
  const value = ts.isVariableDeclaration(node) && node.initializer && unwrap(node.initializer);
  return !!value && isFunctionNode(value);
}

function givesObject(project: Project, node: ts.Node): boolean {
  const callee = ts.isCallExpression(node) ? declarationAt(project, node.expression) : undefined;
  if (
    !callee ||
    project.program.isSourceFileDefaultLibrary(callee.getSourceFile()) ||
    /^(this|super)\b/.test(node.getText())
  )
    return false;
  const type = project.checker.getTypeAtLocation(node).getNonNullableType();
  return (type.isUnionOrIntersection() ? type.types : [type]).every(
    ({ flags }) => flags & ts.TypeFlags.Object,
  );
}

function isInjectedAlready(project: Project, site: ts.Node, { parameters }: FunctionNode): boolean {
  const { parent } = wrapped(site);
  const isFallback =
    ts.isBinaryExpression(parent) &&
    parent.right === wrapped(site) &&
    /^(\?\?|\|\|)=?$/.test(parent.operatorToken.getText());
  const given = isFallback && ts.isIdentifier(parent.left) ? declarationAt(project, parent.left) : undefined;
  return parameters.some((parameter) => contains(parameter, site) || parameter === given);
}

function isManagedByContainer(project: Project, owner: ClassNode): boolean {
  const isForContainer = (decorator: ts.Decorator): boolean =>
    !!project.optionsOf(pathOf(owner)).emitDecoratorMetadata ||
    /inject|component|controller|directive|module|pipe|provide|resolver|service|singleton/i.test(
      decorator.getText().split("(", 1)[0] ?? "",
    );
  return (
    !!ts.getDecorators(owner)?.some(isForContainer) || !!constructorOf(owner)?.parameters.some(hasDecorators)
  );
}
