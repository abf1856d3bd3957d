import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { copyCode } from "../../codegen/printing/copy-code";
import { quoted } from "../../codegen/templates/restyle";
import type { Project } from "../../project/project";
import { isLocalDeclaration } from "../../semantics/captures";
import { isConstant } from "../../semantics/constants";
import { symbolAt } from "../../semantics/symbols";
import { stringLiteral } from "../../syntax/names";
import { isConst, unwrap, wrapped } from "../../syntax/nodes";

export type Value = string | number | boolean | null | undefined;

export interface Constant {
  readonly value: Value;
  /** The enum member or the named constant by which the code calls it. */
  readonly spelling?: ts.Symbol | ts.Expression;
}

/** What is known of a value: which it is, or which it is not. */
export type Knowledge = Constant | { readonly excluded: readonly Value[] };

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
  if (!isConstant(project, node) && !isFrozen(declaration)) return undefined;
  const { initializer } = declaration as ts.VariableDeclaration;
  const constant =
    constantOfType(project, checker.getTypeOfSymbol(symbol)) ??
    (initializer && ts.isLiteralExpression(initializer) && !isLet(declaration)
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

/** The outcome of `known <operator> constant`, if what is known settles it. */
export function compare(known: Knowledge, operator: string, constant: Value): boolean | undefined {
  if (operator.startsWith("!")) {
    const isEqual = compare(known, `=${operator.slice(1)}`, constant);
    return isEqual === undefined ? undefined : !isEqual;
  }
  if ("excluded" in known) {
    // Loosely, values of other types equal a number, a boolean, null and a string that reads as a number.
    const isExact = operator === "===" || (typeof constant === "string" && Number.isNaN(Number(constant)));
    return operator.startsWith("==") && isExact && known.excluded.includes(constant) ? false : undefined;
  }
  const { value } = known;
  if (operator === "===") return value === constant;
  if (operator === "==") return value == constant;
  if (typeof value !== "number" || typeof constant !== "number") return undefined;
  return { "<": value < constant, "<=": value <= constant, ">": value > constant, ">=": value >= constant }[
    operator
  ];
}

export function constantCode(draft: Draft, { value, spelling }: Constant, at: InsertionPoint): string {
  if (spelling) return "kind" in spelling ? copyCode(draft, spelling, at) : memberCode(draft, spelling, at);
  return typeof value === "string" ? quoted(stringLiteral(value), draft.styleAt(at).quote) : String(value);
}

/** The value as a type. */
export function constantType(draft: Draft, { value, spelling }: Constant, at: InsertionPoint): string {
  return spelling && !("kind" in spelling)
    ? memberCode(draft, spelling, at, "type")
    : constantCode(draft, { value }, at);
}

/** A word for the value that can start a class's name. `noun` is what it is a value of. */
export function wordFor({ value, spelling }: Constant, noun: string): string {
  const subject = pascalCase(noun).replace(/^Is(?=\p{Lu})/u, "");
  if (typeof value === "boolean") return value ? subject : `Not${subject}`;
  if (value === undefined || value === null || value === "") return `No${subject}`;
  const name = !spelling ? String(value) : "kind" in spelling ? spelling.getText() : spelling.name;
  const last = spelling ? name.slice(name.lastIndexOf(".") + 1) : name;
  const word =
    signs[last] ?? pascalCase(last.replace(/^-(?=\d)/, "minus "), { mergeAmbiguousCharacters: true });
  return /^\p{L}/u.test(word) ? word : subject + word;
}

const signs: Readonly<Record<string, string | undefined>> = Object.assign(Object.create(null) as object, {
  "+": "Plus",
  "-": "Minus",
  "*": "Times",
  "/": "Divide",
  "%": "Remainder",
  "**": "Power",
  "=": "Equal",
  "==": "Equal",
  "!=": "NotEqual",
  "<": "Less",
  "<=": "LessOrEqual",
  ">": "Greater",
  ">=": "GreaterOrEqual",
});

function memberCode(
  draft: Draft,
  member: ts.Symbol,
  at: InsertionPoint,
  use: "value" | "type" = "value",
): string {
  const owner = refer(draft, member.valueDeclaration?.parent ?? member, at, use);
  return /^[\p{L}_$][\p{L}\d_$]*$/u.test(member.name)
    ? `${owner}.${member.name}`
    : `${owner}[${stringLiteral(member.name)}]`;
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

function isLet(declaration: ts.Node): boolean {
  return ts.isVariableDeclaration(declaration) && !isConst(declaration);
}

/** A property of `Object.freeze({ ... })`, which is how JavaScript spells an enum. */
function isFrozen(declaration: ts.Node): boolean {
  const call = ts.isPropertyAssignment(declaration) ? wrapped(declaration.parent).parent : declaration;
  return ts.isCallExpression(call) && call.expression.getText() === "Object.freeze";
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
