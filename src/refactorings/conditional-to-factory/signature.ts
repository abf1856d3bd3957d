import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { namesDeclaredIn } from "../../engine/patterns/choices/fingerprint";
import { subjectName } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { freeName, isDeclarationName, lowerFirst } from "../../engine/syntax/names";
import { contains, descendants, isInJavaScript, refuse } from "../../engine/syntax/nodes";
import type { Occurrence } from "./copies";
import { inputType, inputTypeCode } from "./input-types";
import type { Input } from "./inputs";

export interface Parameter {
  readonly name: string;
  readonly type: ts.Type;
  /** Empty in JavaScript. */
  readonly typeCode: string;
}

/** Named after the first occurrence's values, and typed widely enough for as many of the others as one type can be. */
export function parametersOf(
  draft: Draft,
  occurrences: readonly [Occurrence, ...Occurrence[]],
  at: InsertionPoint,
): Parameter[] {
  const { project } = draft;
  const [{ choice, inputs }] = occurrences;
  const passed = inputs.flatMap(({ uses }) => uses);
  const others = choice.moved
    .flatMap((part) => descendants(part, ts.isIdentifier))
    .filter((name) => isScopeLookup(name) && !passed.some((use) => contains(use, name)));
  const taken = new Set([...others.map(({ text }) => text), ...namesDeclaredIn(choice.moved)]);
  const ownNames = inputs.flatMap(({ uses: [use] }) => (ts.isIdentifier(use) ? use.text : []));
  return inputs.map((input, index) => {
    const [use] = input.uses;
    const name = ts.isIdentifier(use)
      ? use.text
      : freeName(
          preferredNamesFor(use),
          (preferred) =>
            !isDeclarationName(preferred) || taken.has(preferred) || ownNames.includes(preferred),
        );
    taken.add(name);
    const typed = (occurrence: Occurrence): { input: Input; type: ts.Type } => {
      const counterpart = occurrence.inputs[index] ?? input;
      return { input: counterpart, type: inputType(project, occurrence.choice, counterpart) };
    };
    let widest = typed(occurrences[0]);
    for (const other of occurrences
      .filter((occurrence) => !isInJavaScript(occurrence.choice.nodes[0]))
      .map(typed)) {
      const fits = (from: ts.Type, to: ts.Type): boolean => project.checker.isTypeAssignableTo(from, to);
      if (!fits(other.type, widest.type) && fits(widest.type, other.type)) widest = other;
    }
    const typeCode = isInJavaScript(use) ? "" : inputTypeCode(draft, widest.input, widest.type, at);
    return { name, type: widest.type, typeCode };
  });
}

/** The arguments of an occurrence. Refuses one that the parameters do not take. */
export function argumentsOf(
  { project }: Draft,
  { choice, inputs }: Occurrence,
  parameters: readonly Parameter[],
  isGeneric: boolean,
): string[] {
  const { checker } = project;
  return inputs.map((input, index) => {
    const [use] = input.uses;
    const { type, typeCode } = parameters[index] ?? {};
    const actual = inputType(project, choice, input);
    if (type && typeCode && !isGeneric && !isInJavaScript(use) && !checker.isTypeAssignableTo(actual, type))
      refuse(
        use,
        `Here \`${use.getText()}\` is \`${checker.typeToString(actual)}\`, and the factory takes \`${typeCode}\`.`,
      );
    return use.getText().replace(/\s/g, "");
  });
}

/** The type parameters around the choice that the code names, and that are not in scope within `scope`. */
export function typeParametersFor(
  draft: Draft,
  start: ts.Node,
  code: string,
  scope: ts.Node | undefined,
  at: InsertionPoint,
): string {
  const around: ts.TypeParameterDeclaration[] = [];
  for (let above = start.parent; above && above !== scope; above = above.parent) {
    if (ts.isFunctionLike(above) || ts.isClassLike(above)) around.unshift(...(above.typeParameters ?? []));
  }
  const words = new Set(code.split(/[^\p{ID_Continue}$]+/u));
  for (const word of words) {
    const parameter = around.findLast(({ name }) => name.text === word);
    for (const next of parameter?.getText().split(/[^\p{ID_Continue}$]+/u) ?? []) words.add(next);
  }
  const used = around.filter(
    (typeParameter) =>
      words.has(typeParameter.name.text) &&
      typeParameter === around.findLast(({ name }) => name.text === typeParameter.name.text),
  );
  return typeParametersOf(draft, used, at).declared;
}

function preferredNamesFor(use: ts.Expression): string[] {
  if (!ts.isPropertyAccessExpression(use)) {
    const owner = ts.findAncestor(use, ts.isClassLike);
    return [...(owner ? [lowerFirst(subjectName(owner))] : []), "owner"];
  }
  const property = use.name.text.replace(/^[#_]+(?=\p{L})/u, "");
  const holder = use.expression.getText().replace(/.*[.#]/s, "");
  return [
    property,
    (holder === "this" ? "own" : holder) + property.charAt(0).toUpperCase() + property.slice(1),
  ];
}
