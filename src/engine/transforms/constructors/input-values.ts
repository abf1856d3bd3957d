// How one specialised body comes by the values that it hands to the constructor.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { commute, effectsOf, isDroppable, isMovableInTime } from "../../semantics/effects";
import { attachedComments, endWithComments } from "../../syntax/comments";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { freeName, isDeclarationName, upperFirst } from "../../syntax/names";
import { isWritten, someDescendant } from "../../syntax/nodes";
import { standInFor } from "../specialise/rewrites";
import type { Division, FactoryWork } from "./division";
import { isOwnAccess, storeAt } from "./fields";
import {
  changesAfter,
  type ConstructorInput,
  isPlainField,
  plainName,
  takesFieldsAsObject,
  variableReadBy,
} from "./inputs";
import { accessesIn } from "./instance-needs";
import type { SpecialisedBody } from "./specialised-body";

/** The longest expression that reads well as an argument among others. */
const longestArgument = 40;

/** The one place where an input gets its value. */
export interface Definition {
  readonly input: ConstructorInput;
  readonly step: ts.Node;
  readonly value: ts.Expression;
}

/** Each value is a variable that exists already, an expression inside the `new`, or a new local. */
export class InputValues {
  /** The factory's statements, with the fields whose initial values move in their place among them. */
  readonly steps: readonly ts.Node[];
  readonly exits: readonly ts.ReturnStatement[];
  readonly definitions: Definition[] = [];
  readonly sources = new Map<ConstructorInput, ts.NamedDeclaration>();
  readonly inlined = new Map<ConstructorInput, ts.Expression>();
  readonly locals = new Map<ConstructorInput, string>();
  private readonly specialised: SpecialisedBody;
  private readonly taken: Set<string>;

  constructor(
    private readonly project: Project,
    private readonly division: Division,
    readonly work: FactoryWork,
    readonly inputs: readonly ConstructorInput[],
  ) {
    const { specialised, before, after } = work;
    const { owner, superStep, initialised } = division;
    this.specialised = specialised;
    this.steps = before.toSpliced(before.findIndex((step) => step === superStep) + 1, 0, ...initialised);
    this.exits = specialised.returnsIn(before);
    const names = specialised.nodesIn([...owner.parameters, ...this.steps, ...after]).filter(ts.isIdentifier);
    this.taken = new Set([
      ...names.filter((name) => isScopeLookup(name) || isBinding(name)).map(({ text }) => text),
      ...specialised.parameterCode.values(),
    ]);
    const computed = inputs.filter((input) => this.isComputed(input));
    if (this.exits.length === 0) this.inlineWhatCanWait();
    for (const input of computed.filter((other) => !this.inlined.has(other)))
      this.locals.set(
        input,
        this.freeLocal([
          plainName(input),
          `resolved${upperFirst(plainName(input))}`,
          `${plainName(input)}Value`,
        ]),
      );
  }

  variableFor(input: ConstructorInput): string | undefined {
    const source = this.sources.get(input);
    return source ? this.specialised.codeFor(source) : this.locals.get(input);
  }

  /** Whether the value is passed under its name, as a property of the object of fields. */
  isProperty(input: ConstructorInput): boolean {
    return isPlainField(input) && takesFieldsAsObject(this.inputs);
  }

  accessesTo(input: ConstructorInput, steps = this.steps): ts.PropertyAccessExpression[] {
    return input.kind === "field"
      ? accessesIn(this.specialised, steps).filter(({ name }) => name.text === input.name)
      : [];
  }

  /** The step that is the only one to write a field, if nothing before it needs the field. */
  soleWriterOf(input: ConstructorInput): ts.Node | undefined {
    const [write, another] = this.accessesTo(input).filter(isWritten);
    const index = this.steps.findIndex((step) => write && this.accessesTo(input, [step]).includes(write));
    const step = this.steps[index];
    const { initializer } =
      this.division.initialised.find(
        (initialised) => input.kind === "field" && initialised === input.declaration,
      ) ?? {};
    const isNeededEarlier =
      this.accessesTo(input, this.steps.slice(0, index + 1)).length > 1 ||
      this.exits.some(({ pos }) => step && pos < step.end) ||
      (initializer && !isDroppable(effectsOf(this.project, [initializer])));
    return another || isNeededEarlier ? undefined : step;
  }

  /** Whether a step of all cases stores a variable as it is, so that nothing of it is left in the factory. */
  isOnlyHandedOn(step: ts.Node): boolean {
    const isStored = this.definitions.some(
      (definition) => definition.step === step && this.sources.has(definition.input),
    );
    return isStored && !!storeAt(step) && step.parent === this.division.owner.body;
  }

  freeLocal(preferredNames: readonly string[]): string {
    const name = freeName(
      preferredNames,
      (preferred) => this.taken.has(preferred) || !isDeclarationName(preferred),
    );
    this.taken.add(name);
    return name;
  }

  /** Records where the value comes from, and tells whether there is anything to evaluate. */
  private isComputed(input: ConstructorInput): boolean {
    const { project, specialised } = this;
    const accesses = this.accessesTo(input);
    const origin = input.kind === "super" ? undefined : input.declaration;
    const isProperty = input.kind === "field" && !!origin && ts.isParameter(origin);
    const definition = this.definitionOf(input);
    const isAsGiven =
      isProperty && !accesses.some(isWritten) && !changesAfter(project, specialised, origin, 0);
    const source = definition
      ? variableReadBy(project, specialised, definition.value)
      : isAsGiven || input.kind === "carried"
        ? origin
        : undefined;
    if (definition) this.definitions.push(definition);
    if (!source || this.mayBeHidden(source, accesses))
      return !!definition || accesses.length > 0 || isProperty;
    this.sources.set(input, source);
    return false;
  }

  private definitionOf(input: ConstructorInput): Definition | undefined {
    const { superStep, initialised } = this.division;
    if (input.kind !== "field")
      return input.kind === "super" && superStep
        ? { input, step: superStep, value: input.argument }
        : undefined;
    const field = initialised.find((other) => other === input.declaration);
    if (field && !this.accessesTo(input).some(isWritten))
      return { input, step: field, value: field.initializer };
    const step = this.soleWriterOf(input);
    const store = step && storeAt(step);
    return step && store?.name === input.name ? { input, step, value: store.value } : undefined;
  }

  /** Goes backwards, so that it knows what a value would have to wait for. */
  private inlineWhatCanWait(): void {
    const { project, specialised, inputs } = this;
    let between = 0;
    let onlyStoresFollow = true;
    for (const step of this.steps.toReversed()) {
      const definitions = this.definitions.filter((definition) => definition.step === step);
      if (definitions.length === 0 && step !== this.division.superStep) {
        between |= specialised.effectsOf(project, [step]);
        onlyStoresFollow = false;
      }
      for (const { input, value } of definitions
        .toReversed()
        .filter((definition) => !this.sources.has(definition.input))) {
        const effects = specialised.effectsOf(project, [value]);
        const shown = standInFor(value, specialised.rewrites);
        const ahead = [...this.inlined].flatMap(([other, value]) =>
          inputs.indexOf(other) < inputs.indexOf(input) ? value : [],
        );
        const canWait =
          (onlyStoresFollow || (isMovableInTime(effects) && !someDescendant(shown, ts.isCallExpression))) &&
          commute(effects, between | specialised.effectsOf(project, ahead)) &&
          this.accessesTo(input).every(isWritten) &&
          !someDescendant(value, (node) => isOwnAccess(node) && isWritten(node)) &&
          !this.dependsOnLaterSteps(value, step);
        const hasNoName = this.taken.has(plainName(input)) && !shown.getText().includes("\n");
        const isCommented =
          !!storeAt(step) && (attachedComments(step).length > 0 || endWithComments(step) > step.end);
        const readsWell = (shown.getWidth() <= longestArgument || hasNoName) && !isCommented;
        if (canWait && (readsWell || this.isProperty(input))) this.inlined.set(input, value);
        else between |= effects;
      }
    }
  }

  /** Effects leave out the object's own fields, which later steps may change, or read after the value changed them. */
  private dependsOnLaterSteps(value: ts.Expression, step: ts.Node): boolean {
    const { project, specialised } = this;
    const later = this.steps.slice(this.steps.indexOf(step) + 1);
    const isOnlyRead = (access: ts.Node): boolean =>
      !isWritten(access) &&
      !(project.checker.getTypeAtLocation(access).getNonNullableType().flags & ts.TypeFlags.Object);
    return accessesIn(specialised, [value]).some((access) => {
      const others = accessesIn(specialised, later).filter(({ name }) => name.text === access.name.text);
      const mayBeAliased = !isOnlyRead(access) && !isDroppable(specialised.effectsOf(project, later));
      return mayBeAliased || (others.length > 0 && ![access, ...others].every(isOnlyRead));
    });
  }

  /** Whether an inner variable of the same name may hide it where the field is read. */
  private mayBeHidden(variable: ts.NamedDeclaration, accesses: readonly ts.Node[]): boolean {
    const isNamesake = (name: ts.Node): boolean =>
      name !== variable.name && isBinding(name) && name.getText() === this.specialised.codeFor(variable);
    return !accesses.every(isWritten) && [...this.specialised.alive].some(isNamesake);
  }
}
