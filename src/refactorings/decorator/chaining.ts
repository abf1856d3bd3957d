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
  const isOfLibrary = member.declarations.every((node) => project.isLibrary(node.getSourceFile()));
  const mayImplement = (holder: ts.Node): boolean => {
    const isClass = ts.isClassLike(holder);
    const type = isClass ? instanceTypeOf(project, holder) : project.checker.getTypeAtLocation(holder);
    const isBase = isClass && !isOfLibrary && subclassesOf(project, holder).length > 0;
    return isBase || required.every(({ key }) => key.startsWith("[") || type.getProperty(key));
  };
  const namesakes = project
    .filesMentioning(member.key)
    .flatMap((file) => occurrences(file, member.key))
    .filter((name) => (name.parent as ts.NamedDeclaration).name === name)
    .map(({ parent }) => parent)
    .filter((node) => ts.isClassLike(node.parent) || ts.isObjectLiteralExpression(node.parent))
    .filter((node) => !isAmbient(node) && !isStatic(node))
    .filter((node) => !ts.isMethodDeclaration(node) || node.body);
  const codeOf = (node: ts.Node): ts.Node => (node as ts.PropertyDeclaration).initializer ?? node;
  const isFluent = (code: ts.Node): boolean => isFunctionNode(code) && returnsItsObject(project, code);
  const implementations = namesakes.filter(({ parent }) => mayImplement(parent)).map(codeOf);
  if (implementations.length > 0) return implementations.every(isFluent);
  // An object may be put together from several literals, each of which has only some of its methods.
  const mixins = namesakes
    .filter(({ parent }) => ts.isObjectLiteralExpression(parent))
    .map(codeOf)
    .filter(isFunctionNode);
  return mixins.every(isFluent) && !wrapsResults && !/^(clone|copy|fork|with)/.test(member.key);
}
