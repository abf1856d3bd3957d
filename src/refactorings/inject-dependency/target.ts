import { ts } from "ts-morph";
import {
  type Creation,
  creationAtCursor,
  looksLikeCreation,
  memberHolding,
  requireFixedProduct,
} from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import type { Cursor } from "../../engine/semantics/cursor";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import { contains, hasDecorators, isStatic, pathOf, refuse, wrapped } from "../../engine/syntax/nodes";
import { constructorOf } from "../../engine/transforms/constructors/fields";

export interface Target {
  readonly site: Creation;
  readonly owner: ClassNode;
}

/** The new parameter. */
export interface Injection {
  readonly name: string;
  readonly isAtCallers: boolean;
  readonly position: number;
}

export function dependencyAtCursor(cursor: Cursor, project: Project): Target {
  const givesObject = (node: ts.Node): node is Creation => {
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
  };
  const site =
    creationAtCursor(cursor, project, looksLikeCreation) ??
    creationAtCursor(cursor, project, givesObject) ??
    refuseAt(cursor, "There is no `new`, and no call of a factory, inside a class here.");
  const owner = requireFixedProduct(project, site);
  const member = memberHolding(site);
  if (isStatic(member)) refuse(site, "It is in a static member, which no constructor serves.");
  if (isInjectedAlready(project, site, member))
    refuse(site, "It is the default for a parameter of the constructor, so it is injected already.");
  const constructor = constructorOf(owner);
  const counted = constructor && capturesOf(project, [constructor.body]).functionBound.find(ts.isIdentifier);
  if (counted) refuse(counted, "The constructor reads `arguments`, and would notice one more.");
  if (isManagedByContainer(project, owner))
    refuse(
      owner,
      `\`${declaredName(owner)}\` is decorated for a container, which would try to provide the new parameter itself.`,
    );
  return { site, owner };
}

function isInjectedAlready(project: Project, site: Creation, member: ts.Node): boolean {
  if (!ts.isConstructorDeclaration(member)) return false;
  const { parent } = wrapped(site);
  const isFallback =
    ts.isBinaryExpression(parent) &&
    parent.right === wrapped(site) &&
    /^(\?\?|\|\|)$/.test(parent.operatorToken.getText());
  const given = isFallback && ts.isIdentifier(parent.left) ? declarationAt(project, parent.left) : undefined;
  return member.parameters.some((parameter) => contains(parameter, site) || parameter === given);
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
