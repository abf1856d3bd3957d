import { ts } from "ts-morph";
import { constructionBy } from "../../patterns/factories/factories";
import type { Project } from "../../project/project";
import { callAt, functionAt, mentionsOfFunction } from "../../semantics/callees";
import { isPrimitive } from "../../semantics/constants";
import { isInvariant } from "../../semantics/effects";
import { baseClassOf, type ClassNode, extendsOf, lineageOf } from "../../semantics/hierarchy";
import { describeObservation, observersOf } from "../../semantics/observers";
import { constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { flowOf, instanceSourcesOf } from "../../semantics/value-flow";
import {
  contains,
  hasDecorators,
  hasModifier,
  isAmbient,
  isStatic,
  isThis,
  refuse,
} from "../../syntax/nodes";

/** Whether a factory that reuses instances keeps one of the class. */
export function isReusable(project: Project, node: ClassNode): boolean {
  return (
    !node.typeParameters &&
    constructSignaturesOf(project, node).every(({ parameters }) => parameters.length === 0)
  );
}

/** How a site would notice that it gets the same instance as others, such as the callers of `factory`. A sentence. */
export function obstacleToSharing(
  project: Project,
  site: ts.NewExpression,
  node: ClassNode,
  factory?: ts.Node,
): string | undefined {
  const lineage = lineageOf(project, node);
  if (site.arguments?.length || !lineage.every((owner) => isStateless(project, owner)))
    return `It would share one \`${subjectName(node)}\`, with its state, with every other user.`;
  const thisUses = instanceSourcesOf(project, node).filter(
    (source) => isThis(source) && lineage.some((owner) => contains(owner, source)),
  );
  const calls = (factory ? mentionsOfFunction(project, factory) : []).flatMap(
    (mention) => callAt(mention) ?? [],
  );
  const others = calls.filter((call) => (constructionBy(project, call)?.instance.product ?? node) === node);
  const sources = [site, ...thisUses, ...others];
  const start = `It would share one \`${subjectName(node)}\` with every other user, and`;
  const observer = observersOf(project, sources).find(
    ({ kind }) => kind === "identity" || kind === "mutation",
  );
  if (observer)
    return `${start} ${project.where(observer.node)} ${describeObservation(observer)} that instance.`;
  const handed = flowOf(project, sources).find(({ node: value }) => isHandedToCallback(project, value));
  return (
    handed && `${start} ${project.where(handed.node)} hands that instance to a callback, which may change it.`
  );
}

/** The flow of a value ends where only the type of the callee is known. */
function isHandedToCallback(project: Project, value: ts.Node): boolean {
  const { parent } = value;
  if (!ts.isCallExpression(parent) || parent.expression === value || functionAt(project, parent.expression))
    return false;
  const declaration = project.checker.getResolvedSignature(parent)?.declaration;
  return !declaration || (project.isEditable(declaration) && ts.isFunctionTypeNode(declaration));
}

export function requireSharable(
  project: Project,
  site: ts.NewExpression,
  node: ClassNode,
  factory?: ts.Node,
): void {
  const obstacle = obstacleToSharing(project, site, node, factory);
  if (obstacle) refuse(site, obstacle);
}

/** Whether constructing the class's own part does nothing, and that holds nothing that can change. */
function isStateless(project: Project, node: ClassNode): boolean {
  if (hasDecorators(node) || isAmbient(node) || (extendsOf(node) && !baseClassOf(project, node)))
    return false;
  return node.members.every((member) => {
    if (isStatic(member) || hasModifier(member, ts.SyntaxKind.AbstractKeyword)) return true;
    if (hasDecorators(member)) return false;
    if (ts.isConstructorDeclaration(member))
      return (
        member.parameters.length === 0 &&
        (member.body?.statements ?? []).every((statement) => /^super\(\);?$/.test(statement.getText()))
      );
    if (!ts.isPropertyDeclaration(member)) return true;
    const { initializer } = member;
    return (
      hasModifier(member, ts.SyntaxKind.ReadonlyKeyword) &&
      !!initializer &&
      isPrimitive(project, initializer) &&
      isInvariant(project, initializer)
    );
  });
}
