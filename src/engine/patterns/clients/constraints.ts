// What binds a holder to its declared type, other than the uses of its value.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { callsOf } from "../../semantics/callees";
import { instanceTypeOf, subtypesOf, supertypesOf, type TypeDeclaration } from "../../semantics/hierarchy";
import { declaredKeyOf } from "../../semantics/members";
import { publishingEntryOf } from "../../semantics/publication";
import { qualified, referencesTo, referencesToMember } from "../../semantics/references";
import { symbolOf } from "../../semantics/symbols";
import { isInDecoratedSignature } from "../../syntax/identifiers";
import { isAssignment, isStatic, nameText } from "../../syntax/nodes";
import { type Holder, type HolderNode, isField } from "./holders";

/** Why the declaration must keep its type whatever is done with the value, as a sentence. */
export function reasonToKeepType(
  project: Project,
  { declaration, reference, origin }: Holder,
): string | undefined {
  const { parent } = declaration;
  if (ts.isClassLike(origin) && isInDecoratedSignature(reference)) {
    return "It is decorated, so its type may be what a container injects by.";
  }
  if (ts.isParameter(declaration)) {
    const relatives = ts.isConstructorDeclaration(parent)
      ? parent.parent.members.filter(ts.isConstructorDeclaration)
      : symbolOf(project, parent).declarations;
    if (ts.isSetAccessor(parent)) return "It belongs to a setter, whose type goes with that of its getter.";
    if ((relatives?.filter(ts.isFunctionLike).length ?? 0) > 1) return "Its function has overloads.";
    if (!isField(declaration)) return undefined;
  }
  const owner = ownerOf(declaration);
  const published = isField(declaration)
    ? accessibilityOf(declaration) !== "private" && owner
    : ts.isIdentifier(declaration.name) && declaration;
  if (published && publishingEntryOf(project, published))
    return "The package publishes it, so not all of its readers can be seen.";
  const name = nameText(declaration) ?? "";
  const hasIt = (type: TypeDeclaration): boolean => !!instanceTypeOf(project, type).getProperty(name);
  const redeclares = (type: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): boolean =>
    instanceTypeOf(project, type)
      .getProperty(name)
      ?.declarations?.some((other) => other !== declaration) ?? false;
  const relative =
    owner &&
    isField(declaration) &&
    (supertypesOf(project, owner).find(hasIt) ?? subtypesOf(project, owner).find(redeclares));
  return relative ? `Another type declares it too (${project.where(relative)}).` : undefined;
}

/** The same parameter in each method that overrides this one: they get whatever it gets. */
export function overridingParametersOf(project: Project, { declaration }: Holder): ts.ParameterDeclaration[] {
  const method = declaration.parent;
  if (
    !ts.isParameter(declaration) ||
    !ts.isMethodDeclaration(method) ||
    !ts.isClassLike(method.parent) ||
    isStatic(method)
  )
    return [];
  return subtypesOf(project, method.parent)
    .flatMap(({ members }): readonly ts.Node[] => members)
    .filter(ts.isMethodDeclaration)
    .filter((other) => !isStatic(other) && declaredKeyOf(other) === declaredKeyOf(method))
    .flatMap(({ parameters }) => parameters[method.parameters.indexOf(declaration)] ?? []);
}

/** The members of object literals that are put straight into the holder. A type without them would reject the literal. */
export function suppliedMembersOf(
  project: Project,
  { declaration, isCollection }: Holder,
): ts.ObjectLiteralElement[] {
  const values = [...initialValuesOf(project, declaration), ...assignedValuesOf(project, declaration)];
  const literalsIn = (value: ts.Node): ts.ObjectLiteralExpression[] => {
    if (ts.isObjectLiteralExpression(value)) return [value];
    if (ts.isParenthesizedExpression(value) || ts.isSatisfiesExpression(value))
      return literalsIn(value.expression);
    if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].flatMap(literalsIn);
    if (ts.isBinaryExpression(value)) return literalsIn(value.right);
    return isCollection && ts.isArrayLiteralExpression(value) ? value.elements.flatMap(literalsIn) : [];
  };
  const isRecord = /^Record</.test(declaration.type?.getText() ?? "");
  return values
    .flatMap(literalsIn)
    .flatMap((literal) =>
      isRecord
        ? literal.properties
            .filter(ts.isPropertyAssignment)
            .flatMap(({ initializer }) => literalsIn(initializer))
        : literal,
    )
    .flatMap(({ properties }) => properties.filter((property) => !ts.isSpreadAssignment(property)));
}

function initialValuesOf(project: Project, declaration: HolderNode): ts.Node[] {
  const initial = "initializer" in declaration && declaration.initializer ? [declaration.initializer] : [];
  if (!ts.isParameter(declaration)) return initial;
  const index = declaration.parent.parameters
    .filter(({ name }) => name.getText() !== "this")
    .indexOf(declaration);
  const end = declaration.dotDotDotToken ? undefined : index + 1;
  return [
    ...initial,
    ...callsOf(project, declaration.parent).flatMap((call) => call.arguments?.slice(index, end) ?? []),
  ];
}

function assignedValuesOf(project: Project, declaration: HolderNode): ts.Node[] {
  if (!nameText(declaration)) return [];
  return (isField(declaration) ? referencesToMember : referencesTo)(project, declaration)
    .map(qualified)
    .flatMap((use) => {
      const { parent } = use;
      if (ts.isPropertyAssignment(parent) && parent.name === use) return parent.initializer;
      if (
        ts.isPropertyAccessExpression(parent) &&
        /^(push|unshift|add|set)$/.test(parent.name.text) &&
        ts.isCallExpression(parent.parent)
      ) {
        return /\[\]|</.test(declaration.type?.getText() ?? "") ? [...parent.parent.arguments] : [];
      }
      return isAssignment(parent) && parent.left === use ? parent.right : [];
    });
}

function ownerOf(declaration: HolderNode): TypeDeclaration | undefined {
  const owner =
    ts.isParameter(declaration) || ts.isTypeLiteralNode(declaration.parent)
      ? declaration.parent.parent
      : declaration.parent;
  return ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner) || ts.isTypeAliasDeclaration(owner)
    ? owner
    : undefined;
}
