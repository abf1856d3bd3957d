// The types in an extracted function's signature.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { type InsertionPoint, modelFileOf } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { symbolOfImport } from "../../codegen/imports/routes";
import { copyCode } from "../../codegen/printing/copy-code";
import { printType } from "../../codegen/printing/print-type";
import { angled } from "../../codegen/signatures/type-parameters";
import { exits } from "../../patterns/branching/ladders";
import type { Project } from "../../project/project";
import { referencesTo } from "../../semantics/references";
import { declarationAt } from "../../semantics/symbols";
import { spanOf } from "../../syntax/code";
import { bindingsOf } from "../../syntax/imports";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isInJavaScript,
  isThis,
  isWritten,
  statementOf,
} from "../../syntax/nodes";
import { isConditionalIn } from "../../syntax/operands";
import { orUndefined } from "../../syntax/type-text";
import { type Fragment, plainAssignmentIn } from "./fragment";
import { typeAtStart } from "./narrowing";

const longestInlineType = 120;

/** The type that a variable needs in a signature: not a mere literal, and complete if it starts as `[]` or empty. */
export function variableTypeOf(project: Project, declaration: ts.Declaration, widensUnions = false): ts.Type {
  const { checker } = project;
  const uses = referencesTo(project, declaration).filter(ts.isIdentifier);
  const { type: written, initializer } = declaration as ts.VariableDeclaration;
  const evolves =
    ts.isVariableDeclaration(declaration) &&
    ts.isVariableStatement(declaration.parent.parent) &&
    !written &&
    /^(\[\]|null|undefined|)$/.test(initializer?.getText() ?? "");
  const settled = untypedArrayName(declaration) ? uses.at(-1) : uses[uses.findLastIndex(isWritten) + 1];
  const type = checker.getTypeAtLocation((evolves && settled) || declaration);
  const isInferred = !written && !type.aliasSymbol && !(type.flags & ts.TypeFlags.EnumLiteral);
  const isPlain =
    widensUnions || !type.isUnion() || type.types.every(({ flags }) => flags & ts.TypeFlags.NumberLiteral);
  return isInferred && isPlain
    ? widenedFor(project, type, checker.getBaseTypeOfLiteralType(type), uses)
    : type;
}

/** The type of a parameter that stands for these reads of one value. */
export function inputTypeOf(
  project: Project,
  fragment: Fragment,
  uses: readonly [ts.Expression, ...ts.Expression[]],
): ts.Type {
  const { checker } = project;
  const [first] = uses;
  const type = typeAtStart(project, fragment, first);
  if (isThis(first)) return checker.getBaseConstraintOfType(type) ?? type;
  const isNameless = !type.aliasSymbol && (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral;
  const [expected, another] = isNameless ? typesExpectedOf(project, uses) : [];
  if (expected && !another) return expected;
  if (!(type.flags & ts.TypeFlags.Unit)) return type;
  const written = writtenTypeOf(project, declarationAt(project, first));
  if (written && uses.some(({ parent }) => ts.isPropertyAccessExpression(parent))) return type;
  return widenedFor(
    project,
    type,
    written ? checker.getTypeFromTypeNode(written) : checker.getBaseTypeOfLiteralType(type),
    uses,
  );
}

/** The type of an output as the code below reads it, which may know that it is there. */
export function outputTypeOf(
  project: Project,
  { code, captures, end, owner }: Fragment,
  declaration: ts.Node,
  type: ts.Type,
): ts.Type {
  const write = referencesTo(project, declaration).findLast((use) => isWritten(use) && use.end <= end);
  const assignment = code.map(plainAssignmentIn).find((node) => node && node.left === write);
  const assigned =
    assignment && captures.jumps.length === 0 && project.checker.getTypeAtLocation(assignment.right);
  if (assigned && assigned === assigned.getNonNullableType()) return type.getNonNullableType();
  const next = referencesTo(project, declaration).find((use) => use.pos >= end);
  if (!next || isWritten(next) || enclosingFunction(next) !== owner) return type;
  const read = project.checker.getTypeAtLocation(next);
  const isUnchecked =
    ts.findAncestor(next, ts.isStatement)?.pos === end && !isConditionalIn(next, statementOf(next));
  const isGuard = (node: ts.Node): boolean =>
    ts.isIfStatement(node) &&
    exits([node.thenStatement]) &&
    referencesTo(project, declaration).some((use) => contains(node.expression, use));
  return (isUnchecked || code.some(isGuard)) && read.getNonNullableType() === read
    ? type.getNonNullableType()
    : type;
}

/** A type as a declaration spells it, if that is the same. A long one gives way to what `uses` need of it. */
export function typeCode(
  draft: Draft,
  type: ts.Type,
  at: InsertionPoint,
  declaration?: ts.Node,
  uses: readonly ts.Expression[] = [],
): string {
  const { project } = draft;
  const written = writtenTypeOf(project, declaration);
  if (written && !/\b(this|typeof)\b/.test(written.getText())) {
    const spelled = project.checker.getTypeFromTypeNode(written);
    if (spelled === type || type.flags & ts.TypeFlags.Any) return copyCode(draft, written, at);
    if (project.checker.getNullableType(spelled, ts.TypeFlags.Undefined) === type)
      return orUndefined(copyCode(draft, written, at));
  }
  const alias = type.isUnion() && !type.aliasSymbol && type.types.length > 4 && aliasAt(project, type, at);
  if (alias) return refer(draft, alias, at, "type");
  const code = printType(draft, type, at);
  const expected = code.length > longestInlineType ? typesExpectedOf(project, uses) : [];
  const parts = withoutImplied(project, expected).map((part) => printType(draft, part, at));
  return (
    parts.map((part) => (parts.length > 1 && /\||=>/.test(part) ? `(${part})` : part)).join(" & ") || code
  );
}

/** `value is string` for a function that is a type guard, declared or inferred. */
export function typeGuardCode(
  draft: Draft,
  signature: ts.Signature | undefined,
  at: InsertionPoint,
): string | undefined {
  const guard = signature && draft.project.checker.getTypePredicateOfSignature(signature);
  if (!guard) return undefined;
  const { AssertsThis, AssertsIdentifier } = ts.TypePredicateKind;
  const asserts = guard.kind === AssertsThis || guard.kind === AssertsIdentifier ? "asserts " : "";
  return (
    asserts + (guard.parameterName ?? "this") + (guard.type ? ` is ${printType(draft, guard.type, at)}` : "")
  );
}

/** Writes down the guard that the compiler has inferred from a body, which it will not from a call. */
export function keepInferredGuard(draft: Draft, owner: FunctionNode, at: InsertionPoint = owner): TextEdit[] {
  const signature =
    owner.type || isInJavaScript(owner)
      ? undefined
      : draft.project.checker.getSignatureFromDeclaration(owner);
  const guard = typeGuardCode(draft, signature, at);
  if (!guard) return [];
  const closing = owner.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const [only = owner] = owner.parameters;
  return closing
    ? [{ start: closing.end, end: closing.end, text: `: ${guard}` }]
    : [{ ...spanOf(only), text: `(${only.getText()}): ${guard}` }];
}

/** The type parameters around a node that some code names, also through constraints, and that `scope` does not have. */
export function typeParametersNeeded(
  code: string,
  node: ts.Node,
  scope?: ts.Node,
): ts.TypeParameterDeclaration[] {
  const around: ts.TypeParameterDeclaration[] = [];
  for (let above = node; above && above !== scope; above = above.parent) {
    const declared = ts.isFunctionLike(above) || ts.isClassLike(above) ? (above.typeParameters ?? []) : [];
    around.unshift(...declared.filter((outer) => !around.some(({ name }) => name.text === outer.name.text)));
  }
  const needed = new Set(around.filter(({ name }) => hasWord(code, name.text)));
  for (const parameter of needed) {
    for (const other of around) if (hasWord(parameter.getText(), other.name.text)) needed.add(other);
  }
  return around.filter((parameter) => needed.has(parameter));
}

/** `<T>` for a call whose arguments do not tell all of them, and otherwise nothing. */
export function typeArgumentsFor(
  declared: readonly ts.TypeParameterDeclaration[],
  parameterTypes: string,
): string {
  const names = declared.map(({ name }) => name.text);
  return names.every((name) => hasWord(parameterTypes, name)) ? "" : angled(names);
}

export function hasWord(code: string, word: string): boolean {
  return code.split(/[^\p{ID_Continue}$]+/u).includes(word);
}

/** The name in `const rows = []`, which needs its type written down once it is handed on half filled. */
export function untypedArrayName(declaration: ts.Node | undefined): ts.Node | undefined {
  if (!declaration || !ts.isVariableDeclaration(declaration) || isInJavaScript(declaration)) return undefined;
  return !declaration.type && declaration.initializer?.getText() === "[]" ? declaration.name : undefined;
}

function widenedFor(
  { checker }: Project,
  type: ts.Type,
  wider: ts.Type,
  uses: readonly ts.Expression[],
): ts.Type {
  const isEnough = (use: ts.Expression): boolean =>
    checker.isTypeAssignableTo(wider, checker.getContextualType(use) ?? wider);
  return wider === type || uses.every(isEnough) ? wider : type;
}

/** What the callees take, if the value is only ever an argument. */
function typesExpectedOf({ checker }: Project, uses: readonly ts.Expression[]): ts.Type[] {
  const types = uses.map((use) =>
    ts.isCallOrNewExpression(use.parent) &&
    !checker.getResolvedSignature(use.parent)?.declaration?.typeParameters
      ? checker.getContextualType(use)
      : undefined,
  );
  return types.every((type) => type !== undefined) ? [...new Set(types)] : [];
}

/** Without those that every value of an earlier one has. */
function withoutImplied({ checker }: Project, types: readonly ts.Type[]): ts.Type[] {
  return types.filter(
    (type, index) => !types.slice(0, index).some((other) => checker.isTypeAssignableTo(other, type)),
  );
}

function writtenTypeOf(project: Project, declaration: ts.Node | undefined): ts.TypeNode | undefined {
  const isTyped = declaration && !ts.isFunctionLike(declaration) && project.isEditable(declaration);
  const { type, initializer } = (isTyped ? declaration : {}) as Partial<ts.VariableDeclaration>;
  const isCast = initializer && ts.isAsExpression(initializer) && !ts.isConstTypeReference(initializer.type);
  return type ?? (isCast ? initializer.type : undefined);
}

/** The compiler forgets the name of a union that `keyof` or an index has made. The file may know it. */
function aliasAt(project: Project, type: ts.UnionType, at: InsertionPoint): ts.Symbol | undefined {
  const file = modelFileOf(at);
  const names = [
    ...bindingsOf(file).map(({ local }) => local),
    ...file.statements.filter(ts.isTypeAliasDeclaration).map(({ name }) => name),
  ];
  const isSame = (other: ts.Type): boolean =>
    other.isUnion() &&
    other.types.length === type.types.length &&
    other.types.every((part) => type.types.includes(part));
  return names
    .flatMap((name) => symbolOfImport(project, name) ?? [])
    .find(
      (symbol) =>
        symbol.flags & ts.SymbolFlags.TypeAlias && isSame(project.checker.getDeclaredTypeOfSymbol(symbol)),
    );
}
