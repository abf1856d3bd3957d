import { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { copyCode } from "../../codegen/printing/copy-code";
import { printType, returnTypeOf } from "../../codegen/printing/print-type";
import type { Project } from "../../project/project";
import type { Local } from "../../semantics/captures";
import { enclosingFunction, hasModifier, isInJavaScript, isWritten } from "../../syntax/nodes";
import type { Operation } from "./family";
import { returnsValue } from "./variant";

/** What kind of function the moved code is, and what it gives back. */
export interface Outcome {
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  /** Whether it is the function's whole body. */
  readonly isWhole: boolean;
  /** Absent if it gives nothing back. */
  readonly valueType?: ts.Type;
}

export function outcomeOf(project: Project, { subject: { owner }, region }: Operation): Outcome {
  const { checker } = project;
  const { run, code, captures, result } = region;
  const { body } = owner;
  const isWhole =
    run[0] === body ||
    (!!body && ts.isBlock(body) && body.statements.every((statement) => code.includes(statement)));
  const isGenerator = captures.yields.length > 0;
  const values = run[0] === body ? run : captures.returns.flatMap(({ expression }) => expression ?? []);
  const mayBePromise = (value: ts.Node): boolean => {
    const type = checker.getTypeAtLocation(value);
    return checker.getAwaitedType(type) !== type || (type.flags & ts.TypeFlags.Any) !== 0;
  };
  const isAsync =
    hasModifier(owner, ts.SyntaxKind.AsyncKeyword) &&
    (captures.awaits.length > 0 ||
      isGenerator ||
      values.some(mayBePromise) ||
      (isWhole && !owner.asteriskToken));
  const returned = checker.getSignatureFromDeclaration(owner)?.getReturnType();
  const awaited =
    returned && hasModifier(owner, ts.SyntaxKind.AsyncKeyword) ? checker.getAwaitedType(returned) : returned;
  const valueType = result ? resultTypeOf(project, result) : returnsValue(region) ? awaited : undefined;
  return {
    isAsync,
    isGenerator: isGenerator || (!!owner.asteriskToken && returnsValue(region)),
    isWhole,
    valueType,
  };
}

export function returnTypeCode(
  draft: Draft,
  operation: Operation,
  outcome: Outcome,
  at: InsertionPoint,
  selfType: () => string,
): string {
  const { owner } = operation.subject;
  const { result } = operation.region;
  const { isAsync, isGenerator, valueType } = outcome;
  if (isInJavaScript(owner)) return "";
  if (result && valueType) return typeCode(draft, result.declaration, valueType, at);
  if (!isGenerator && !valueType) return isAsync ? "Promise<void>" : "void";
  if (owner.type && ts.isTypePredicateNode(owner.type))
    return owner.type.assertsModifier ? "void" : "boolean";
  const code = returnTypeOf(draft, owner, at).replace(/(["'`]).*?\1|\bthis\b(?![.:])/g, (word) =>
    word === "this" ? selfType() : word,
  );
  const isUnwrapped = !isAsync && hasModifier(owner, ts.SyntaxKind.AsyncKeyword);
  return isUnwrapped && valueType
    ? (/^Promise<(.*)>$/s.exec(code)?.[1] ?? printType(draft, valueType, at))
    : code;
}

/** A type as the declaration spells it, if that is the same. */
export function typeCode(draft: Draft, declaration: ts.Node, type: ts.Type, at: InsertionPoint): string {
  if (isInJavaScript(declaration)) return "";
  const { checker } = draft.project;
  const written = ts.isFunctionLike(declaration) ? undefined : (declaration as ts.VariableDeclaration).type;
  const isSame =
    written && checker.getTypeFromTypeNode(written) === type && !/\b(typeof|this)\b/.test(written.getText());
  if (isSame) return copyCode(draft, written, at);
  const isPlainNumber = (part: ts.Type): boolean => part.flags === ts.TypeFlags.NumberLiteral;
  const { initializer } = declaration as ts.VariableDeclaration;
  const isInferredNumber =
    !written &&
    initializer &&
    ts.isConditionalExpression(initializer) &&
    type.isUnion() &&
    !type.aliasSymbol &&
    type.types.every(isPlainNumber);
  return isInferredNumber ? "number" : printType(draft, type, at);
}

/** As the code below the branches sees it. */
function resultTypeOf({ checker }: Project, { declaration, uses }: Local): ts.Type {
  const declared = checker.getTypeAtLocation(declaration);
  const [first] = uses;
  const isPlainRead =
    first && !isWritten(first) && enclosingFunction(first) === enclosingFunction(declaration);
  if (!isPlainRead) return declared;
  const type = checker.getTypeAtLocation(first);
  const isEvolving = (declared.flags & ts.TypeFlags.Any) !== 0;
  const losesAbsence = declared.getNonNullableType() !== declared && type.getNonNullableType() === type;
  return isEvolving ? type : losesAbsence ? declared.getNonNullableType() : declared;
}
