// The types in the signatures of the interface and of each case.
import { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { mayTryBetterForm } from "../../codegen/edits/preference";
import { copyCode } from "../../codegen/printing/copy-code";
import { printType } from "../../codegen/printing/print-type";
import { returnedTypeOf } from "../../semantics/type-flow";
import { isInJavaScript, isWritten } from "../../syntax/nodes";
import { ExtractedFunction } from "../extract-function/extracted-function";
import type { Variable } from "../extract-function/extraction";
import type { TypeSpeller } from "../extract-function/result";
import { hasWord, outputTypeOf } from "../extract-function/types";
import { type Rewrites } from "../specialise/rewrites";
import { type CaseBody, type Operation } from "./case-body";

export interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly argument: string;
  readonly uses: readonly ts.Node[];
  readonly variable?: Variable;
  /** Whether it stands for one field of the object. */
  readonly isField?: boolean;
}

/** Spells types as the function does, and `this` as the class. */
export function spellerOf(
  draft: Draft,
  operation: Operation,
  extracted: ExtractedFunction,
  at: InsertionPoint,
  selfType: () => string,
): TypeSpeller {
  const { checker } = draft.project;
  const { type: declared } = operation.subject.owner;
  const written = declared ? [declared, ...((declared as ts.TypeReferenceNode).typeArguments ?? [])] : [];
  return (types, name, variable) => {
    const spelling = variable
      ? undefined
      : written.find((node) => checker.getTypeFromTypeNode(node) === types[0]);
    const isCopied = spelling && !ts.isTypePredicateNode(spelling) && !hasWord(spelling.getText(), "typeof");
    const code = isCopied ? copyCode(draft, spelling, at) : extracted.speller(at)(types, name, variable);
    return code.replace(/(["'`]).*?\1|\bthis\b(?![.:])/g, (word) => (word === "this" ? selfType() : word));
  };
}

/** A parameter of the narrow type spares the key's reads their casts, which this takes out of `rewrites`. */
export function narrowedKey(
  draft: Draft,
  operation: Operation,
  at: InsertionPoint,
  { uses }: Parameter,
  { alive }: CaseBody,
  rewrites: Rewrites,
): string | undefined {
  const { checker } = draft.project;
  const reads = uses.filter((use) => alive.has(use));
  const [type, another] = new Set(reads.map((read) => checker.getTypeAtLocation(read)));
  const isKey = reads.every(
    (read) => ts.isIdentifier(read) && operation.subject.isReadBy(read) && !isWritten(read),
  );
  if (!type || another || !isKey || !reads.some((read) => rewrites.get(read)?.kind === "cast"))
    return undefined;
  for (const read of reads) rewrites.delete(read);
  return printType(draft, type, at);
}

/** In `{ type, payload }`, the value of one tells the type of the other. */
export function dependentType(
  draft: Draft,
  operation: Operation,
  at: InsertionPoint,
  { uses, variable }: Parameter,
  { alive }: CaseBody,
): string | undefined {
  const { checker } = draft.project;
  const { root } = operation.subject;
  if (!ts.isBindingElement(root) || variable?.declarations[0]?.parent !== root.parent || isInJavaScript(root))
    return undefined;
  const types = uses.filter((use) => alive.has(use)).map((use) => checker.getTypeAtLocation(use));
  const widest = types.find((type) => types.every((other) => checker.isTypeAssignableTo(other, type)));
  return widest && printType(draft, widest, at);
}

/** For a value that no branch took, and for which the compiler did not ask for a `return`. */
export function missingReturn(draft: Draft, operation: Operation, extracted: ExtractedFunction): string {
  const { project } = draft;
  const { checker, config } = project;
  const { subject, region } = operation;
  if (region.extraction.isGenerator || isInJavaScript(subject.owner)) return "";
  const output = extracted.result.soleOutput;
  const [declaration, declared] = [output?.declarations[0], output?.types[0]];
  const type =
    declaration && declared
      ? outputTypeOf(project, region.fragment, declaration, declared)
      : returnedTypeOf(project, subject.owner);
  if (type.flags & ts.TypeFlags.Void && !config.options.noImplicitReturns) return "";
  return checker.isTypeAssignableTo(checker.getUndefinedType(), type)
    ? "return undefined;"
    : "return undefined as never;";
}

/** `string` for a `"a" | "b"` that the compiler inferred, so that a new case can give another, if that compiles. */
export function withoutLiterals(
  draft: Draft,
  { subject: { owner }, region }: Operation,
  type: string,
): string {
  const wide = [
    ["string", /^("[^"]*"|'[^']*')( \| ("[^"]*"|'[^']*'))+$/] as const,
    ["number", /^-?[\d.]+( \| -?[\d.]+)+$/] as const,
  ].find(([, literals]) => literals.test(type))?.[0];
  const isDeclared = owner.getText().includes(type);
  return wide && !isDeclared && mayTryBetterForm(draft, region.run[0] ?? owner) ? wide : type;
}
