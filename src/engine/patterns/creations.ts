// The places where a class creates the objects that it works with.
import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { capturesOf } from "../semantics/captures";
import { type Cursor, headAtCursor, nodeAtCursor } from "../semantics/cursor";
import type { ClassNode } from "../semantics/hierarchy";
import { declarationAt } from "../semantics/symbols";
import { refuseAt } from "../semantics/targets";
import { listed } from "../syntax/names";
import { contains, descendants, isStatic, refuse, thisOwnerOf, unwrap, wrapped } from "../syntax/nodes";

/** A `new`, or a call of a factory. */
export type Creation = ts.NewExpression | ts.CallExpression;
export type CreationTest = (node: ts.Node) => node is Creation;

/** Whether it is a `new`, or a call that reads like a factory's. Syntax only. */
export function looksLikeCreation(node: ts.Node): node is Creation {
  if (!ts.isCallExpression(node)) return ts.isNewExpression(node);
  const callee = node.expression.getText();
  const isForeign = /^(this|super|Object|Array|Buffer|Promise|document)\b/.test(callee);
  return (
    !isForeign &&
    /^([\w$]+\.)*((create|make|build|new)(\p{Lu}[\w$]*)?|getInstance)$|^[\w$.]*Factory(\.[\w$]+)?$|^\p{Lu}[\w$]*\.(of|from[\w$]*)$/u.test(
      callee,
    )
  );
}

/** Whether the cursor is on the head of a creation in a class, other than of an error or a plain container. Syntax only. */
export function isOnCreation(cursor: Cursor, fits: CreationTest): boolean {
  const site = ts.findAncestor(cursor.node, fits);
  const isOnHead =
    site && (ts.isNewExpression(site) ? headAtCursor(cursor, fits) : cursor.offset <= site.expression.end);
  return !!site && !!isOnHead && !isPlumbing(site) && ownerOf(site) !== undefined;
}

/** The creation that the cursor is in or, if there is one kind only, in the member or class there. */
export function creationAtCursor(cursor: Cursor, project: Project, fits: CreationTest): Creation | undefined {
  const isMeant = (node: ts.Node): node is Creation => fits(node) && !isPlumbing(node);
  const onLine =
    cursor.line &&
    (nodeAtCursor({ ...cursor, node: cursor.file }, isMeant) ??
      nodeAtCursor({ ...cursor, node: cursor.file }, fits));
  const around = ts.findAncestor(cursor.node, (node) => (ts.isClassElement(node) ? "quit" : fits(node)));
  const aimed = onLine ?? (around as Creation | undefined);
  if (aimed) return aimed;
  const isScope = (node: ts.Node): node is ts.Node => ts.isClassElement(node) || ts.isClassLike(node);
  const member = nodeAtCursor(cursor, isScope) ?? (cursor.node === cursor.file ? cursor.file : undefined);
  const scopes = member ? [member, ...(ts.isClassElement(member) ? [member.parent] : [])] : [];
  for (const scope of scopes) {
    const all = descendants(scope, fits).filter(
      (site) => ownerOf(site) && !isThrown(site) && assignsTo(site, member, scope),
    );
    const isOfProject = (site: Creation): boolean =>
      !project.isLibrary((declarationAt(project, site.expression) ?? site).getSourceFile());
    const isForInstance = (site: Creation): boolean =>
      !isStatic(thisOwnerOf(site) ?? site) && !ts.isParameter(wrapped(site).parent);
    const isOther = (site: Creation): boolean => declarationAt(project, site.expression) !== ownerOf(site);
    const isOutermost = (site: Creation): boolean => !site.parent || !fits(site.parent);
    const likely = [isMeant, isOfProject, isForInstance, isOther, isOutermost].reduce(
      (left, test) => (left.some(test) ? left.filter(test) : left),
      all,
    );
    const kinds = [...new Set(likely.map(({ expression }) => expression.getText()))];
    if (kinds.length > 1)
      refuseAt(cursor, `Several things are created here: ${listed(kinds)}. Aim at the line of one.`);
    if (likely[0] && (isMeant(likely[0]) || scope === member)) return likely[0];
  }
  return undefined;
}

/** The class in whose member the code stands. */
export function ownerOf(site: ts.Node): ClassNode | undefined {
  const member = ts.findAncestor(site, (node) => ts.isClassElement(node) && ts.isClassLike(node.parent));
  const isInDecorator = ts.findAncestor(site, (node) => (node === member ? "quit" : ts.isDecorator(node)));
  return isInDecorator ? undefined : (member?.parent as ClassNode | undefined);
}

/** Refuses a creation outside a class, or whose class or factory is only known where it stands. */
export function requireFixedProduct(project: Project, site: Creation): ClassNode {
  const owner = ownerOf(site) ?? refuse(site, "It is not inside a class.");
  requireKnownProduct(project, site, owner);
  return owner;
}

/** Refuses a creation whose class or factory is only known inside `owner`. */
export function requireKnownProduct(project: Project, site: Creation, owner: ts.Node): void {
  const { inputs, thisUses, functionBound } = capturesOf(project, [site.expression]);
  const isGiven =
    thisUses.length + functionBound.length > 0 ||
    inputs.some(({ declaration }) => contains(owner, declaration));
  if (isGiven || !declarationAt(project, site.expression) || /[()]/.test(unwrap(site.expression).getText()))
    refuse(
      site,
      `What \`${site.expression.getText().split("\n", 1)[0]}\` creates is decided at run time, or is unknown to the compiler.`,
    );
}

/** The creations in the same class, on the same side of it, that call the same signature. */
export function likeCreations(project: Project, site: Creation): Creation[] {
  const owner = ownerOf(site);
  const signatureOf = (creation: Creation): ts.Node | undefined =>
    project.checker.getResolvedSignature(creation)?.declaration;
  const isLike = (node: ts.Node): node is Creation =>
    node.kind === site.kind &&
    ownerOf(node) === owner &&
    isStatic(memberHolding(node)) === isStatic(memberHolding(site)) &&
    declarationAt(project, (node as Creation).expression) === declarationAt(project, site.expression) &&
    (ts.isNewExpression(node) || (node as Creation).expression.getText() === site.expression.getText()) &&
    signatureOf(node as Creation) === signatureOf(site);
  return owner ? descendants(owner, isLike) : [];
}

export function memberHolding(site: ts.Node): ts.Node {
  return ts.findAncestor(site, (node) => ts.isClassElement(node) && ts.isClassLike(node.parent)) ?? site;
}

/** Why code at a site cannot call a member through `this`, as a sentence. */
export function obstacleToThis(site: ts.Node): string | undefined {
  const member = memberHolding(site);
  if (thisOwnerOf(site) !== member) return "It is in a function with a `this` of its own.";
  if (ts.isConstructorDeclaration(member)) {
    const call = descendants(member, ts.isCallExpression).findLast(
      ({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword,
    );
    return site.pos < (call?.end ?? 0)
      ? "It runs before `super` has returned, when there is no `this` yet."
      : undefined;
  }
  if (!ts.isMethodDeclaration(member) || !member.body) return undefined;
  return member.parameters[0]?.name.getText() === "this"
    ? "Its method declares a `this` of its own."
    : undefined;
}

/** Beyond the member that is aimed at, what the class assigns to it counts, or anything for its constructor. */
function assignsTo(site: Creation, member: ts.Node | undefined, scope: ts.Node): boolean {
  if (scope === member || (member && ts.isConstructorDeclaration(member))) return true;
  if (!member || !ts.isPropertyDeclaration(member)) return false;
  const { parent } = wrapped(site);
  return ts.isBinaryExpression(parent) && parent.left.getText() === `this.${member.name.getText()}`;
}

function isThrown(site: Creation): boolean {
  return ts.isThrowStatement(site.parent) || /Error$/.test(site.expression.getText());
}

/** An error or a plain container, which nobody wants to replace. */
export function isPlumbing(site: Creation): boolean {
  return (
    isThrown(site) ||
    /^((Weak)?(Map|Set)|Array|Promise|RegExp|Proxy|\w+\d+Array)$/.test(site.expression.getText())
  );
}
