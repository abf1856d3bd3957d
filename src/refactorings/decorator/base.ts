import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { type ClassNode, supertypesOf } from "../../engine/semantics/hierarchy";
import { membersOf } from "../../engine/semantics/members";
import { constructSignaturesOf, mayBeOmitted, parameterOf } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { hasModifier, refuse, someDescendant } from "../../engine/syntax/nodes";

/**
 * An interface that inherits private or protected members can be implemented only by a subclass of the class that
 * has them. This gives that class, and refuses if constructing it takes or does anything.
 */
export function requiredBaseOf(project: Project, target: Decorated): ClassNode | undefined {
  const hidden = membersOf(project, target).filter(({ isPublic }) => !isPublic);
  if (!hidden[0]) return undefined;
  const start = `\`${target.name.text}\` inherits \`${hidden[0].key}\`, which is not public, so only a subclass can implement it`;
  const base = supertypesOf(project, target)
    .filter(ts.isClassDeclaration)
    .find((node) => hidden.every(({ key }) => membersOf(project, node).some((member) => member.key === key)));
  if (!base) refuse(target, `${start}.`);
  const name = `\`${declaredName(base)}\``;
  const unfinished = hidden.find(({ declarations }) =>
    declarations.some((declaration) => hasModifier(declaration, ts.SyntaxKind.AbstractKeyword)),
  );
  if (unfinished)
    refuse(target, `${start}, and \`${unfinished.key}\` of ${name} is abstract and cannot be forwarded.`);
  if (!constructSignaturesOf(project, base).some(takesNothing))
    refuse(target, `${start}, and ${name} cannot be constructed without arguments.`);
  const constructors = [base, ...supertypesOf(project, base)].flatMap((node) =>
    ts.isClassLike(node) ? node.members.filter(ts.isConstructorDeclaration) : [],
  );
  const isCall = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && node.expression.kind !== ts.SyntaxKind.SuperKeyword;
  if (constructors.some(({ body }) => body && someDescendant(body, isCall))) {
    refuse(target, `${start}, and the constructor of ${name} does work that a decorator must not repeat.`);
  }
  return base;
}

function takesNothing({ declaration, parameters }: ts.Signature): boolean {
  return (
    (!declaration || accessibilityOf(declaration) !== "private") &&
    parameters.map(parameterOf).every(mayBeOmitted)
  );
}

export type Decorated = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
