import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { addDeclarations, declare, isNameTaken } from "../../codegen/edits/declarations";
import { destinationAt } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import type { NestedEdits } from "../../codegen/edits/nested-edits";
import { styled } from "../../codegen/edits/statements";
import { isListBroken, parameterList } from "../../codegen/signatures/parameter-list";
import { declaredName } from "../../semantics/symbols";
import { codeOf, indentAll } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { freeName, isDeclarationName, upperFirst } from "../../syntax/names";
import { descendants, isInJavaScript, isParameterProperty, pathOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { withoutUndefined } from "../../syntax/type-text";
import type { Division } from "./division";
import { type Constructor, definesFields } from "./fields";
import { typeOfInput } from "./input-types";
import type { InputValues } from "./input-values";
import { type ConstructorInput, type FieldInput, isPlainField, plainName, usesOfLocal } from "./inputs";
import { commentsOn, hasBlankLineAbove } from "./specialised-body";

/** A parameter of the new constructor. It serves several inputs if they always get the same variable. */
interface Parameter {
  readonly name: string;
  readonly inputs: ConstructorInput[];
}

/** The constructor that is left: it stores what the factories hand it. */
export class StoringConstructor {
  readonly parameters: Parameter[] = [];
  /** The values that come last, as the properties of one object. Mostly none. */
  readonly properties: Parameter[] = [];
  private readonly owner: Constructor;
  private objectName = "";

  constructor(
    private readonly draft: Draft,
    private readonly division: Division,
    private readonly inputs: readonly ConstructorInput[],
    private readonly unread: readonly FieldInput[],
    private readonly values: readonly InputValues[],
  ) {
    this.owner = division.owner;
    this.assignParameters(values);
  }

  /** The variables of a constructor's template. */
  parts(nested: NestedEdits): { parameters: string; body: string } {
    const { owner } = this;
    const { superStep, keptSteps, tail } = this.division;
    const forBase = this.inputs.flatMap((input): TextEdit[] =>
      input.kind === "super" ? [substitution(input.argument, this.nameOf(input))] : [],
    );
    const renames = this.inputs.flatMap((input) =>
      input.kind === "carried" && this.nameOf(input) !== input.name
        ? usesOfLocal(this.draft.project, input.declaration).map((use) =>
            substitution(use, this.nameOf(input)),
          )
        : [],
    );
    const kept = [...(superStep ? [superStep] : []), ...keptSteps, ...tail].map((step) => {
      const span = spanWithComments(step);
      const blankLine = tail.includes(step) && hasBlankLineAbove(step) ? "\n" : "";
      return {
        position: step.pos,
        code:
          blankLine +
          codeOf(
            span,
            [...forBase, ...renames, ...nested.within(span)].filter(
              ({ start, end }) => span.start <= start && end <= span.end,
            ),
          ),
      };
    });
    const stores = [...this.parameters, ...this.properties]
      .flatMap(({ inputs }) => inputs)
      .filter(isPlainField)
      .map((input) => ({
        position: input.position,
        code: [...this.commentsFor(input), this.storeOf(input)].join("\n"),
      }));
    const declared = this.parameters.map((parameter, index) => this.declare(parameter, index));
    if (this.objectName) declared.push(this.declareObject());
    const isBroken = owner.parameters.some(isParameterProperty) && isListBroken(owner) && declared.length > 1;
    return {
      parameters: parameterList(this.draft, declared, owner, isBroken),
      body: [...stores, ...kept]
        .sort((a, b) => a.position - b.position)
        .map(({ code }) => code)
        .join("\n")
        .trim(),
    };
  }

  private assignParameters(values: readonly InputValues[]): void {
    const { superStep, keptSteps, tail } = this.division;
    const staying = [...(superStep ? [superStep] : []), ...keptSteps, ...tail].flatMap((step) =>
      descendants(step, ts.isIdentifier),
    );
    const computed = this.inputs.flatMap((input) =>
      input.kind === "super" ? descendants(input.argument, ts.isIdentifier) : [],
    );
    const taken = new Set(
      staying
        .filter((name) => !computed.includes(name) && (isScopeLookup(name) || isBinding(name)))
        .map(({ text }) => text),
    );
    const hasFixedName = (input: ConstructorInput): boolean =>
      input.kind === "carried" ||
      (input.kind === "field" && !!input.declaration && ts.isParameter(input.declaration));
    const groups: ConstructorInput[][] = [];
    const unread: ConstructorInput[] = this.unread.filter(({ name }) => name.startsWith("#"));
    for (const input of this.inputs.filter((other) => !unread.includes(other))) {
      const isSame = (other: ConstructorInput): boolean =>
        values.every(({ sources }) => sources.has(input) && sources.get(input) === sources.get(other)) &&
        !(hasFixedName(input) && hasFixedName(other) && input.name !== other.name);
      const group = groups.find(
        (others) =>
          others.every(isSame) && (input.kind !== "field" || others.every(({ kind }) => kind !== "field")),
      );
      if (group) group.push(input);
      else groups.push([input]);
    }
    this.keepParameterOrder(groups);
    const fixed = groups.flatMap((inputs) => inputs.find(hasFixedName)?.name ?? []);
    for (const inputs of groups) {
      const preferredNames = inputs.toReversed().map(plainName);
      const isTaken = (preferred: string): boolean =>
        taken.has(preferred) || fixed.includes(preferred) || !isDeclarationName(preferred);
      const fixedName = inputs.find(hasFixedName)?.name;
      // A parameter that has come to differ from its own property needs a second name.
      const isFree = fixedName && !this.parameters.some((other) => other.name === fixedName);
      const role = inputs.every(({ kind }) => kind === "super") ? "base" : "resolved";
      const name = isFree
        ? fixedName
        : freeName([...preferredNames, role + upperFirst(preferredNames[0] ?? "")], isTaken);
      taken.add(name);
      const isProperty = inputs.every((input) => values[0]?.isProperty(input));
      (isProperty ? this.properties : this.parameters).push({ name, inputs });
    }
    if (this.properties.length > 0)
      this.objectName = freeName(["fields", "values"], (name) => taken.has(name) || fixed.includes(name));
  }

  /** Its type gets a name above the class, where it means the same out there. */
  private declareObject(): string {
    const { draft, owner, objectName } = this;
    const node = owner.parent;
    if (isInJavaScript(node)) return objectName;
    const members = this.properties
      .map((property) => `${property.name}: ${this.typeOf(property)};`)
      .join("\n");
    const name = `${declaredName(node)}Fields`;
    const isBound = !!node.typeParameters || !ts.isClassDeclaration(node) || /\bthis\b/.test(members);
    if (isBound || isNameTaken(draft.project, name, node)) return `${objectName}: {\n${members}\n}`;
    const destination = destinationAt(draft.project, pathOf(node), node, false);
    declare(draft, destination, name, "type");
    const code = `interface ${name} {\n${indentAll(members, draft.styleAt(node).indent)}\n}`;
    addDeclarations(draft, destination, styled(draft, code, node), "before");
    return `${objectName}: ${name}`;
  }

  /** What is handed on as it came keeps its order. Reading a variable earlier or later changes nothing. */
  private keepParameterOrder(groups: ConstructorInput[][]): void {
    const parameters: readonly (ts.Node | undefined)[] = this.owner.parameters;
    const positionOf = ([input]: ConstructorInput[]): number =>
      parameters.indexOf(input && this.values[0]?.sources.get(input));
    const given = groups.filter((inputs) => positionOf(inputs) >= 0);
    const isProperty = (inputs: ConstructorInput[]): boolean =>
      inputs.some(
        (input) => input.kind === "field" && !!input.declaration && ts.isParameter(input.declaration),
      );
    // The order of parameter properties is that of the keys.
    if (groups.some(isProperty)) return;
    const sorted = given.toSorted((a, b) => positionOf(a) - positionOf(b));
    for (const [index, inputs] of [...groups].entries())
      groups[index] = sorted[given.indexOf(inputs)] ?? inputs;
  }

  private declare(parameter: Parameter, index: number): string {
    const property = parameter.inputs.flatMap((input) =>
      input.kind === "field" && input.declaration && ts.isParameter(input.declaration)
        ? input.declaration
        : [],
    )[0];
    const written = property ? codeOf({ ...spanWithComments(property), end: property.name.getStart() }) : "";
    const isUnread = this.unread.some(({ declaration }) => declaration === property);
    const prefix = isUnread ? written.replace(/private(?=\s+(readonly\s+)?$)/, "protected") : written;
    const type = this.typeOf(parameter);
    if (!type) return parameter.name;
    return this.isOptional(index)
      ? `${prefix}${parameter.name}?: ${withoutUndefined(type)}`
      : `${prefix}${parameter.name}: ${type}`;
  }

  /** A variable's own type fits all that it was used for. */
  private typeOf({ inputs }: Parameter): string {
    const input = inputs.find(({ kind }) => kind === "carried") ?? inputs[0];
    return input ? typeOfInput(this.draft, input, this.owner) : "";
  }

  /** Whether the parameter at that position may be left out. */
  isOptional(index: number): boolean {
    return (
      !this.objectName &&
      this.parameters
        .slice(index)
        .every(({ inputs }) =>
          inputs.every(
            (input) => input.kind === "field" && (input.mayBeAbsent || input.declaration?.questionToken),
          ),
        )
    );
  }

  /** The comments of a store stay with it. */
  private commentsFor(input: FieldInput): string[] {
    const steps = this.values.flatMap((values) =>
      values.definitions.flatMap((definition) =>
        definition.input === input && values.isOnlyHandedOn(definition.step) ? definition.step : [],
      ),
    );
    return [...new Set(steps)].flatMap(commentsOn);
  }

  private storeOf(input: FieldInput): string {
    const { project } = this.draft;
    const name = this.nameOf(input);
    const store = `this.${input.name} = ${name};`;
    const { declaration } = input;
    const takesUndefined =
      declaration &&
      definesFields(project, this.owner.parent) &&
      (isInJavaScript(declaration) ||
        project.checker.isTypeAssignableTo(
          project.checker.getUndefinedType(),
          project.checker.getTypeAtLocation(declaration),
        ));
    const isExact =
      project.optionsOf(pathOf(this.owner)).exactOptionalPropertyTypes && declaration?.questionToken;
    return isExact || (input.mayBeAbsent && !takesUndefined) ? `if (${name} !== undefined) ${store}` : store;
  }

  private nameOf(input: ConstructorInput): string {
    const serves = ({ inputs }: Parameter): boolean => inputs.includes(input);
    const property = this.properties.find(serves);
    return property
      ? `${this.objectName}.${property.name}`
      : (this.parameters.find(serves)?.name ?? input.name);
  }
}
