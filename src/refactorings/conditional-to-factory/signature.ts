import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { namesDeclaredIn } from "../../engine/patterns/choices/fingerprint";
import type { Project } from "../../engine/project/project";
import { declarationAt, subjectName } from "../../engine/semantics/symbols";
import { freeName, isDeclarationName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { isInJavaScript, isWritten, refuse } from "../../engine/syntax/nodes";
import { inputTypeOf, typeCode, variableTypeOf } from "../../engine/transforms/extract-function/types";
import type { Occurrences } from "./copies";
import { freeNamesOf, type Input, type Occurrence } from "./inputs";
import { placeOfChoice } from "./movable";

export interface Parameter {
  readonly name: string;
  readonly type: ts.Type;
  /** Empty in JavaScript. */
  readonly code: string;
}

export function typeOfInput(project: Project, { choice }: Occurrence, uses: Input): ts.Type {
  const { checker } = project;
  const declaration = declarationAt(project, uses[0]);
  if (declaration && uses.some(isWritten)) return variableTypeOf(project, declaration);
  const type = inputTypeOf(project, placeOfChoice(project, choice), uses);
  // Earlier tests leave a union of all that they tried, which says no more than the declaration.
  const declared = declaration && type.isUnion() && checker.getTypeAtLocation(declaration);
  return declared && type.types.includes(declared) && checker.isTypeAssignableTo(type, declared)
    ? declared
    : type;
}

/** Named after the first occurrence's values, and typed widely enough for as many of the others as one type can be. */
export function parametersOf(draft: Draft, occurrences: Occurrences, at: InsertionPoint): Parameter[] {
  const { project } = draft;
  const [first] = occurrences;
  const variables = first.inputs.flatMap(([use]) => (ts.isIdentifier(use) ? use : []));
  const taken = new Set([
    ...[...freeNamesOf(first), ...variables].map(({ text }) => text),
    ...namesDeclaredIn(first.choice.moved),
  ]);
  const fits = (from: ts.Type, to: ts.Type): boolean => project.checker.isTypeAssignableTo(from, to);
  return first.inputs.map((input, index) => {
    const [use] = input;
    const name = ts.isIdentifier(use)
      ? use.text
      : freeName(preferredNamesFor(use), (text) => !isDeclarationName(text) || taken.has(text));
    taken.add(name);
    const { uses, type } = occurrences
      .filter((occurrence) => occurrence === first || !isInJavaScript(occurrence.choice.nodes[0]))
      .map((occurrence) => ({
        uses: occurrence.inputs[index] ?? input,
        type: typeOfInput(project, occurrence, occurrence.inputs[index] ?? input),
      }))
      .reduce((widest, other) =>
        !fits(other.type, widest.type) && fits(widest.type, other.type) ? other : widest,
      );
    return {
      name,
      type,
      code: isInJavaScript(use) ? "" : typeCode(draft, type, at, declarationAt(project, uses[0]), uses),
    };
  });
}

/** Refuses a copy whose values the parameters do not take. */
export function requireFittingArguments(
  project: Project,
  occurrence: Occurrence,
  parameters: readonly Parameter[],
): void {
  const { checker } = project;
  for (const [index, uses] of occurrence.inputs.entries()) {
    const [use] = uses;
    const { type, code } = parameters[index] ?? {};
    const actual = typeOfInput(project, occurrence, uses);
    if (type && code && !isInJavaScript(use) && !checker.isTypeAssignableTo(actual, type))
      refuse(
        use,
        `Here \`${use.getText()}\` is \`${checker.typeToString(actual)}\`, and the factory takes \`${code}\`.`,
      );
  }
}

function preferredNamesFor(use: ts.Expression): string[] {
  if (ts.isAwaitExpression(use))
    return [`awaited${upperFirst(/^[\w$.]*?([\w$]+)(\(|$)/.exec(use.expression.getText())?.[1] ?? "value")}`];
  if (!ts.isPropertyAccessExpression(use)) {
    const owner = ts.findAncestor(use, ts.isClassLike);
    return [...(owner ? [lowerFirst(subjectName(owner))] : []), "owner"];
  }
  const property = use.name.text.replace(/^[#_]+(?=\p{L})/u, "");
  const holder = use.expression.getText().replace(/.*[.#]/s, "");
  return [property, (holder === "this" ? "current" : holder) + upperFirst(property)];
}
