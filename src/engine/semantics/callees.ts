// Which code runs at a call or a property access, and from where a function is called.
import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isErased, type NameNode, occurrences } from "../syntax/identifiers";
import {
  type FunctionNode,
  hasDecorators,
  isConst,
  isFunctionNode,
  isInJavaScript,
  isStatic,
  isWritten,
  nameText,
  unwrap,
  wrapped,
} from "../syntax/nodes";
import { accessibilityOf } from "./access";
import { calledName, schedulers, synchronousCallers } from "./built-ins";
import { usesOf } from "./class-uses";
import { alternativesOf } from "./constants";
import { instanceTypeOf, isTypeDeclaration, subclassesOf, subtypesOf, supertypesOf } from "./hierarchy";
import { memberSymbolAt, qualified, referencesTo, referencesToMember } from "./references";
import { originAt } from "./symbols";

/** The function with a body that a name is declared as, or holds for good. */
export function functionAt(project: Project, callee: ts.Expression): FunctionNode | undefined {
  const inner = unwrap(callee);
  if (isFunctionNode(inner)) return inner;
  return originAt(project, inner)
    ?.declarations?.map((declaration) => {
      const { initializer } = declaration as ts.VariableDeclaration;
      const isFixed = ts.isVariableDeclaration(declaration)
        ? isConst(declaration)
        : !ts.isParameter(declaration);
      return initializer && isFixed ? unwrap(initializer) : declaration;
    })
    .find((code): code is FunctionNode => isFunctionNode(code) && !ts.isAccessor(code));
}

/** Every function that a call may run, overrides included. Absent if some cannot be seen. */
export function possibleCallees(project: Project, callee: ts.Expression): FunctionNode[] | undefined {
  const declared = functionAt(project, callee);
  if (!declared || hasDecorators(declared)) return undefined;
  const inner = unwrap(callee);
  if (!ts.isPropertyAccessExpression(inner) || inner.expression.kind === ts.SyntaxKind.SuperKeyword)
    return [declared];
  const member = ts.isExpression(declared) ? wrapped(declared).parent : declared;
  const overrides = overridesOf(project, member);
  const bodies = overrides.filter(isFunctionNode);
  const isReplaced = spelledAs(project, "assigned", inner.name.text).some(
    (name) => isWritten(qualified(name)) && memberSymbolAt(project, name)?.valueDeclaration === member,
  );
  return isReplaced || !overrides.every(ts.isFunctionLike) ? undefined : [declared, ...bodies];
}

/** The members of that name in all that extends or implements the member's owner. */
export function overridesOf(project: Project, member: ts.Node): ts.Declaration[] {
  const owner = member.parent;
  if (!isTypeDeclaration(owner) || accessibilityOf(member as ts.Declaration) === "private") return [];
  return subtypesOf(project, owner)
    .flatMap(({ members }): readonly ts.Declaration[] => members)
    .filter((other) => nameText(other) === nameText(member) && isStatic(other) === isStatic(member));
}

/** The project's members that one overrides or implements. */
export function overriddenMembersOf(project: Project, member: ts.Node): ts.Declaration[] {
  const owner = member.parent;
  const contracts = ts.isObjectLiteralExpression(owner)
    ? [project.checker.getContextualType(owner)?.getNonNullableType()]
    : isTypeDeclaration(owner) && !isStatic(member)
      ? supertypesOf(project, owner).map((type) => instanceTypeOf(project, type))
      : [];
  const inherited = contracts.flatMap(
    (type) => type?.getProperty(nameText(member) ?? "")?.valueDeclaration ?? [],
  );
  return [...new Set(inherited)].filter((other) => !project.isLibrary(other.getSourceFile()));
}

/**
 * The accessors that may stand behind a property, whatever its type declares: any object of a fitting shape can be
 * passed for it. Absent if one is defined at run time.
 */
export function possibleAccessors(
  project: Project,
  holder: ts.Type,
  name: string,
): ts.AccessorDeclaration[] | undefined {
  const declarations = project.checker.getApparentType(holder).getProperty(name)?.declarations ?? [];
  if (declarations.some(hasDecorators)) return undefined;
  if (declarations.length > 0 && declarations.every((node) => project.isLibrary(node.getSourceFile())))
    return [];
  if (spelledAs(project, "defined", name).length > 0) return undefined;
  const others = membersFitting(project, holder, spelledAs(project, "accessor", name));
  return [...new Set([...declarations, ...others])].filter(ts.isAccessor).filter(({ body }) => body);
}

/** The methods that may run when a value of some type is turned into a primitive, or into JSON. */
export function possibleConverters(project: Project, type: ts.Type, isJson: boolean): FunctionNode[] {
  const names = isJson ? ["toJSON"] : ["toString", "valueOf", "toPrimitive"];
  const mentions = names.flatMap((name) => spelledAs(project, "converter", name));
  return membersFitting(project, type, mentions).flatMap((member) => {
    const code = (member as ts.PropertyAssignment).initializer ?? member;
    return isFunctionNode(code) ? code : [];
  });
}

/** The members that some names declare, in the classes and object literals whose values a type can hold. */
function membersFitting(project: Project, holder: ts.Type, names: readonly NameNode[]): ts.Node[] {
  const { checker } = project;
  // Assignability says nothing of type parameters or of unchecked JavaScript, so there the names of the members decide.
  const isGeneric = (type: ts.Type): boolean =>
    "target" in type && checker.getTypeArguments(type as ts.TypeReference).length > 0;
  const holds = (type: ts.Type, actual: ts.Type, isUnchecked: boolean): boolean =>
    checker.isTypeAssignableTo(actual, type) ||
    ((isUnchecked || isGeneric(type)) &&
      type
        .getProperties()
        .every(({ name, flags }) => flags & ts.SymbolFlags.Optional || actual.getProperty(name)));
  return names
    .map((name) => (ts.isComputedPropertyName(qualified(name).parent) ? name.parent.parent : name).parent)
    .filter((member) => {
      const { parent } = member;
      if (!ts.isClassLike(parent) && !ts.isObjectLiteralExpression(parent)) return false;
      const actual = ts.isClassLike(parent)
        ? instanceTypeOf(project, parent)
        : checker.getTypeAtLocation(parent);
      return alternativesOf(checker, holder).some((type) => holds(type, actual, isInJavaScript(parent)));
    });
}

const spellings = {
  accessor: /\b[gs]et\s+(#?[\w$]+)\s*\(/g,
  converter: /(?<![.\w])(?:Symbol\.)?(toString|valueOf|toJSON|toPrimitive)\]?\s*[(:=]/g,
  assigned: /\.([\w$]+)\s*=(?!=)/g,
  defined: /\bdefineProperty\([^,]+,\s*["']([\w$]+)["'],\s*\{[^}]*\b[gs]et\b/g,
};

/** The mentions of a name in the files that spell it in some way. One scan of the text spares parsing the others. */
function spelledAs(project: Project, way: keyof typeof spellings, name: string): NameNode[] {
  const index = project.rememberFor("spellings", way, () => {
    const paths = new Map<string, Set<string>>();
    for (const path of project.paths) {
      for (const [, spelled = ""] of project.textOf(path).matchAll(spellings[way]))
        paths.set(spelled, (paths.get(spelled) ?? new Set<string>()).add(path));
    }
    return paths;
  });
  return project.filesAt(index.get(name) ?? []).flatMap((file) => occurrences(file, name));
}

/** The calls that name a function, method or constructor, or a signature that it implements. */
export function callsOf(
  project: Project,
  callee: ts.SignatureDeclaration,
): (ts.CallExpression | ts.NewExpression)[] {
  if (ts.isConstructorDeclaration(callee)) {
    return [callee.parent, ...subclassesOf(project, callee.parent)]
      .flatMap((classNode) => usesOf(project, classNode).sites)
      .filter((site) => project.checker.getResolvedSignature(site)?.declaration === callee);
  }
  return mentionsOfFunction(project, callee).flatMap((use) => callAt(use) ?? []);
}

/** The call of which the expression is the callee. */
export function callAt(callee: ts.Node): ts.CallExpression | undefined {
  const { parent } = wrapped(callee);
  return ts.isCallExpression(parent) && parent.expression === wrapped(callee) ? parent : undefined;
}

/** The expressions that name a function or method, also through a supertype. */
export function mentionsOfFunction(project: Project, code: ts.Node): ts.Node[] {
  const named = ts.isExpression(code) ? wrapped(code).parent : code;
  if (ts.isFunctionDeclaration(named) || ts.isVariableDeclaration(named))
    return referencesTo(project, named).map(qualified);
  const members = [named, ...overriddenMembersOf(project, named)];
  return [...new Set(members.flatMap((member) => referencesToMember(project, member)))]
    .filter((mention) => !isErased(mention))
    .map(qualified);
}

/** Whether the node runs as part of `code`, and not in a function that is called later. */
export function runsAtOnce(node: ts.Node, code: ts.Node): boolean {
  // An observable's operators are named like an array's.
  return isReachedThrough(
    node,
    code,
    (call) => synchronousCallers.test(calledName(call)) && !/\$\.\w+$|pipe/.test(call.expression.getText()),
  );
}

/** Whether the node can run as part of `code`: a function that is handed to a call may be called before that returns. */
export function mayRunAtOnce(node: ts.Node, code: ts.Node): boolean {
  return isReachedThrough(node, code, (call) => !schedulers.test(calledName(call)));
}

function isReachedThrough(
  node: ts.Node,
  code: ts.Node,
  callsBack: (call: ts.CallExpression | ts.NewExpression) => boolean,
): boolean {
  const isDeferring = (above: ts.Node): boolean => {
    if (!ts.isFunctionLike(above)) return ts.isClassLike(above);
    const holder = ts.findAncestor(
      wrapped(above).parent,
      (outer) =>
        !ts.isObjectLiteralExpression(outer) &&
        !ts.isPropertyAssignment(outer) &&
        !ts.isArrayLiteralExpression(outer),
    );
    return !callAt(above) && !(holder && ts.isCallOrNewExpression(holder) && callsBack(holder));
  };
  return !ts.findAncestor(node, (above) => (above === code ? "quit" : isDeferring(above)));
}
