// What run-time tests give for a value of which the type is known. Each answer is absent where the type leaves it open.
import { ts } from "ts-morph";
import { isNullish } from "../../patterns/branching/comparisons";
import { alternativesOf } from "../../semantics/constants";
import type { Knowledge } from "./knowledge";

const { TypeFlags } = ts;

const primitives: readonly [ts.TypeFlags, string][] = [
  [TypeFlags.StringLike, "string"],
  [TypeFlags.NumberLike, "number"],
  [TypeFlags.BooleanLike, "boolean"],
  [TypeFlags.BigIntLike, "bigint"],
  [TypeFlags.ESSymbolLike, "symbol"],
  [TypeFlags.VoidLike, "undefined"],
  [TypeFlags.Null, "null"],
];

/** The answer for one member of a union. `kind` is what `typeof` gives, or `null`. */
export type TypeTest = (kind: string, type?: ts.Type) => boolean | undefined;

export function outcomeOfTest(
  checker: ts.TypeChecker,
  known: Knowledge,
  test: TypeTest,
): boolean | undefined {
  if ("value" in known) return test(known.value === null ? "null" : typeof known.value);
  const outcomes = (known.type ? alternativesOf(checker, known.type) : []).map((type) => {
    const kind = kindOf(checker, type);
    return kind === undefined ? undefined : test(kind, type);
  });
  return outcomes.every((outcome) => outcome === outcomes[0]) ? outcomes[0] : undefined;
}

/** Reads `Array.isArray(a)`, `"key" in a`, `a instanceof B`, and a condition that is just `a`. */
export function typeTestAt(
  checker: ts.TypeChecker,
  node: ts.Node,
  isCondition: boolean,
): [operand: ts.Expression, test: TypeTest] | undefined {
  if (ts.isCallExpression(node) && node.expression.getText() === "Array.isArray" && node.arguments[0])
    return [node.arguments[0], (kind, type) => kind === "object" && type && isArray(checker, type)];
  if (!ts.isBinaryExpression(node))
    return isCondition && ts.isIdentifier(node) ? [node, isTruthy] : undefined;
  const { left, operatorToken, right } = node;
  if (operatorToken.kind === ts.SyntaxKind.InKeyword && ts.isStringLiteralLike(left))
    return [right, (kind, type) => (kind === "object" && type ? hasProperty(type, left.text) : undefined)];
  const isClassTest = operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  const prototype = isClassTest ? checker.getTypeAtLocation(right).getProperty("prototype") : undefined;
  const instance = prototype && checker.getTypeOfSymbol(prototype);
  return (
    instance && [
      left,
      (kind, type) => /^(object|function)$/.test(kind) && type && isInstance(checker, type, instance),
    ]
  );
}

function isTruthy(kind: string): boolean | undefined {
  return /^(object|function|symbol)$/.test(kind) ? true : isNullish(kind) ? false : undefined;
}

function isArray(checker: ts.TypeChecker, type: ts.Type): boolean | undefined {
  if (checker.isArrayLikeType(type)) return true;
  const mayBeArray = type.getProperties().every(({ name }) => name === "length" || name.startsWith("__@"));
  return mayBeArray && !type.getStringIndexType() ? undefined : false;
}

function isInstance(checker: ts.TypeChecker, type: ts.Type, instance: ts.Type): boolean | undefined {
  const derives = (derived: ts.Type): boolean =>
    derived.symbol === instance.symbol ||
    (((derived as ts.TypeReference).target ?? derived).getBaseTypes() ?? []).some(derives);
  if (derives(type) || (instance.symbol?.name === "Array" && checker.isArrayLikeType(type))) return true;
  return checker.isTypeAssignableTo(instance, type) || checker.isTypeAssignableTo(type, instance)
    ? undefined
    : false;
}

function hasProperty(type: ts.Type, name: string): boolean | undefined {
  const property = type.getProperty(name);
  const isOpen = type.getStringIndexType() ?? (property && property.flags & ts.SymbolFlags.Optional);
  return isOpen ? undefined : property !== undefined;
}

function kindOf(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  const members = type.isIntersection() ? type.types : [type];
  const primitive = primitives.find(([flags]) => members.some((member) => member.flags & flags));
  if (primitive) return primitive[1];
  if (!members.every(({ flags }) => flags & TypeFlags.Object)) return undefined;
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  if (signatures.length > 0 || type.symbol?.name === "Function") return "function";
  return checker.isTypeAssignableTo(checker.getStringType(), type) ? undefined : "object";
}
