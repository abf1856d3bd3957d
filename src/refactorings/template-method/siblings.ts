import { ts } from "ts-morph";
import { UsageError } from "../../engine/errors";
import { absolute } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import {
  baseClassOf,
  type ClassNode,
  directSubtypesOf,
  extendsOf,
  instanceTypeOf,
  supertypesOf,
} from "../../engine/semantics/hierarchy";
import { inSourceOrder, referencesToMember } from "../../engine/semantics/references";
import { mayBeOmitted } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import { typeNamed } from "../../engine/semantics/targets";
import {
  descendants,
  hasDecorators,
  isInJavaScript,
  isStatic,
  nameText,
  refuse,
} from "../../engine/syntax/nodes";

/** A method with a body, in a class. */
export type Method = ts.MethodDeclaration & { readonly body: ts.Block; readonly parent: ClassNode };

export type Methods = readonly [Method, ...Method[]];

export function isMethod(node: ts.Node): node is Method {
  return ts.isMethodDeclaration(node) && node.body !== undefined && ts.isClassLike(node.parent);
}

function namesakeIn(host: ClassNode, method: Method): Method | undefined {
  return host.members
    .filter(isMethod)
    .find((member) => nameText(member) === nameText(method) && !isStatic(member));
}

/** The same method in the classes that share a base or an interface with its own, or else in those of its file. */
export function relativesOf(project: Project, method: Method): Method[] {
  const host = method.parent;
  const base = baseClassOf(project, host);
  const shared = new Set([
    ...(base ? [base] : []),
    ...supertypesOf(project, host).filter((type) => !ts.isClassLike(type) || !base),
  ]);
  for (const type of shared) {
    if (!ts.isClassLike(type))
      directSubtypesOf(project, type)
        .filter(ts.isInterfaceDeclaration)
        .forEach((directSubtype) => shared.add(directSubtype));
  }
  const classes = [...shared]
    .filter((type) => !project.isLibrary(type.getSourceFile()))
    .flatMap((type) => directSubtypesOf(project, type))
    .filter(ts.isClassLike);
  const among = (candidates: readonly ClassNode[]): Method[] =>
    [...new Set(candidates)]
      .filter((classNode) => classNode !== host && project.isEditable(classNode))
      .sort(inSourceOrder)
      .flatMap((classNode) => namesakeIn(classNode, method) ?? [])
      .filter((other) => !mismatchOf(project, method, other));
  const related = among(classes);
  return related.length > 0 ? related : among(descendants(host.getSourceFile(), ts.isClassDeclaration));
}

/** The same method in the class that `text` names: `Name`, `path#Name`, `path#Name.method`, `path:line` or `path`. */
export function siblingNamed(project: Project, method: Method, text: string): Method {
  const host = typeNamed(
    project,
    /\.[cm]?[jt]sx?$/.test(text)
      ? `${text}#${soleClassIn(project, text, method)}`
      : text.replace(/^(\w+)\.\w+$/, "$1"),
    method,
  );
  const sibling = ts.isClassLike(host) ? namesakeIn(host, method) : undefined;
  if (!sibling) refuse(host, `\`${declaredName(host)}\` has no method \`${nameText(method)}\` of its own.`);
  const mismatch = mismatchOf(project, method, sibling);
  if (mismatch) refuse(sibling, mismatch);
  return sibling;
}

function soleClassIn(project: Project, path: string, method: Method): string {
  const file = project.fileAt(absolute(project.cwd, path));
  const classes = file ? descendants(file, ts.isClassLike) : [];
  const found = classes.find((clas) => clas !== method.parent && namesakeIn(clas, method));
  if (!found) throw new UsageError(`${path} has no other class with a method \`${nameText(method)}\`.`);
  return declaredName(found);
}

/** Why a method cannot move to a base class at all. */
export function obstacleOf(method: Method): string | undefined {
  const host = method.parent;
  const name = `\`${declaredName(host)}.${method.name.getText()}\``;
  if (isStatic(method)) return `${name} is static, so subclasses cannot fill in its steps.`;
  if (ts.isPrivateIdentifier(method.name) || nameText(method) === undefined)
    return `${name} cannot be inherited under that name.`;
  if (hasDecorators(method) || method.parameters.some(hasDecorators))
    return `${name} is decorated for its own class.`;
  const isOverloaded = host.members.some(
    (member) => member !== method && nameText(member) === nameText(method) && !isStatic(member),
  );
  if (isOverloaded) return `${name} has overloads.`;
  const callsInherited = descendants(host, ts.isPropertyAccessExpression).some(
    (access) =>
      access.getText() === `super.${nameText(method)}` &&
      (access.pos < method.pos || access.end > method.end),
  );
  return callsInherited
    ? `\`super.${nameText(method)}\` in \`${declaredName(host)}\` would come to mean the template.`
    : undefined;
}

/** Why two methods cannot become one. */
function mismatchOf(project: Project, first: Method, other: Method): string | undefined {
  const both = `\`${declaredName(first.parent)}\` and \`${declaredName(other.parent)}\``;
  const differ = (trait: (method: Method) => unknown): boolean => trait(first) !== trait(other);
  const spelled = (nodes: readonly ts.Node[] = []): string => nodes.map((node) => node.getText()).join();
  if (differ(({ parent }) => baseClassOf(project, parent) ?? extendsOf(parent)?.expression.getText()))
    return `${both} do not extend the same class, and a class can have only one base.`;
  if (differ(isInJavaScript)) return `${both} are not in the same language.`;
  if (
    differ(
      (method) => `${ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Async}${!method.asteriskToken}`,
    )
  )
    return `The method is \`async\` or a generator in only one of ${both}.`;
  if (differ((method) => accessibilityOf(method) === "public"))
    return `The method is public in only one of ${both}.`;
  if (
    !takesCallsOf(project, first, other) ||
    !takesCallsOf(project, other, first) ||
    differ(({ typeParameters }) => spelled(typeParameters))
  )
    return `The method takes different parameters in ${both}.`;
  const clash = first.parent.typeParameters?.find((typeParameter) =>
    other.parent.typeParameters?.some(
      ({ name, constraint }) =>
        name.text === typeParameter.name.text &&
        constraint?.getText() !== typeParameter.constraint?.getText(),
    ),
  );
  if (clash) return `\`${clash.name.text}\` has different constraints in ${both}.`;
  return obstacleOf(other);
}

/** A method may leave out the last parameters, if it is called through a supertype, with all of them. */
function takesCallsOf(project: Project, method: Method, other: Method): boolean {
  const required = method.parameters.filter((parameter) => !mayBeOmitted(parameter)).length;
  const passesEnough = ({ parent }: ts.Node): boolean =>
    !ts.isCallExpression(parent.parent) || parent.parent.arguments.length >= required;
  if (required <= other.parameters.length) return true;
  const isInherited = supertypesOf(project, other.parent).some((type) =>
    instanceTypeOf(project, type).getProperty(nameText(other) ?? ""),
  );
  return isInherited && referencesToMember(project, other).every(passesEnough);
}
