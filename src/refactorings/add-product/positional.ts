// A switch that hands each product the arguments behind the key, in their order.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { isSameDefault } from "../../engine/patterns/factories/forwarder";
import type { Entry } from "../../engine/patterns/factories/entries";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { constructSignaturesOf, parameterOf } from "../../engine/semantics/signatures";
import { subjectName } from "../../engine/semantics/symbols";
import { indentOf } from "../../engine/syntax/code";
import { type FunctionNode, isFunctionNode, isInJavaScript, isThis } from "../../engine/syntax/nodes";
import {
  constructionFrom,
  type ProductCall,
  productCallOf,
} from "../../engine/transforms/products/keyed/product-call";
import { type KeyedSignatures, keyedSignatures } from "../../engine/transforms/products/keyed/signatures";
import { fieldsFor } from "./arguments";
import { type Key, keyLike } from "./keys";
import { listingsOf } from "./listings";

type Binding = ts.ParameterDeclaration | ts.BindingElement;

export interface PositionalSwitch {
  readonly code: FunctionNode;
  readonly key: Binding;
}

/** The factory as such a switch, if its arguments go to the products and nowhere else. */
export function asPositionalSwitch(
  project: Project,
  { holder, entries }: KeyedFactory,
): PositionalSwitch | undefined {
  if (!isFunctionNode(holder) || !(ts.isMethodDeclaration(holder) || ts.isFunctionDeclaration(holder)))
    return undefined;
  // It may need overloads, which an object cannot have.
  if (ts.isObjectLiteralExpression(holder.parent)) return undefined;
  const pattern = holder.parameters[0]?.name;
  const [key, ...bindings]: readonly Binding[] =
    pattern && ts.isArrayBindingPattern(pattern)
      ? pattern.elements.filter(ts.isBindingElement)
      : holder.parameters;
  if (!key || key.name.getText() !== entries[0].subject?.getText()) return undefined;
  if (bindings.some(({ dotDotDotToken, name }) => dotDotDotToken ?? !ts.isIdentifier(name))) return undefined;
  const forwards = (entry: Entry): boolean => {
    const [signature, overload] = constructSignaturesOf(project, entry.product);
    const all = argumentsOf(entry);
    const parameters = signature?.parameters.map(parameterOf) ?? [];
    const isBinding = (value: ts.Expression, index: number): boolean => {
      const { name, initializer } = bindings[index] ?? {};
      const hasOwnDefault =
        initializer && !isSameDefault(project, initializer, parameters[all.indexOf(value)]);
      return value.getText() === name?.getText() && !hasOwnDefault;
    };
    return (
      !overload && all.length === parameters.length && all.filter((value) => !isField(value)).every(isBinding)
    );
  };
  const passed: readonly ts.Node[] = entries.flatMap(argumentsOf);
  const isOnlyPassed = (binding: Binding): boolean =>
    referencesTo(project, binding).every((use) => use === binding.name || passed.includes(use));
  return entries.every(forwards) && bindings.every(isOnlyPassed) ? { code: holder, key } : undefined;
}

/**
 * Gives the new key an overload, and widens the implementation to take its arguments. Returns the expression that makes
 * the product, or nothing if the overloads are not those that the products call for.
 */
export function widenSwitch(
  draft: Draft,
  factory: KeyedFactory,
  { code, key: keyBinding }: PositionalSwitch,
  key: Key,
  node: ClassNode,
): string | undefined {
  const { project } = draft;
  const { entries, types } = factory;
  const { named, overloads: declared } = listingsOf(project, factory);
  const prefix = named && !ts.isEnumDeclaration(named) ? "typeof " : "";
  const takenNames = [...factory.known, node].map(subjectName);
  const callOf = (product: ClassNode, keyText: string, supplied: ReadonlyMap<number, string>): ProductCall =>
    productCallOf(draft, product, types[0] ?? product, code, {
      keyType: prefix + keyText,
      supplied,
      takenNames,
    });
  const calls = entries.map((entry) =>
    callOf(
      entry.product,
      entry.key.getText(),
      new Map(
        argumentsOf(entry).flatMap((value, position) =>
          isField(value) ? [[position, value.getText()]] : [],
        ),
      ),
    ),
  );
  const keyText = keyLike(draft, key, entries[0].key);
  const added = callOf(node, keyText, fieldsFor(project, factory, node));
  const keyParameter = {
    name: keyBinding.name.getText(),
    type:
      (ts.isParameter(keyBinding) && keyBinding.type?.getText()) ||
      [...entries.map((entry) => entry.key.getText()), keyText].map((text) => prefix + text).join(" | "),
  };
  const existing = calls.flatMap(({ overloads }) => overloads);
  const before = keyedSignatures(existing, keyParameter, takenNames);
  const after = keyedSignatures(
    [...existing, ...added.overloads],
    keyParameter,
    takenNames,
    added.countsArguments,
  );
  const isUntyped = isInJavaScript(code);
  if (!isUntyped && before.overloads.length !== declared.length) return undefined;

  if (!isUntyped) addOverloads(draft, code, declared, before, after);
  const parameters = isUntyped
    ? [keyParameter.name, ...(after.passed ?? ["...args"])].join(", ")
    : after.parameters;
  const file = code.getSourceFile();
  const end = code.type?.end ?? file.text.indexOf(")", code.parameters.end) + 1;
  const resultType =
    after.resultType === before.resultType && code.type ? code.type.getText() : after.resultType;
  const head = isUntyped ? `(${parameters})` : `${after.typeParameters}(${parameters}): ${resultType}`;
  draft.replace({ file, start: code.name?.end ?? code.pos, end }, head);
  const constructions = [...calls, added].map((call) =>
    constructionFrom(call, after.passed, after.typeParameters !== "", isUntyped),
  );
  for (const [index, { construction }] of entries.entries()) {
    const isFirstKey = entries.findIndex((entry) => entry.construction === construction) === index;
    if (isFirstKey && argumentsOf(entries[index] as Entry).length > 0)
      draft.replace(construction, constructions[index] ?? "");
  }
  return constructions.at(-1);
}

/** Overloads that are there keep their comments, and one that takes the same gains the key. */
function addOverloads(
  draft: Draft,
  code: FunctionNode,
  declared: readonly ts.SignatureDeclaration[],
  before: KeyedSignatures,
  after: KeyedSignatures,
): void {
  const file = code.getSourceFile();
  for (const [index, { name, type }] of declared.entries()) {
    const widened = after.overloads[index];
    if (name && type && widened && widened !== before.overloads[index])
      draft.replace({ file, start: name.end, end: type.end }, widened);
  }
  const head = file.text.slice(code.getStart(), code.name?.end);
  const end = draft.styleAt(code).semicolons ? ";" : "";
  const lines = after.overloads.slice(declared.length).map((overload) => `${head}${overload}${end}\n`);
  if (lines.length > 0)
    draft.splice(file, code.getStart(), code.getStart(), lines.join(indentOf(code)) + indentOf(code));
}

function argumentsOf({ construction }: Entry): readonly ts.Expression[] {
  return (ts.isCallOrNewExpression(construction) && construction.arguments) || [];
}

function isField(value: ts.Expression): boolean {
  return ts.isPropertyAccessExpression(value) && isThis(value.expression);
}
