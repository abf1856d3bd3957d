// Whether the program shows a way for a key to hold what its type rules out.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { calledName } from "../../semantics/built-ins";
import { alternativesOf } from "../../semantics/constants";
import { isAssignment, isInJavaScript, someDescendant, unwrap, wrapped } from "../../syntax/nodes";
import { nameOfFunction } from "./branchings";
import type { Subject } from "./subject";

/** Decorators through which a database, a request or a template sets a field. */
const outsideWriters = /column|prop|field|attribute|input|enum|param|query/i;

/** How deep inside another type the key's is looked for. */
const deepest = 3;

/** It goes by types and not by flow: any cast to what holds the key counts, in the files that name something of it. */
export function mayEscapeItsType(project: Project, subject: Subject): boolean {
  const { checker } = project;
  const { declaration, owner, source, type } = subject;
  const decorators = declaration && ts.canHaveDecorators(declaration) ? ts.getDecorators(declaration) : [];
  if (decorators?.some((decorator) => outsideWriters.test(calledName(decorator)))) return true;

  // A library's types describe the values that it had when they were written.
  if (declaration && project.isLibrary(declaration.getSourceFile())) return true;

  const member = subject.key.replace(/.*\./, "");
  const holder = ts.isPropertyAccessExpression(source)
    ? checker.getTypeAtLocation(source.expression)
    : undefined;
  const nameOfType = (named?: ts.Type): string | undefined =>
    (named?.aliasSymbol ?? named?.getSymbol())?.name;
  const names = [
    nameOfFunction(owner),
    ts.findAncestor(owner, ts.isClassLike)?.name?.text,
    nameOfType(type),
    nameOfType(holder),
    ts.isBindingElement(subject.root)
      ? nameOfType(checker.getTypeAtLocation(subject.root.parent))
      : undefined,
  ].filter((name): name is string => !!name && !name.startsWith("__"));
  const values = alternativesOf(checker, type.getNonNullableType());

  const holdsKey = (outer: ts.Type, depth = deepest): boolean => {
    const alternatives = alternativesOf(checker, outer.getNonNullableType());
    if (values.every((value) => alternatives.includes(value))) return true;
    const objects = depth > 0 ? alternatives.filter(({ flags }) => flags & ts.TypeFlags.StructuredType) : [];
    return objects.some((object) => {
      const properties = object
        .getProperties()
        .filter(({ valueDeclaration: node }) => node && project.isEditable(node));
      const parts = [
        ...("target" in object ? checker.getTypeArguments(object as ts.TypeReference) : []),
        ...checker.getIndexInfosOfType(object).map((index) => index.type),
        ...properties.map((property) => checker.getTypeOfSymbol(property)),
      ];
      return properties.some(isKeyProperty) || parts.some((part) => holdsKey(part, depth - 1));
    });
  };
  const isKeyProperty = (property: ts.Symbol): boolean =>
    property.name === member &&
    alternativesOf(checker, checker.getTypeOfSymbol(property)).some((value) => values.includes(value));
  const isUntyped = (value: ts.Node): boolean =>
    (checker.getTypeAtLocation(value).flags & ts.TypeFlags.Any) !== 0;
  const isExpectedToHoldKey = (value: ts.Expression): boolean => {
    const expected = checker.getContextualType(value);
    return !!expected && holdsKey(expected);
  };

  const smuggles = (node: ts.Node): boolean => {
    if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)) {
      const [from, to] = [checker.getTypeAtLocation(unwrap(node)), checker.getTypeAtLocation(node)];
      if (to.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never))
        return !(from.flags & ts.TypeFlags.Never) && (isExpectedToHoldKey(node) || isUsedAsHolder(node));
      return holdsKey(to) && (isUntyped(unwrap(node)) || !checker.isTypeAssignableTo(from, to));
    }
    if (
      ts.isCallExpression(node) &&
      /^(Object\.(assign|defineProperty)|Reflect\.set)$/.test(node.expression.getText())
    )
      return mergesInto(node);
    return isHandedOn(node) && isUntyped(node) && isExpectedToHoldKey(node);
  };
  /** `(order as any).status = …` and `(price as any)(…)` */
  const isUsedAsHolder = (cast: ts.Expression): boolean => {
    const { parent } = wrapped(cast);
    const isCalled = ts.isCallOrNewExpression(parent) && names.includes(unwrap(cast).getText());
    return (
      isCalled ||
      (!ts.isCallOrNewExpression(parent) &&
        holdsKey(checker.getTypeAtLocation(unwrap(cast)), 1) &&
        "expression" in parent &&
        parent.expression === wrapped(cast))
    );
  };
  const mergesInto = ({ arguments: [target, ...sources] }: ts.CallExpression): boolean =>
    !!target &&
    holdsKey(checker.getTypeAtLocation(target), 1) &&
    sources.some((given) => {
      const merged = checker.getTypeAtLocation(given);
      const property = merged.getProperty(member);
      if (property) return !checker.isTypeAssignableTo(checker.getTypeOfSymbol(property), type);
      return (
        isUntyped(given) ||
        !!merged.getStringIndexType() ||
        (merged.isStringLiteral() && merged.value === member)
      );
    });

  const files = new Set([owner.getSourceFile(), ...names.flatMap((name) => project.filesMentioning(name))]);
  const silencesCheck = (file: ts.SourceFile): boolean =>
    [...file.text.matchAll(/@ts-(?:expect-error|ignore).*\n(.*)/g)].some(([, line = ""]) =>
      [...names, member].some((name) => line.includes(name)),
    );
  return [...files].some(
    (file) =>
      project.isEditable(file) &&
      (isInJavaScript(file) || silencesCheck(file) || someDescendant(file, smuggles)),
  );
}

/** Whether a value goes to a parameter, a typed variable, a property or a caller. */
function isHandedOn(node: ts.Node): node is ts.Expression {
  const { parent } = node;
  if (!parent || !ts.isExpression(node) || ts.isLiteralExpression(node) || ts.isFunctionLike(node))
    return false;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent))
    return !!parent.type && parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  return (
    ts.isReturnStatement(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    (isAssignment(parent) && parent.right === node)
  );
}
