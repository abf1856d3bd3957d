// The constructor parameters that a factory object supplies itself, so that its callers need not.
import { ts } from "ts-morph";
import type { Project } from "../../../project/project";
import { usesOf } from "../../../semantics/class-uses";
import { type ClassNode, instanceTypeOf, type TypeDeclaration } from "../../../semantics/hierarchy";
import { constructSignaturesOf, mayBeOmitted, parameterOf } from "../../../semantics/signatures";
import { isDeclarationName } from "../../../syntax/names";
import { isInJavaScript, unwrap } from "../../../syntax/nodes";

export interface Dependency {
  readonly name: string;
  readonly type: ts.Type;
  /** Where each product that takes it has it among its parameters. */
  readonly positions: ReadonlyMap<ClassNode, number>;
}

const valueTypes = /^((Readonly)?(Array|Map|Set)|\w+Array|(Array)?Buffer|Date|RegExp|URL|Promise|Error)$/;

/** The products' parameters, of which those count as one that have the same type and, unless that is a service, name. */
export function possibleDependencies(project: Project, classes: readonly ClassNode[]): Dependency[] {
  const found: (Dependency & { positions: Map<ClassNode, number> })[] = [];
  for (const node of classes) {
    const [signature, overload] = constructSignaturesOf(project, node);
    const parameters = signature && !overload ? signature.parameters : [];
    const types = parameters.map((parameter) => givenTypeOf(project, parameter));
    for (const [position, parameter] of parameters.entries()) {
      const type = givenTypeOf(project, parameter);
      const name = parameter.name.replace(/^_+/, "");
      const declaration = parameterOf(parameter);
      if (!declaration || declaration.dotDotDotToken || !ts.isIdentifier(declaration.name)) continue;
      const goesByType = isService(project, type) && types.indexOf(type) === types.lastIndexOf(type);
      const open = found.filter((other) => other.type === type && !other.positions.has(node));
      const same = open.find((other) => other.name === name) ?? (goesByType ? open[0] : undefined);
      if (same) same.positions.set(node, position);
      else if (isDeclarationName(name)) found.push({ name, type, positions: new Map([[node, position]]) });
    }
  }
  // Of namesakes with different types, the name stands for the one that most products take.
  const widestFirst = found.toSorted((a, b) => b.positions.size - a.positions.size);
  return found.filter(
    (dependency) => widestFirst.find(({ name }) => name === dependency.name) === dependency,
  );
}

/** Those that several products take, and that are collaborators or settings: not the data of one product. */
export function sharedDependencies(
  project: Project,
  productType: TypeDeclaration,
  classes: readonly ClassNode[],
): Dependency[] {
  return possibleDependencies(project, classes).filter(({ type, positions }) => {
    if (positions.size < Math.min(2, classes.length) || type === instanceTypeOf(project, productType))
      return false;
    if (isService(project, type)) return true;
    const passed = [...positions].flatMap(([node, position]) =>
      usesOf(project, node).sites.flatMap((site) => site.arguments?.[position] ?? []),
    );
    const isUntyped = classes.some(isInJavaScript) && (type.flags & ts.TypeFlags.Any) !== 0;
    const isHeld = (value: ts.Expression): boolean =>
      ts.isIdentifier(value) || ts.isPropertyAccessExpression(value);
    return (isUntyped || isObject(project, type)) && passed.map(unwrap).every(isHeld);
  });
}

/** The factory's fields that the class gets, by the position at which it takes them. */
export function suppliedTo(node: ClassNode, dependencies: readonly Dependency[]): Map<number, string> {
  return new Map(
    dependencies.flatMap(({ name, positions }) => {
      const position = positions.get(node);
      return position === undefined ? [] : [[position, `this.${name}`] as const];
    }),
  );
}

function givenTypeOf({ checker }: Project, parameter: ts.Symbol): ts.Type {
  const type = checker.getTypeOfSymbol(parameter);
  const declaration = parameterOf(parameter);
  if (!declaration || !mayBeOmitted(declaration)) return type;
  return declaration.type ? checker.getTypeFromTypeNode(declaration.type) : type.getNonNullableType();
}

function isObject({ checker }: Project, type: ts.Type): boolean {
  const symbol = type.symbol as ts.Symbol | undefined;
  return (
    (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0 &&
    !checker.isTupleType(type) &&
    !valueTypes.test(symbol?.name ?? "")
  );
}

/** A function, or an object with methods. */
function isService(project: Project, type: ts.Type): boolean {
  const parts = [type, ...type.getProperties().map((member) => project.checker.getTypeOfSymbol(member))];
  return isObject(project, type) && parts.some((part) => part.getCallSignatures().length > 0);
}
