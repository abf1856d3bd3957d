// The type `this` allows the object itself, or a copy. Which it is decides how a chain of calls stays decorated.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { instanceTypeOf, subclassesOf } from "../../engine/semantics/hierarchy";
import { type Member, membersOf } from "../../engine/semantics/members";
import { occurrences } from "../../engine/syntax/identifiers";
import { isAmbient, isFunctionNode, isStatic } from "../../engine/syntax/nodes";
import { returnsItsObject } from "../../engine/transforms/members/fluent";
import type { Decorated } from "./base";

/** Whether every implementation in sight returns its own object. Without any, only the name can tell. */
export function isChainable(
  project: Project,
  target: Decorated,
  member: Member,
  wrapsResults: boolean,
): boolean {
  const required = membersOf(project, target).filter(({ isOptional }) => !isOptional);
  const mayImplement = (holder: ts.Node): boolean => {
    const isClass = ts.isClassLike(holder);
    const type = isClass ? instanceTypeOf(project, holder) : project.checker.getTypeAtLocation(holder);
    const isBase = isClass && subclassesOf(project, holder).length > 0;
    return isBase || required.every(({ key }) => key.startsWith("[") || type.getProperty(key));
  };
  const implementations = project
    .filesMentioning(member.key)
    .flatMap((file) => occurrences(file, member.key))
    .filter((name) => (name.parent as ts.NamedDeclaration).name === name)
    .map(({ parent }) => parent)
    .filter((node) => ts.isClassLike(node.parent) || ts.isObjectLiteralExpression(node.parent))
    .filter((node) => !isAmbient(node) && !isStatic(node) && mayImplement(node.parent))
    .map((node) => (node as ts.PropertyDeclaration).initializer ?? node)
    .filter((node) => !ts.isMethodDeclaration(node) || node.body);
  return implementations.length > 0
    ? implementations.every((node) => isFunctionNode(node) && returnsItsObject(project, node))
    : !wrapsResults && !/^(clone|copy|fork|with)/.test(member.key);
}
