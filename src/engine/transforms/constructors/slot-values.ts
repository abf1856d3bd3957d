// How one variant comes by the values that it hands to the constructor.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { commute, effectsOf, isDroppable, isMovableInTime } from "../../semantics/effects";
import { attachedComments, endWithComments } from "../../syntax/comments";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { freeName, isDeclarationName, upperFirst } from "../../syntax/names";
import { isWritten, someDescendant } from "../../syntax/nodes";
import { standInFor } from "../specialise/rewrites";
import type { Division, Share } from "./division";
import { storeAt } from "./fields";
import { accessesIn } from "./instance-needs";
import { changesAfter, plainName, type Slot, variableReadBy } from "./slots";
import type { Variant } from "./variant";

/** The longest expression that reads well as an argument among others. */
const longestArgument = 40;

/** The one place where a slot gets its value. */
export interface Definition {
  readonly slot: Slot;
  readonly step: ts.Node;
  readonly value: ts.Expression;
}

/** Each value is a variable that exists already, an expression inside the `new`, or a new local. */
export class SlotValues {
  /** The factory's statements, with the fields whose initial values move in their place among them. */
  readonly steps: readonly ts.Node[];
  readonly exits: readonly ts.ReturnStatement[];
  readonly definitions: Definition[] = [];
  readonly sources = new Map<Slot, ts.NamedDeclaration>();
  readonly inlined = new Map<Slot, ts.Expression>();
  readonly locals = new Map<Slot, string>();
  private readonly variant: Variant;
  private readonly taken: Set<string>;

  constructor(
    private readonly project: Project,
    private readonly division: Division,
    readonly share: Share,
    readonly slots: readonly Slot[],
  ) {
    const { variant, before, after } = share;
    const { owner, superStep, initialised } = division;
    this.variant = variant;
    this.steps = before.toSpliced(before.findIndex((step) => step === superStep) + 1, 0, ...initialised);
    this.exits = variant.returnsIn(before);
    const names = variant.nodesIn([...owner.parameters, ...this.steps, ...after]).filter(ts.isIdentifier);
    this.taken = new Set([
      ...names.filter((name) => isScopeLookup(name) || isBinding(name)).map(({ text }) => text),
      ...variant.parameterCode.values(),
    ]);
    const computed = slots.filter((slot) => this.isComputed(slot));
    if (this.exits.length === 0) this.inlineWhatCanWait();
    for (const slot of computed.filter((other) => !this.inlined.has(other)))
      this.locals.set(slot, this.freeLocal([plainName(slot), `resolved${upperFirst(plainName(slot))}`]));
  }

  variableFor(slot: Slot): string | undefined {
    const source = this.sources.get(slot);
    return source ? this.variant.codeFor(source) : this.locals.get(slot);
  }

  accessesTo(slot: Slot, steps = this.steps): ts.PropertyAccessExpression[] {
    return slot.kind === "field"
      ? accessesIn(this.variant, steps).filter(({ name }) => name.text === slot.name)
      : [];
  }

  /** The step that is the only one to write a field, if nothing before it needs the field. */
  soleWriterOf(slot: Slot): ts.Node | undefined {
    const [write, another] = this.accessesTo(slot).filter(isWritten);
    const index = this.steps.findIndex((step) => write && this.accessesTo(slot, [step]).includes(write));
    const step = this.steps[index];
    const { initializer } =
      this.division.initialised.find(
        (initialised) => slot.kind === "field" && initialised === slot.declaration,
      ) ?? {};
    const isNeededEarlier =
      this.accessesTo(slot, this.steps.slice(0, index + 1)).length > 1 ||
      this.exits.some(({ pos }) => step && pos < step.end) ||
      (initializer && !isDroppable(effectsOf(this.project, [initializer])));
    return another || isNeededEarlier ? undefined : step;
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
  private isComputed(slot: Slot): boolean {
    const { project, variant } = this;
    const accesses = this.accessesTo(slot);
    const origin = slot.kind === "super" ? undefined : slot.declaration;
    const isProperty = slot.kind === "field" && !!origin && ts.isParameter(origin);
    const definition = this.definitionOf(slot);
    const isAsGiven = isProperty && !accesses.some(isWritten) && !changesAfter(project, variant, origin, 0);
    const source = definition
      ? variableReadBy(project, variant, definition.value)
      : isAsGiven || slot.kind === "carried"
        ? origin
        : undefined;
    if (definition) this.definitions.push(definition);
    if (!source || this.mayBeHidden(source, accesses))
      return !!definition || accesses.length > 0 || isProperty;
    this.sources.set(slot, source);
    return false;
  }

  private definitionOf(slot: Slot): Definition | undefined {
    const { superStep, initialised } = this.division;
    if (slot.kind !== "field")
      return slot.kind === "super" && superStep ? { slot, step: superStep, value: slot.argument } : undefined;
    const field = initialised.find((other) => other === slot.declaration);
    if (field && !this.accessesTo(slot).some(isWritten))
      return { slot, step: field, value: field.initializer };
    const step = this.soleWriterOf(slot);
    const store = step && storeAt(step);
    return step && store?.name === slot.name ? { slot, step, value: store.value } : undefined;
  }

  /** Goes backwards, so that it knows what a value would have to wait for. */
  private inlineWhatCanWait(): void {
    const { project, variant, slots } = this;
    let between = 0;
    let onlyStoresFollow = true;
    for (const step of this.steps.toReversed()) {
      const definitions = this.definitions.filter((definition) => definition.step === step);
      if (definitions.length === 0 && step !== this.division.superStep) {
        between |= variant.effectsOf(project, [step]);
        onlyStoresFollow = false;
      }
      for (const { slot, value } of definitions
        .toReversed()
        .filter((definition) => !this.sources.has(definition.slot))) {
        const effects = variant.effectsOf(project, [value]);
        const shown = standInFor(value, variant.rewrites);
        const ahead = [...this.inlined].flatMap(([other, value]) =>
          slots.indexOf(other) < slots.indexOf(slot) ? value : [],
        );
        const canWait =
          (onlyStoresFollow || (isMovableInTime(effects) && !someDescendant(shown, ts.isCallExpression))) &&
          commute(effects, between | variant.effectsOf(project, ahead)) &&
          this.accessesTo(slot).every(isWritten) &&
          !this.dependsOnLaterSteps(value, step);
        const hasNoName = this.taken.has(plainName(slot)) && !shown.getText().includes("\n");
        const isCommented =
          !!storeAt(step) && (attachedComments(step).length > 0 || endWithComments(step) > step.end);
        if (canWait && (shown.getWidth() <= longestArgument || hasNoName) && !isCommented)
          this.inlined.set(slot, value);
        else between |= effects;
      }
    }
  }

  /** A footprint leaves out the object's own fields, which later steps may change, or read after the value changed them. */
  private dependsOnLaterSteps(value: ts.Expression, step: ts.Node): boolean {
    const { project, variant } = this;
    const later = this.steps.slice(this.steps.indexOf(step) + 1);
    const isOnlyRead = (access: ts.Node): boolean =>
      !isWritten(access) &&
      !(project.checker.getTypeAtLocation(access).getNonNullableType().flags & ts.TypeFlags.Object);
    return accessesIn(variant, [value]).some((access) => {
      const others = accessesIn(variant, later).filter(({ name }) => name.text === access.name.text);
      const mayBeAliased = !isOnlyRead(access) && !isDroppable(variant.effectsOf(project, later));
      return mayBeAliased || (others.length > 0 && ![access, ...others].every(isOnlyRead));
    });
  }

  /** Whether an inner variable of the same name may hide it where the field is read. */
  private mayBeHidden(variable: ts.NamedDeclaration, accesses: readonly ts.Node[]): boolean {
    const isNamesake = (name: ts.Node): boolean =>
      name !== variable.name && isBinding(name) && name.getText() === this.variant.codeFor(variable);
    return !accesses.every(isWritten) && [...this.variant.alive].some(isNamesake);
  }
}
