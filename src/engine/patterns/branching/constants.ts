// What counts as a constant that a key is compared with: by its look, and by the checker.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { isLocalDeclaration } from "../../semantics/captures";
import { isConstant } from "../../semantics/constants";
import { isImportOrAlias, qualified, referencesTo } from "../../semantics/references";
import { symbolAt } from "../../semantics/symbols";
import type { NameNode } from "../../syntax/identifiers";
import { isConst, isWritten, unwrap, wrapped } from "../../syntax/nodes";

/** A literal, or a name that is spelled as constants are: `MAX`, `Kind.Circle`. Syntax only. */
export function looksConstant(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (isLiteral(node)) return true;
  return (
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
    /^(?!this\b|NaN$)([\w$]+\.)*\p{Lu}[\w$]*(\.[\w$]+)*$/u.test(node.getText())
  );
}

export function isLiteral(node: ts.Node): boolean {
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return true;
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  return node.getChildCount() === 0 && /^(true|false|null|undefined)$/.test(node.getText());
}

/** The same for two spellings that differ only in their quotes. */
export function spellingOf(constant: ts.Expression): string {
  const node = unwrap(constant);
  return ts.isStringLiteralLike(node) ? JSON.stringify(node.text) : node.getText();
}

export type Value = string | number | boolean | null | undefined;

export interface Constant {
  readonly value: Value;
  /** The enum member or the named constant by which the code calls it. */
  readonly spelling?: ts.Symbol | ts.Expression;
}

export function constantAt(project: Project, expression: ts.Expression): Constant | undefined {
  const { checker } = project;
  const node = unwrap(expression);
  if (node.kind === ts.SyntaxKind.NullKeyword) return { value: null };
  if (ts.isIdentifier(node) && node.text === "undefined") return { value: undefined };
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) {
    const isLiteral = /^(true|false|-?\d[\w.]*)$/.test(node.getText());
    return isLiteral ? constantOfType(project, checker.getTypeAtLocation(node)) : undefined;
  }
  const symbol = symbolAt(project, node);
  const declaration = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  if (!symbol || !declaration || isLocalDeclaration(declaration) || /^this\b/.test(node.getText()))
    return undefined;
  if (symbol.flags & ts.SymbolFlags.EnumMember)
    return constantOfType(project, checker.getTypeOfSymbol(symbol));
  if (!isConstant(project, node) && !isFrozen(declaration) && !isOnlyRead(project, symbol)) return undefined;
  const { initializer } = declaration as ts.VariableDeclaration;
  const constant =
    constantOfType(project, checker.getTypeOfSymbol(symbol)) ??
    (initializer && ts.isLiteralExpression(initializer) && !mayBeReplaced(declaration)
      ? constantAt(project, initializer)
      : undefined);
  return constant && { value: constant.value, spelling: node };
}

/** The values that a type lists, and whether it has no others. */
export function constantsOfType(project: Project, type: ts.Type): { listed: Constant[]; isClosed: boolean } {
  const bound = project.checker.getBaseConstraintOfType(type) ?? type;
  const parts = (bound.isUnion() ? bound.types : [bound]).map((part) => constantOfType(project, part));
  const listed = distinct(parts.filter((part) => part !== undefined));
  const isAbsent = ({ value }: Constant): number => Number(value === undefined || value === null);
  return { listed: listed.sort((a, b) => isAbsent(a) - isAbsent(b)), isClosed: !parts.includes(undefined) };
}

export function distinct(constants: readonly Constant[]): Constant[] {
  return constants.filter(
    (constant, index) => constants.findIndex(({ value }) => value === constant.value) === index,
  );
}

function constantOfType({ checker }: Project, type: ts.Type): Constant | undefined {
  if (type.flags & ts.TypeFlags.Undefined) return { value: undefined };
  if (type.flags & ts.TypeFlags.Null) return { value: null };
  if (type.flags & ts.TypeFlags.BooleanLiteral) return { value: checker.typeToString(type) === "true" };
  if (!type.isStringLiteral() && !type.isNumberLiteral()) return undefined;
  const symbol = type.flags & ts.TypeFlags.EnumLiteral ? type.symbol : undefined;
  // The only member of an enum shares its type with the enum.
  const member =
    symbol && symbol.flags & ts.SymbolFlags.Enum ? [...(symbol.exports?.values() ?? [])][0] : symbol;
  return { value: type.value, spelling: member };
}

/** Whether another value may take the initializer's place: by an assignment, or by a spread below it. */
function mayBeReplaced(declaration: ts.Node): boolean {
  if (ts.isPropertyAssignment(declaration))
    return declaration.parent.properties.some(
      (other) => ts.isSpreadAssignment(other) && other.pos > declaration.pos,
    );
  return ts.isVariableDeclaration(declaration) && !isConst(declaration);
}

/** A property of `Object.freeze({ ... })`, which is how JavaScript spells an enum. */
function isFrozen(declaration: ts.Node): boolean {
  const call = ts.isPropertyAssignment(declaration) ? wrapped(declaration.parent).parent : declaration;
  return ts.isCallExpression(call) && call.expression.getText() === "Object.freeze";
}

/** A property of a plain object that serves as an enum: no code writes to that object, or hands it on. */
function isOnlyRead(project: Project, member: ts.Symbol): boolean {
  const object = enumObjectOf(member);
  const isHarmless = (name: NameNode): boolean => {
    const { parent } = qualified(name);
    const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
    if (isAccess)
      return (
        !isWritten(parent) && !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent)
      );
    return (
      isImportOrAlias(project, name) ||
      ts.isTypeQueryNode(parent) ||
      (ts.isCallExpression(parent) && /^Object\.(keys|values|entries)$/.test(parent.expression.getText()))
    );
  };
  return (
    !!object &&
    project.rememberFor("is only read", object, () => referencesTo(project, object).every(isHarmless))
  );
}

/** The enum, or the constant that holds an object in place of one, of which this is a member. */
export function enumObjectOf({ declarations }: ts.Symbol): ts.Declaration | undefined {
  const { parent } = declarations?.[0] ?? {};
  if (!parent || ts.isEnumDeclaration(parent)) return parent;
  const object = ts.isObjectLiteralExpression(parent) ? wrapped(parent) : undefined;
  const holder =
    object && isFrozen(declarations?.[0] ?? parent) ? wrapped(object.parent).parent : object?.parent;
  return holder && ts.isVariableDeclaration(holder) && isConst(holder) ? holder : undefined;
}

/**
 * The compiler lists a union's members in the order in which it first met them anywhere. This is the order of the
 * strings in `declaration`, and then that of `listed`.
 */
export function inDeclaredOrder(
  values: readonly Constant[],
  declaration: ts.Node | undefined,
  listed = values,
): Constant[] {
  const literals = [...(declaration?.getText() ?? "").matchAll(/(["'])(.*?)\1/g)].map((match) => match[2]);
  const rank = ({ value }: Constant): number => {
    const written = literals.findIndex((literal) => literal === value);
    return written >= 0
      ? written
      : literals.length + listed.findIndex((constant) => constant.value === value);
  };
  return values.toSorted((a, b) => rank(a) - rank(b));
}
