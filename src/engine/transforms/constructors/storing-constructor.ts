import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import type { NestedEdits } from "../../codegen/edits/nested-edits";
import { isListBroken, parameterList } from "../../codegen/signatures/parameter-list";
import { codeOf } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { freeName, isDeclarationName } from "../../syntax/names";
import { descendants, isInJavaScript, isParameterProperty, pathOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { withoutUndefined } from "../../syntax/type-text";
import type { Division } from "./division";
import { type Constructor, definesFields } from "./fields";
import { typeOfSlot } from "./slot-types";
import type { SlotValues } from "./slot-values";
import { type FieldSlot, plainName, type Slot, usesOfLocal } from "./slots";
import { hasGapAbove } from "./variant";

/** A parameter of the new constructor. It serves several slots if they always get the same variable. */
interface Parameter {
  readonly name: string;
  readonly slots: Slot[];
}

/** The constructor that is left: it stores what the factories hand it. */
export class StoringConstructor {
  readonly parameters: Parameter[] = [];
  private readonly owner: Constructor;

  constructor(
    private readonly draft: Draft,
    private readonly division: Division,
    private readonly slots: readonly Slot[],
    private readonly unread: readonly FieldSlot[],
    values: readonly SlotValues[],
  ) {
    this.owner = division.owner;
    this.assignParameters(values);
  }

  /** The variables of a constructor's template. */
  parts(nested: NestedEdits): { parameters: string; body: string } {
    const { owner } = this;
    const { superStep, residents, tail } = this.division;
    const forBase = this.slots.flatMap((slot): TextEdit[] =>
      slot.kind === "super" ? [substitution(slot.argument, this.nameOf(slot))] : [],
    );
    const renames = this.slots.flatMap((slot) =>
      slot.kind === "carried" && this.nameOf(slot) !== slot.name
        ? usesOfLocal(this.draft.project, slot.declaration).map((use) => substitution(use, this.nameOf(slot)))
        : [],
    );
    const kept = [...(superStep ? [superStep] : []), ...residents, ...tail].map((step) => {
      const span = spanWithComments(step);
      const gap = tail.includes(step) && hasGapAbove(step) ? "\n" : "";
      return {
        position: step.pos,
        code:
          gap +
          codeOf(
            span,
            [...forBase, ...renames, ...nested.within(span)].filter(
              ({ start, end }) => span.start <= start && end <= span.end,
            ),
          ),
      };
    });
    const stores = this.parameters
      .flatMap(({ slots }) => slots)
      .filter((slot) => slot.kind === "field")
      .filter(({ declaration }) => !declaration || !ts.isParameter(declaration))
      .map((slot) => ({ position: slot.position, code: this.storeOf(slot) }));
    const declared = this.parameters.map((parameter, index) => this.declare(parameter, index));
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

  private assignParameters(values: readonly SlotValues[]): void {
    const { superStep, residents, tail } = this.division;
    const staying = [...(superStep ? [superStep] : []), ...residents, ...tail].flatMap((step) =>
      descendants(step, ts.isIdentifier),
    );
    const computed = this.slots.flatMap((slot) =>
      slot.kind === "super" ? descendants(slot.argument, ts.isIdentifier) : [],
    );
    const taken = new Set(
      staying
        .filter((name) => !computed.includes(name) && (isScopeLookup(name) || isBinding(name)))
        .map(({ text }) => text),
    );
    const hasFixedName = (slot: Slot): boolean =>
      slot.kind === "carried" ||
      (slot.kind === "field" && !!slot.declaration && ts.isParameter(slot.declaration));
    const groups: Slot[][] = [];
    const unread: Slot[] = this.unread.filter(({ name }) => name.startsWith("#"));
    for (const slot of this.slots.filter((other) => !unread.includes(other))) {
      const isSame = (other: Slot): boolean =>
        values.every(({ sources }) => sources.has(slot) && sources.get(slot) === sources.get(other)) &&
        !(hasFixedName(slot) && hasFixedName(other) && slot.name !== other.name);
      const group = groups.find(
        (others) =>
          others.every(isSame) && (slot.kind !== "field" || others.every(({ kind }) => kind !== "field")),
      );
      if (group) group.push(slot);
      else groups.push([slot]);
    }
    const fixed = groups.flatMap((slots) => slots.find(hasFixedName)?.name ?? []);
    for (const slots of groups) {
      const preferredNames = slots.toReversed().map(plainName);
      const isTaken = (preferred: string): boolean =>
        taken.has(preferred) || fixed.includes(preferred) || !isDeclarationName(preferred);
      const own = slots.find(hasFixedName)?.name;
      // A parameter that has come to differ from its own property needs a second name.
      const isFree = own && !this.parameters.some((other) => other.name === own);
      const name = isFree ? own : freeName([...preferredNames, `${preferredNames[0]}Value`], isTaken);
      taken.add(name);
      this.parameters.push({ name, slots });
    }
  }

  private declare(parameter: Parameter, index: number): string {
    const property = parameter.slots.flatMap((slot) =>
      slot.kind === "field" && slot.declaration && ts.isParameter(slot.declaration) ? slot.declaration : [],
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
  private typeOf({ slots }: Parameter): string {
    const slot = slots.find(({ kind }) => kind === "carried") ?? slots[0];
    return slot ? typeOfSlot(this.draft, slot, this.owner) : "";
  }

  /** Whether the parameter at that position may be left out. */
  isOptional(index: number): boolean {
    return this.parameters
      .slice(index)
      .every(({ slots }) =>
        slots.every((slot) => slot.kind === "field" && (slot.mayBeAbsent || slot.declaration?.questionToken)),
      );
  }

  private storeOf(slot: FieldSlot): string {
    const { project } = this.draft;
    const name = this.nameOf(slot);
    const store = `this.${slot.name} = ${name};`;
    const { declaration } = slot;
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
    return isExact || (slot.mayBeAbsent && !takesUndefined) ? `if (${name} !== undefined) ${store}` : store;
  }

  private nameOf(slot: Slot): string {
    return this.parameters.find(({ slots }) => slots.includes(slot))?.name ?? slot.name;
  }
}
