// What the table holds: the values themselves, or functions that work them out.
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import { declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Destination, InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { blockOf, styled } from "../../engine/codegen/edits/statements";
import { constantCode } from "../../engine/codegen/printing/constants";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { requiredTypeParametersOf } from "../../engine/codegen/printing/print-type";
import { attempt } from "../../engine/errors";
import { nounOf } from "../../engine/patterns/branching/branchings";
import { constantAt } from "../../engine/patterns/branching/constants";
import { isThrown, type ValueChoice } from "../../engine/patterns/value-choices";
import type { Project } from "../../engine/project/project";
import { isKnownBuiltIn } from "../../engine/semantics/built-ins";
import { capturesOf, type Local } from "../../engine/semantics/captures";
import { assignmentsTo, isPrimitive } from "../../engine/semantics/constants";
import { effectsOf, isMovableInTime, mayWrite } from "../../engine/semantics/effects";
import { observersOf } from "../../engine/semantics/observers";
import { freeName, isDeclarationName, lowerFirst } from "../../engine/syntax/names";
import {
  descendants,
  enclosingFunction,
  isFunctionNode,
  isInJavaScript,
  isThis,
  isWithin,
  nameText,
  refuse,
  skipParentheses,
  unwrap,
} from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { caseWordFor } from "../../engine/transforms/branching/names";
import { fragmentOf } from "../../engine/transforms/extract-function/fragment";
import {
  hasWord,
  inputTypeOf,
  typeCode,
  typeParametersNeeded,
} from "../../engine/transforms/extract-function/types";
import type { Entry } from "./keys";
import { narrowedReadsIn } from "./narrowing";
import { readsImportInCycle } from "./placement";

export interface Parameter {
  readonly name: string;
  readonly argument: string;
  readonly uses: readonly ts.Expression[];
  readonly declaration?: ts.Declaration;
}

export interface Values {
  /** Whether each is a function, to be called at the lookup. */
  readonly isLazy: boolean;
  /** Whether every value is awaited, which the lookup then does for them. */
  readonly isAwaited: boolean;
  readonly parameters: readonly Parameter[];
  /** The reads of the key that give way to each entry's own key. */
  readonly keyReads: readonly ts.Expression[];
  /** The code of all entries. */
  readonly all: readonly ts.Expression[];
}

/** Whether the values cannot stand in a table as they are. */
export function needsFunctions(project: Project, choice: ValueChoice): boolean {
  return attempt(() => valuesOf(project, choice, choice.rows))?.isLazy ?? true;
}

export function valuesOf(
  project: Project,
  choice: ValueChoice,
  entries: readonly Pick<Entry, "values">[],
): Values {
  const { key } = choice;
  const written = [...new Set(entries.flatMap(({ values }) => values))];
  const isAwaited = written.every((value) => ts.isAwaitExpression(skipParentheses(value)));
  const all = written.map((value) => operandOf(value, isAwaited));
  const narrowed = isInJavaScript(key) ? [] : narrowedReadsIn(project, choice, all);
  const isKey = (node: ts.Node): boolean => node.getText() === unwrap(key).getText();
  const keyReads = [...all.filter(isKey), ...narrowed].filter(isKey);
  const specific = narrowed.find((read) => !isKey(read) && !isWithin(keyReads, read));
  if (specific) {
    refuse(
      specific,
      `Each value needs \`${specific.getText()}\` as its own case narrows it, and one table has one type. strategy can keep that.`,
    );
  }

  const { inputs, thisUses, functionBound, awaits, yields } = capturesOf(project, all);
  const [bound] = [...functionBound, ...yields, ...awaits];
  if (bound) {
    const word = bound.getFirstToken()?.getText() ?? bound.getText();
    refuse(bound, `This value uses \`${word}\`, which a function in a table cannot do in its place.`);
  }
  const isLeft = (use: ts.Node): use is ts.Expression => ts.isExpression(use) && !isWithin(keyReads, use);
  const locals = inputs.filter(({ uses }) => uses.some(isLeft));
  for (const local of locals) requirePassable(project, choice, all, local);
  const parameters: Parameter[] = locals
    .toSorted((a, b) => a.declaration.pos - b.declaration.pos)
    .map(({ name, uses, declaration }) => ({ name, argument: name, uses: uses.filter(isLeft), declaration }));
  const selves = thisUses.filter(isThis).filter(isLeft);
  if (selves.length > 0) parameters.unshift({ name: selfName(key, all), argument: "this", uses: selves });

  const changing = all.find(
    (value) => parameters.length > 0 || isThrown(value) || !isFixed(project, value, keyReads),
  );
  if (changing && choice.uses.length > 1)
    refuse(changing, "The branches set several values, and not all are constants. strategy can move those.");
  return { isLazy: !!changing, isAwaited, parameters, keyReads, all };
}

/** An entry's value, or its function. */
export function entryCode(
  draft: Draft,
  { isLazy, isAwaited, parameters, keyReads }: Values,
  { label, constant }: Entry,
  written: ts.Expression,
  at: InsertionPoint,
): string {
  const value = operandOf(written, isAwaited);
  const isHere = (use: ts.Node): boolean => isWithin([value], use);
  const ownKey = (): string =>
    label ? copyCode(draft, label, at) : constantCode(draft, constant ?? { value: undefined }, at);
  const edits: TextEdit[] = [
    ...[...new Set(keyReads)].filter(isHere).map((read) => substitution(read, ownKey())),
    ...parameters.flatMap(({ name, argument, uses }) =>
      name === argument ? [] : uses.filter(isHere).map((use) => substitution(use, name)),
    ),
  ];
  const code = copyCode(draft, value, at, edits);
  const needsParentheses = ts.isBinaryExpression(value) && value.operatorToken.getText() === ",";
  if (!isLazy) return needsParentheses ? `(${code})` : code;
  const names = parameters
    .slice(0, parameters.findLastIndex(({ uses }) => uses.some(isHere)) + 1)
    .map(({ name, uses }) => (uses.some(isHere) ? name : name.replace(/^_?/, "_")));
  if (isThrown(value))
    return `(${names.join(", ")}) => ${blockOf(draft, styled(draft, `throw ${code};`, at), at)}`;
  return `(${names.join(", ")}) => ${needsParentheses || code.startsWith("{") ? `(${code})` : code}`;
}

/** How many characters of a value may as well be repeated for each of its keys. */
const longestRepeat = 40;

/** The longer functions that several keys have in common, each with a name. */
export function sharedFunctionsOf(
  draft: Draft,
  values: Values,
  entries: readonly Entry[],
  key: ts.Expression,
  at: Destination,
): { name: string; value: ts.Expression; code: string }[] {
  return entries.flatMap((entry) => {
    const [value] = entry.values;
    const sharing = entries.filter((other) => other.values[0] === value);
    const isRepeated = values.isLazy && sharing.length > 1 && sharing[0] === entry;
    if (!value || !isRepeated || value.getWidth() <= longestRepeat) return [];
    const words = sharing.flatMap(({ constant }) =>
      constant ? caseWordFor(constant, nounOf(key.getText())) : [],
    );
    const name = `handle${words.slice(0, words.length > 2 ? 1 : 2).join("Or")}`;
    const isTaken =
      isNameTaken(draft.project, name, key) || draft.declared.some((other) => other.name === name);
    if (words.length === 0 || isTaken || values.keyReads.some((read) => isWithin([value], read))) return [];
    return { name: declare(draft, at, name).name, value, code: entryCode(draft, values, entry, value, at) };
  });
}

/** The type of the functions that give `result`. */
export function functionType(
  draft: Draft,
  { code }: ValueChoice,
  { parameters }: Values,
  result: string,
  at: InsertionPoint,
): string {
  const { project } = draft;
  const fragment = fragmentOf(project, code);
  const declared = parameters.flatMap(({ name, declaration, uses: [first, ...others] }) =>
    first
      ? `${name}: ${typeCode(draft, inputTypeOf(project, fragment, [first, ...others]), at, declaration)}`
      : [],
  );
  const signature = `(${declared.join(", ")}) => ${result}`;
  return requiredTypeParametersOf(draft, typeParametersNeeded(signature, code[0]), at) + signature;
}

function operandOf(value: ts.Expression, isAwaited: boolean): ts.Expression {
  const inner = skipParentheses(value);
  return isAwaited && ts.isAwaitExpression(inner) ? inner.expression : inner;
}

/** Whether one value, worked out when the module loads, serves every lookup. */
export function isFixed(project: Project, value: ts.Expression, keyReads: readonly ts.Node[]): boolean {
  const node = unwrap(value);
  if (isFunctionNode(node))
    return !observersOf(project, [node]).some(({ kind }) => kind === "identity" || kind === "mutation");
  const isNamed = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  const isKnown =
    !!constantAt(project, node) ||
    isMovableInTime(effectsOf(project, [node], (part) => keyReads.includes(part)));
  return (
    isKnown &&
    (isNamed || isPrimitive(project, node)) &&
    descendants(node, ts.isCallOrNewExpression).every(({ expression }) =>
      isKnownBuiltIn(project, expression),
    ) &&
    !readsImportInCycle(project, node)
  );
}

/** Refuses a local for which a copy, made at the lookup, would not do. */
function requirePassable(
  project: Project,
  { key }: ValueChoice,
  values: readonly ts.Expression[],
  { name, declaration, uses, isWritten }: Local,
): void {
  const owner = enclosingFunction(key);
  const writes = assignmentsTo(project, declaration);
  const mayChange =
    (writes.length > 0 && uses.some((use) => enclosingFunction(use) !== owner)) ||
    (writes.some((write) => enclosingFunction(write) !== owner) && mayWrite(effectsOf(project, values)));
  const isLate = ts.isVariableDeclaration(declaration) && declaration.end > key.pos;
  if (isWritten || mayChange || isLate) {
    refuse(
      uses[0] ?? key,
      `\`${name}\` is set while or after this value is worked out, and a function in a table would get only a copy.`,
    );
  }
}

function selfName(key: ts.Node, values: readonly ts.Node[]): string {
  const host = ts.findAncestor(key, ts.isClassLike);
  const lastWord = /\p{Lu}[\p{Ll}\d]+$/u.exec((host && nameText(host)) ?? "")?.[0];
  const text = values.map((value) => value.getText().replace(/\.[\w$]+/g, "")).join();

  return freeName([lowerFirst(lastWord ?? "owner"), "owner", "self"].filter(isDeclarationName), (name) =>
    hasWord(text, name),
  );
}
