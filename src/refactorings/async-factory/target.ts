import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { type Cursor, headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { type ClassNode, instanceTypeOf, isConcrete } from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { concreteClassAtCursor } from "../../engine/semantics/targets";
import { listed } from "../../engine/syntax/names";
import { contains, descendants, hasModifier, isStatic, nameText, refuse } from "../../engine/syntax/nodes";
import { chainedInitOf, isInitName, phasesOf } from "./phases";

export interface Target {
  readonly node: ClassNode;
  /** The method that the cursor points out as the init. */
  readonly aimed?: string;
}

export function isOnTwoPhaseInit(cursor: Cursor): boolean {
  const site = headAtCursor(cursor, ts.isNewExpression);
  if (site) return awaitedOn(site) !== undefined;
  const member = headAtCursor(cursor, ts.isClassElement);
  const node = member?.parent ?? headAtCursor(cursor, ts.isClassLike);
  const isInit = (member: ts.Node): boolean => isAsyncMethod(member) && isInitName(nameText(member) ?? "");
  return (
    !!node &&
    isConcrete(node) &&
    (member && !ts.isConstructorDeclaration(member) ? isInit(member) : node.members.some(isInit))
  );
}

export function targetAtCursor(cursor: Cursor, project: Project): Target {
  const statement = nodeAtCursor(cursor, ts.isStatement);
  const scope = statement && !ts.isSourceFile(statement) ? statement.parent : cursor.file;
  const isHere = (site: ts.NewExpression): boolean => {
    const phases = phasesOf(site);
    return phases
      ? [phases.first, phases.second].some((other) => other === statement)
      : !!chainedInitOf(site) && ts.findAncestor(site, ts.isStatement) === statement;
  };
  const isInFunction =
    statement && !ts.isClassDeclaration(statement) && !nodeAtCursor(cursor, ts.isClassLike);
  const inside = isInFunction
    ? descendants(statement, ts.isNewExpression).filter((site) => isInitName(awaitedOn(site) ?? ""))
    : [];
  const isOneKind = new Set(inside.map(({ expression }) => expression.getText())).size === 1;
  const site = descendants(scope, ts.isNewExpression).find(isHere) ?? (isOneKind ? inside[0] : undefined);
  if (site)
    return {
      node: concreteClassAtCursor(
        { file: cursor.file, node: site.expression, offset: site.getStart() },
        project,
      ),
      aimed: awaitedOn(site),
    };
  const node = concreteClassAtCursor(cursor, project);
  const method = nodeAtCursor(cursor, ts.isMethodDeclaration);
  const isMeant =
    method?.parent === node &&
    isAsyncMethod(method) &&
    (contains(method.name, cursor.node) || isInitName(nameText(method) ?? ""));
  return { node, aimed: isMeant ? nameText(method) : undefined };
}

/** The methods that return a promise: first those that users await right after `new`, then those named like an init. */
export function initCandidatesOf(project: Project, node: ClassNode): { name: string; isLikely: boolean }[] {
  const { checker } = project;
  const { sites } = usesOf(project, node);
  const countOf = (name: string): number => sites.filter((site) => awaitedOn(site) === name).length;
  const rankOf = (name: string): number =>
    (isInitName(name) ? 1 + countOf(name) * 4 : countOf(name) * 2 > sites.length ? 2 : 0) +
    (/^_?init/.test(name) && isInitName(name) ? 0.5 : 0);
  const isAsync = (signature: ts.Signature): boolean =>
    signature.getReturnType().getProperty("then") !== undefined;
  return instanceTypeOf(project, node)
    .getProperties()
    .filter(
      (member) =>
        countOf(member.name) > 0 || checker.getTypeOfSymbol(member).getCallSignatures().some(isAsync),
    )
    .map(({ name }) => name)
    .sort((a, b) => rankOf(b) - rankOf(a))
    .map((name) => ({ name, isLikely: rankOf(name) > 0 }));
}

export function suggestedInit(project: Project, { node, aimed }: Target): string {
  const candidates = initCandidatesOf(project, node);
  return aimed ?? (candidates[0]?.isLikely ? candidates[0].name : "");
}

/** Refuses a name that is not a method of the class's instances. */
export function initSignatureOf(project: Project, node: ClassNode, name: string): ts.Signature {
  const { checker } = project;
  const className = declaredName(node);
  const member = instanceTypeOf(project, node).getProperty(name);
  const [signature, overload] = member ? checker.getTypeOfSymbol(member).getCallSignatures() : [];
  if (!signature) {
    const names = initCandidatesOf(project, node).map((initCandidate) => initCandidate.name);
    const advice =
      names.length > 0 ? ` The \`init\` option can name any method; async are ${listed(names)}.` : "";
    refuse(
      node,
      name
        ? `\`${className}\` has no method \`${name}\`.${advice}`
        : `\`${className}\` has no async method that its users await after \`new\`.${advice}`,
    );
  }
  if (overload || signature.typeParameters)
    refuse(
      signature.declaration ?? node,
      `\`${name}\` has overloads or type parameters, which one factory cannot take over.`,
    );
  return signature;
}

function awaitedOn(site: ts.NewExpression): string | undefined {
  return (phasesOf(site) ?? chainedInitOf(site))?.method;
}

function isAsyncMethod(node: ts.Node): boolean {
  return (
    ts.isMethodDeclaration(node) &&
    !isStatic(node) &&
    (hasModifier(node, ts.SyntaxKind.AsyncKeyword) || /^Promise</.test(node.type?.getText() ?? ""))
  );
}
