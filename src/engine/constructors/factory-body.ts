// A constructor's code as the body of a static method: fields become values that are handed to `new`.
import { ts } from "ts-morph";
import { commute, isTimeless } from "../analysis/footprint";
import type { TextEdit } from "../api";
import { standInFor } from "../branching/fates";
import { Printer } from "../branching/print";
import type { Draft } from "../edit/draft";
import { codeOf } from "../syntax/code";
import { attachedComments } from "../syntax/comments";
import { isScopeLookup } from "../syntax/identifiers";
import { freeName, isDeclarationName, lowerFirst, upperFirst } from "../syntax/names";
import { contains, descendants, isWritten, someDescendant } from "../syntax/nodes";
import { substitution } from "../syntax/operands";
import { accessesIn, type Division, liveFootprint, type Share } from "./division";
import { storeAt } from "./fields";
import { instanceUses } from "./instance-needs";
import { typeOfSlot } from "./slot-types";
import { changesAfter, type Slot, variableReadBy } from "./slots";

/** The longest expression that reads well as an argument among others. */
const longestArgument = 40;

/** The one place where a slot gets its value. */
interface Definition {
  readonly slot: Slot;
  readonly step: ts.Node;
  readonly value: ts.Expression;
}

export class FactoryBody {
  /** The variable that a slot's value just is. */
  readonly sources = new Map<Slot, ts.Node>();
  private readonly steps: readonly ts.Node[];
  private readonly definitions: Definition[] = [];
  private readonly inlined = new Set<Definition>();
  private readonly locals = new Map<Slot, string>();
  private readonly taken: Set<string>;
  private readonly exits: readonly ts.ReturnStatement[];

  constructor(
    private readonly draft: Draft,
    private readonly division: Division,
    private readonly share: Share,
    private readonly slots: readonly Slot[],
  ) {
    const { variant, before, after } = share;
    const { owner, superStep, initialised } = division;
    const behindSuper = before.findIndex((step) => step === superStep) + 1;
    this.steps = before.toSpliced(behindSuper, 0, ...initialised);
    this.exits = variant.returnsIn(before);
    const names = variant.nodesIn([...owner.parameters, ...this.steps, ...after]).filter(ts.isIdentifier);
    this.taken = new Set([
      ...names.filter((name) => isScopeLookup(name) || isBinding(name)).map(({ text }) => text),
      ...variant.parameterCode.values(),
    ]);
    for (const slot of slots) this.settle(slot);
    this.inlineWherePossible();
  }

  /** `passed` are the slots that have a parameter, `construct` makes the `new`, and `edits` are made on the way. */
  code(
    className: string,
    passed: readonly Slot[],
    construct: (values: string[]) => string,
    edits: readonly TextEdit[],
  ): string {
    const { variant, after } = this.share;
    const { owner } = this.division;
    const own = [...edits, ...variant.edits];
    for (const slot of this.slots) {
      const name = this.variableFor(slot);
      for (const access of name ? this.accessesTo(slot) : [])
        own.push(substitution(access, name ?? "", !/^-/.test(name ?? "")));
    }
    const instance = after.length > 0 ? this.freeLocal([lowerFirst(className), "instance"]) : "";
    const rest = instanceUses(variant.nodesIn(after), owner).filter(
      (use) => !edits.some(({ start }) => start === use.getStart()),
    );
    own.push(...rest.map((use) => substitution(use, instance)));
    const printer = new Printer(this.draft, {
      at: owner.body,
      fates: variant.fates,
      alive: variant.alive,
      edits: own,
      outerNames: [],
    });
    const creation = construct(
      passed.map((slot) => {
        const inline = [...this.inlined].find((definition) => definition.slot === slot);
        return inline ? printer.expression(inline.value) : (this.variableFor(slot) ?? "undefined");
      }),
    );
    for (const exit of this.exits)
      own.push({
        start: exit.getStart(),
        end: exit.getStart() + "return".length,
        text: `return ${creation}`,
      });

    const lines: string[] = [];
    const undeclared = new Set(
      [...this.locals.keys()].filter((slot) => !this.definitions.some((one) => one.slot === slot)),
    );
    const comments: string[] = [];
    for (const step of this.steps) {
      const due = [...undeclared].filter((slot) => this.isDueAt(slot, step));
      for (const slot of due) undeclared.delete(slot);
      const code = [
        ...due.map((slot) => this.variable(slot, printer)),
        ...this.linesOf(step, printer, comments),
      ];
      lines.push(...(code.length > 0 && hasGapAbove(step) ? [""] : []), ...code);
    }
    lines.push(...[...undeclared].map((slot) => this.variable(slot, printer)));
    if (lines.includes("", 1)) lines.push("");
    lines.push(...comments);
    if (instance) lines.push(`const ${instance} = ${creation};`, printer.statements(after));
    if (variant.completes) lines.push(`return ${instance || creation};`);
    return lines.join("\n").trim();
  }

  private settle(slot: Slot): void {
    const { project } = this.draft;
    const { variant } = this.share;
    if (slot.kind === "carried") return void this.sources.set(slot, slot.declaration);
    const accesses = this.accessesTo(slot);
    const origin = slot.kind === "field" ? slot.declaration : undefined;
    if (
      origin &&
      ts.isParameter(origin) &&
      !accesses.some(isWritten) &&
      !changesAfter(project, variant, origin, 0) &&
      this.isVisible(origin, accesses)
    )
      return void this.sources.set(slot, origin);
    const definition = this.definitionOf(slot);
    const source = definition && variableReadBy(project, variant, definition.value);
    if (definition) this.definitions.push(definition);
    if (source && this.isVisible(source, accesses)) this.sources.set(slot, source);
    else if (definition || accesses.length > 0 || origin?.initializer || (origin && ts.isParameter(origin)))
      this.locals.set(slot, "");
  }

  private definitionOf(slot: Slot): Definition | undefined {
    const { superStep, initialised } = this.division;
    if (slot.kind !== "field")
      return slot.kind === "super" && superStep ? { slot, step: superStep, value: slot.argument } : undefined;
    const accesses = this.accessesTo(slot);
    const writes = accesses.filter(isWritten);
    const field = initialised.find((own) => own === slot.declaration);
    if (field) return writes.length === 0 ? { slot, step: field, value: field.initializer } : undefined;
    const step = this.steps.find((own) => storeAt(own)?.target === writes[0] && storeAt(own));
    const store = step && storeAt(step);
    const isSole = writes.length === 1 && !(slot.declaration && ts.isParameter(slot.declaration));
    const isReadEarly = accesses.some((access) => step && access !== writes[0] && access.pos < step.end);
    return step && store && isSole && !isReadEarly && !this.exits.some(({ pos }) => pos < step.pos)
      ? { slot, step, value: store.value }
      : undefined;
  }

  /** A value goes straight into the `new` if it can wait until then. The others get their names. */
  private inlineWherePossible(): void {
    const { project } = this.draft;
    const { variant } = this.share;
    const events = this.steps.flatMap((step): (Definition | ts.Node)[] => {
      const own = this.definitions.filter((definition) => definition.step === step);
      return own.length > 0 ? own : step === this.division.superStep ? [] : [step];
    });
    let overtaking = 0;
    let isLast = true;
    for (const event of events.toReversed()) {
      const footprint = liveFootprint(project, variant, ["slot" in event ? event.value : event]);
      if ("slot" in event && this.sources.has(event.slot)) continue;
      if ("slot" in event && this.exits.length === 0 && this.accessesTo(event.slot).every(isWritten)) {
        const value = standInFor(event.value, variant.fates);
        const isShort =
          value.getWidth() <= longestArgument ||
          (this.taken.has(plainName(event.slot)) && !value.getText().includes("\n"));
        const reordered = [...this.inlined].filter(
          ({ slot }) => this.slots.indexOf(slot) < this.slots.indexOf(event.slot),
        );
        const mayWait =
          (isLast || (isTimeless(footprint) && !someDescendant(value, ts.isCallExpression))) &&
          commute(
            footprint,
            overtaking |
              liveFootprint(
                project,
                variant,
                reordered.map((own) => own.value),
              ),
          );
        if (isShort && mayWait && !hasComments(event.step)) {
          this.inlined.add(event);
          this.locals.delete(event.slot);
          continue;
        }
      }
      overtaking |= footprint;
      isLast &&= "slot" in event;
    }
    for (const slot of this.locals.keys()) {
      const name = plainName(slot);
      this.locals.set(slot, this.freeLocal([name, `resolved${upperFirst(name)}`]));
    }
  }

  private linesOf(step: ts.Node, printer: Printer, homeless: string[]): string[] {
    const definitions = this.definitions.filter((definition) => definition.step === step);
    if (ts.isPropertyDeclaration(step) && definitions.length === 0) return [];
    if (definitions.length === 0) return step === this.division.superStep ? [] : [printer.statements([step])];
    const comments = ts.isStatement(step) && step !== this.division.superStep ? commentsOf(step) : [];
    const declared = definitions.flatMap(({ slot, value }) => {
      const name = this.locals.get(slot);
      const type =
        name && takesTypeFromContext(value) ? typeOfSlot(this.draft, slot, this.division.owner) : "";
      return name ? `const ${name}${type && `: ${type}`} = ${printer.expression(value)};` : [];
    });
    if (declared.length === 0) homeless.push(...comments);
    return declared.length > 0 ? [...comments, ...declared] : [];
  }

  private isDueAt(slot: Slot, step: ts.Node): boolean {
    const origin = slot.kind === "field" ? slot.declaration : undefined;
    if (origin && (ts.isParameter(origin) || origin.initializer))
      return ts.isParameter(origin) || origin === step;
    return [...this.accessesTo(slot), ...this.exits].some((node) => contains(step, node));
  }

  /** The declaration of a variable that stands for a field that is set in several places. */
  private variable(slot: Slot, printer: Printer): string {
    const origin = slot.kind === "field" ? slot.declaration : undefined;
    const value =
      origin &&
      (ts.isParameter(origin)
        ? this.share.variant.codeFor(origin)
        : origin.initializer && printer.expression(origin.initializer));
    const type = value && !origin.type ? "" : typeOfSlot(this.draft, slot, this.division.owner);
    const keyword = value && !this.accessesTo(slot).some(isWritten) ? "const" : "let";
    return `${keyword} ${this.locals.get(slot)}${type && `: ${type}`}${value ? ` = ${value}` : ""};`;
  }

  private variableFor(slot: Slot): string | undefined {
    const source = this.sources.get(slot);
    return source ? this.share.variant.codeFor(source as ts.NamedDeclaration) : this.locals.get(slot);
  }

  private accessesTo(slot: Slot): ts.PropertyAccessExpression[] {
    return slot.kind === "field"
      ? accessesIn(this.share.variant, this.steps).filter(({ name }) => name.text === slot.name)
      : [];
  }

  /** Whether no inner variable of the same name hides it where the field is read. */
  private isVisible(variable: ts.NamedDeclaration, reads: readonly ts.Node[]): boolean {
    const namesakes = descendants(this.division.owner.body, ts.isIdentifier).filter(
      (name) =>
        isBinding(name) &&
        name.text === variable.name?.getText() &&
        name !== variable.name &&
        this.share.variant.alive.has(name),
    );
    return namesakes.length === 0 || reads.every(isWritten);
  }

  private freeLocal(wishes: readonly string[]): string {
    const name = freeName(wishes, (wish) => this.taken.has(wish) || !isDeclarationName(wish));
    this.taken.add(name);
    return name;
  }
}

export function plainName({ name }: Slot): string {
  return name.replace(/^[#_]+(?=\p{L})/u, "").replace(/^#/, "");
}

export function isBinding(name: ts.Node): boolean {
  const { parent } = name;
  const declares =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isFunctionDeclaration(parent) ||
    ts.isClassDeclaration(parent);
  return declares && parent.name === name;
}

export function hasGapAbove(step: ts.Node): boolean {
  return (
    ts.isStatement(step) && /\n[ \t]*\r?\n/.test(step.getSourceFile().text.slice(step.pos, step.getStart()))
  );
}

function commentsOf(step: ts.Node): string[] {
  const file = step.getSourceFile();
  const ranges = [...attachedComments(step), ...(ts.getTrailingCommentRanges(file.text, step.end) ?? [])];
  return ranges.map(({ pos, end }) => codeOf({ file, start: pos, end }));
}

function hasComments(step: ts.Node): boolean {
  return storeAt(step) !== undefined && commentsOf(step).length > 0;
}

/** Whether the expression would get another type without the field's. */
function takesTypeFromContext(value: ts.Expression): boolean {
  if (ts.isParenthesizedExpression(value)) return takesTypeFromContext(value.expression);
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].some(takesTypeFromContext);
  if (ts.isBinaryExpression(value)) return takesTypeFromContext(value.right);
  if (ts.isNewExpression(value))
    return !value.typeArguments && /^(Weak)?(Map|Set)$|^(Array|Promise)$/.test(value.expression.getText());
  if (ts.isCallExpression(value))
    return /^JSON\.parse$|\.map$/.test(value.expression.getText()) && !ts.isIdentifier(value.expression);
  return (
    ts.isArrayLiteralExpression(value) ||
    ts.isObjectLiteralExpression(value) ||
    ts.isFunctionLike(value) ||
    value.kind === ts.SyntaxKind.NullKeyword
  );
}
