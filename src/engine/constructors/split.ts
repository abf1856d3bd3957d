import { ts } from "ts-morph";
import { declaredName } from "../analysis/symbols";
import { qualified, referencesToMember } from "../analysis/references";
import type { TextEdit } from "../api";
import { refer } from "../imports/refer";
import type { Draft } from "../edit/draft";
import { accessibilityOf, setAccessibility } from "../edit/members";
import { isEditedAway } from "../edit/orphans";
import { remove } from "../edit/statements";
import type { NestedEdits } from "../edit/nested-edits";
import { codeOf, indentAll, spanOf } from "../syntax/code";
import { spanWithComments } from "../syntax/comments";
import { isScopeLookup } from "../syntax/identifiers";
import { freeName, isDeclarationName } from "../syntax/names";
import {
  contains,
  descendants,
  isInJavaScript,
  isWritten,
  modifierOf,
  pathOf,
  refuse,
} from "../syntax/nodes";
import { substitution } from "../syntax/operands";
import { accessesIn, divide, type Division } from "./division";
import { FactoryBody, hasGapAbove, isBinding, plainName } from "./factory-body";
import { type Constructor, definesFields, isParameterProperty } from "./fields";
import { typeOfSlot } from "./slot-types";
import { type FieldSlot, type Slot, slotsOf } from "./slots";
import type { Variant } from "./variant";

/** A parameter of the new constructor. It serves several slots if they always get the same variable. */
interface Parameter {
  readonly name: string;
  readonly slots: Slot[];
}

/** A constructor taken apart: one factory body for each variant, and a constructor that stores what they hand it. */
export class Split {
  readonly division: Division;
  private readonly slots: readonly Slot[];
  private readonly bodies: ReadonlyMap<Variant, FactoryBody>;
  private readonly parameters: Parameter[] = [];

  /** Refuses if the code cannot be divided. `nested` holds the rewritten sites, which move with it. */
  constructor(
    private readonly draft: Draft,
    private readonly owner: Constructor,
    variants: readonly Variant[],
    private readonly nested: NestedEdits,
  ) {
    this.division = divide(draft.project, owner, variants);
    this.slots = slotsOf(draft.project, this.division);
    this.requireOneKeyOrder();
    this.bodies = new Map(
      this.division.shares.map((share) => [
        share.variant,
        new FactoryBody(draft, this.division, share, this.slots),
      ]),
    );
    this.assignParameters();
  }

  /** Turns the helpers static and takes the moved initial values away. Comes before any code is asked for. */
  adaptMembers(): void {
    const { draft, owner, nested } = this;
    for (const helper of this.division.helpers) {
      const start = (
        modifierOf(helper, ts.SyntaxKind.AsyncKeyword) ??
        helper.asteriskToken ??
        helper.name
      ).getStart();
      nested.add(helper, [{ start, end: start, text: "static " }]);
      for (const { parent } of referencesToMember(draft.project, helper))
        nested.add(helper, [
          substitution(
            (parent as ts.PropertyAccessExpression).expression,
            refer(draft, owner.parent, parent),
          ),
        ]);
      draft.note(`\`${declaredName(helper)}\` does not use the instance, and is static now.`);
    }
    for (const { declaration } of this.unreadFields()) {
      if (!declaration || ts.isParameter(declaration)) continue;
      if (ts.isPrivateIdentifier(declaration.name)) remove(draft, declaration);
      else setAccessibility(draft, declaration, "protected");
    }
    for (const field of this.division.initialised.filter((own) => !isEditedAway(draft, own))) {
      const slot = this.slots.find((own) => own.kind === "field" && own.declaration === field);
      const type = slot && !field.type ? typeOfSlot(draft, slot, owner) : "";
      const start = (field.type ?? field.questionToken ?? field.name).end;
      draft.splice(field.getSourceFile(), start, field.initializer.end, type && `: ${type}`);
    }
  }

  bodyOf(variant: Variant): string {
    const { draft, owner } = this;
    const className = refer(draft, owner.parent, owner.body);
    const typeArguments = owner.parent.typeParameters?.map(({ name }) => name.text).join(", ");
    const construct = (values: string[]): string => {
      while (values.at(-1) === "undefined" && this.isOptional(values.length - 1)) values.pop();
      return `new ${className}${typeArguments ? `<${typeArguments}>` : ""}(${values.join(", ")})`;
    };
    const passed = this.parameters.flatMap(({ slots }) => slots.slice(0, 1));
    return (
      this.bodies.get(variant)?.code(className, passed, construct, this.nested.within(owner.parent)) ?? ""
    );
  }

  /** The variables of a constructor's template. */
  constructorParts(): { parameters: string; body: string } {
    const { owner, nested } = this;
    const { superStep, residents, tail } = this.division;
    const forBase = this.slots.flatMap((slot): TextEdit[] =>
      slot.kind === "super" ? [substitution(slot.argument, this.nameOf(slot))] : [],
    );
    const kept = [...(superStep ? [superStep] : []), ...residents, ...tail].map((step) => {
      const span = spanWithComments(step);
      const gap = tail.includes(step) && hasGapAbove(step) ? "\n" : "";
      return {
        position: step.pos,
        code: gap + codeOf(span, [...(step === superStep ? forBase : []), ...nested.within(span)]),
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

  /**
   * Private fields that only the moved code read, where the compiler objects to those. A `#field` can go unnoticed.
   * Any other shows among the object's keys, so it stays and becomes protected.
   */
  private unreadFields(): FieldSlot[] {
    const { project } = this.draft;
    if (!project.optionsOf(pathOf(this.owner)).noUnusedLocals) return [];
    const { shares, initialised } = this.division;
    const moved = shares.flatMap(({ variant, before }) => accessesIn(variant, [...initialised, ...before]));
    const isGone = ({ parent }: ts.Node): boolean =>
      moved.some((access) => access === parent) ||
      (contains(this.owner, parent) && !shares.some(({ variant }) => variant.alive.has(parent)));
    return this.slots
      .filter((slot) => slot.kind === "field")
      .filter(({ declaration }) => {
        if (!declaration || accessibilityOf(declaration) !== "private" || isInJavaScript(declaration))
          return false;
        const reads = referencesToMember(project, declaration).filter(
          (name) => ts.isBindingElement(name.parent) || (qualified(name) !== name && !isWritten(name.parent)),
        );
        return reads.length > 0 && reads.every(isGone);
      });
  }

  private assignParameters(): void {
    const { superStep, residents, tail } = this.division;
    const bodies = [...this.bodies.values()];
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
    const unread: Slot[] = this.unreadFields().filter(({ name }) => name.startsWith("#"));
    for (const slot of this.slots.filter((own) => !unread.includes(own))) {
      const isSame = (other: Slot): boolean =>
        bodies.every(({ sources }) => sources.has(slot) && sources.get(slot) === sources.get(other)) &&
        !(hasFixedName(slot) && hasFixedName(other) && slot.name !== other.name);
      const group = groups.find(
        (others) =>
          others.every(isSame) && (slot.kind !== "field" || others.every(({ kind }) => kind !== "field")),
      );
      if (group) group.push(slot);
      else groups.push([slot]);
    }
    const fixed = groups.flatMap((slots) => slots.find(hasFixedName)?.name ?? []);
    const twice = fixed.find((name, index) => fixed.indexOf(name) !== index);
    if (twice)
      refuse(
        this.owner,
        `The parameter \`${twice}\` and its field come to differ, and the constructor needs both.`,
      );
    for (const slots of groups) {
      const wishes = slots.toReversed().map(plainName);
      const isTaken = (wish: string): boolean =>
        taken.has(wish) || fixed.includes(wish) || !isDeclarationName(wish);
      const name = slots.find(hasFixedName)?.name ?? freeName([...wishes, `${wishes[0]}Value`], isTaken);
      taken.add(name);
      this.parameters.push({ name, slots });
    }
  }

  private declare(parameter: Parameter, index: number): string {
    const property = parameter.slots.flatMap((slot) =>
      slot.kind === "field" && slot.declaration && ts.isParameter(slot.declaration) ? slot.declaration : [],
    )[0];
    const written = property ? codeOf({ ...spanWithComments(property), end: property.name.getStart() }) : "";
    const isUnread = this.unreadFields().some(({ declaration }) => declaration === property);
    const prefix = isUnread ? written.replace(/private(?=\s+(readonly\s+)?$)/, "protected") : written;
    const type = this.typeOf(parameter);
    if (!type) return parameter.name;
    return this.isOptional(index)
      ? `${prefix}${parameter.name}?: ${type.replace(/ \| undefined$/, "").replace(/^\((.*=>.*)\)$/s, "$1")}`
      : `${prefix}${parameter.name}: ${type}`;
  }

  /** A variable's own type fits all that it was used for. */
  private typeOf({ slots }: Parameter): string {
    const slot = slots.find(({ kind }) => kind === "carried") ?? slots[0];
    return slot ? typeOfSlot(this.draft, slot, this.owner) : "";
  }

  private isOptional(index: number): boolean {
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

  /** Where fields come to exist by assignment, its order shows in `Object.keys` and in JSON. */
  private requireOneKeyOrder(): void {
    const isDefined = definesFields(this.draft.project, this.owner.parent);
    const order = this.slots
      .filter(
        (slot) =>
          slot.kind === "field" &&
          !(isDefined && slot.declaration) &&
          !slot.declaration?.initializer &&
          !(slot.declaration && ts.isParameter(slot.declaration)),
      )
      .map(({ name }) => name);
    for (const { variant, before } of this.division.shares) {
      const own = [
        ...new Set(
          accessesIn(variant, before)
            .filter(isWritten)
            .map(({ name }) => name.text),
        ),
      ].filter((name) => order.includes(name));
      if (own.join() !== order.filter((name) => own.includes(name)).join())
        refuse(
          this.owner,
          "Its cases set the fields in different orders, which shows in the keys of the object.",
        );
    }
  }
}

export function isListBroken({ parameters }: ts.SignatureDeclaration): boolean {
  const [first] = parameters;
  return !!first && first.getSourceFile().text.slice(parameters.pos, spanOf(first).start).includes("\n");
}

/** What stands between the parentheses: on one line, or with each parameter on its own. */
export function parameterList(draft: Draft, items: readonly string[], at: ts.Node, isBroken = false): string {
  if (!isBroken && !items.some((item) => /^\/[/*].*\n/s.test(item))) return items.join(", ");
  const comma = items.at(-1)?.startsWith("...") ? "" : ",";
  return `\n${indentAll(items.join(",\n") + comma, draft.styleAt(at).indent)}\n`;
}
