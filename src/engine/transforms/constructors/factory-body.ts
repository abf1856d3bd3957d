// A constructor's code as the body of a static method: fields become values that are handed to `new`.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { codeOf } from "../../syntax/code";
import { attachedComments } from "../../syntax/comments";
import { contains, isWritten } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { Printer } from "../specialise/print";
import { isOwnAccess, storeAt, superCallAt } from "./fields";
import { instanceUses } from "./instance-needs";
import { takesTypeFromContext, typeOfSlot } from "./slot-types";
import type { SlotValues } from "./slot-values";
import type { Slot } from "./slots";
import { hasGapAbove } from "./variant";

export class FactoryBody {
  private readonly edits: TextEdit[];
  private readonly printer: Printer;
  /** The locals that are set in several places, or in a nested one, and are not declared yet. */
  private readonly undeclared: Set<Slot>;
  /** The comments of stores that leave no statement behind. */
  private readonly comments: string[] = [];
  private readonly instance: string;

  /** `edits` are made on the way. */
  constructor(
    private readonly draft: Draft,
    private readonly values: SlotValues,
    instanceName: string,
    edits: readonly TextEdit[],
  ) {
    const { variant, after } = values.share;
    const { owner, rewrites, alive } = variant;
    this.instance = after.length > 0 ? values.freeLocal([instanceName, "instance"]) : "";
    const uses = instanceUses(variant.nodesIn(after), owner).filter(
      (use) => !edits.some(({ start }) => start === use.getStart()),
    );
    this.edits = [...edits, ...variant.edits, ...uses.map((use) => substitution(use, this.instance))];
    for (const slot of values.slots) {
      const name = values.variableFor(slot);
      if (name)
        this.edits.push(
          ...values.accessesTo(slot).map((access) => substitution(access, name, !name.startsWith("-"))),
        );
    }
    this.printer = new Printer(draft, { at: owner.body, rewrites, alive, edits: this.edits, outerNames: [] });
    this.undeclared = new Set(
      [...values.locals.keys()].filter(
        (slot) => !values.definitions.some((definition) => definition.slot === slot),
      ),
    );
  }

  valueOf(slot: Slot): string {
    const inline = this.values.inlined.get(slot);
    return inline ? this.printer.expression(inline) : (this.values.variableFor(slot) ?? "undefined");
  }

  /** `creation` is the `new` in which it ends. */
  code(creation: string): string {
    const { values, instance } = this;
    const { variant, after } = values.share;
    for (const exit of values.exits)
      this.edits.push({
        start: exit.getStart(),
        end: exit.getStart() + "return".length,
        text: `return ${creation}`,
      });
    const lines = values.steps.flatMap((step) => {
      const code = this.destructuring(step) ?? [...this.declarationsDueAt(step), ...this.linesOf(step)];
      return code.length > 0 && hasGapAbove(step) ? ["", ...code] : code;
    });
    lines.push(...[...this.undeclared].map((slot) => this.declaration(slot)));
    if (lines.includes("", 1)) lines.push("");
    lines.push(...this.comments);
    if (instance) lines.push(`const ${instance} = ${creation};`, this.printer.statements(after));
    if (variant.completes) lines.push(`return ${instance || creation};`);
    return lines.join("\n").trim();
  }

  private linesOf(step: ts.Node): string[] {
    const { values, printer } = this;
    const definitions = values.definitions.filter((definition) => definition.step === step);
    if (definitions.length === 0)
      return ts.isPropertyDeclaration(step) || superCallAt(step) ? [] : [printer.statements([step])];
    const comments = storeAt(step) ? commentsOf(step) : [];
    const declared = definitions.flatMap(({ slot, value }) => {
      const name = values.locals.get(slot);
      const type = name && takesTypeFromContext(value) ? this.typeOf(slot) : "";
      return name ? `const ${name}${type && `: ${type}`} = ${printer.expression(value)};` : [];
    });
    if (declared.length === 0) this.comments.push(...comments);
    return declared.length > 0 ? [...comments, ...declared] : [];
  }

  /** `[this.a, this.b] = pair` declares its variables itself. */
  private destructuring(step: ts.Node): string[] | undefined {
    const assignment = ts.isExpressionStatement(step) ? step.expression : step;
    if (!ts.isBinaryExpression(assignment) || !ts.isArrayLiteralExpression(assignment.left)) return undefined;
    const slots = assignment.left.elements.map((element) =>
      [...this.undeclared].find(
        (slot) =>
          isOwnAccess(element) && slot.name === element.name.text && this.values.soleWriterOf(slot) === step,
      ),
    );
    if (slots.includes(undefined)) return undefined;
    for (const slot of slots) if (slot) this.undeclared.delete(slot);
    this.edits.push({ start: step.getStart(), end: step.getStart() + 1, text: "const [" });
    return [this.printer.statements([step])];
  }

  private declarationsDueAt(step: ts.Node): string[] {
    const due = [...this.undeclared].filter((slot) => {
      const origin = slot.kind === "field" ? slot.declaration : undefined;
      if (origin && (ts.isParameter(origin) || origin.initializer))
        return ts.isParameter(origin) || origin === step;
      return [...this.values.accessesTo(slot), ...this.values.exits].some((node) => contains(step, node));
    });
    for (const slot of due) this.undeclared.delete(slot);
    return due.map((slot) => this.declaration(slot));
  }

  private declaration(slot: Slot): string {
    const { values } = this;
    const origin = slot.kind === "field" ? slot.declaration : undefined;
    const value =
      origin && ts.isParameter(origin)
        ? values.share.variant.codeFor(origin)
        : origin?.initializer && this.printer.expression(origin.initializer);
    const type = value && !origin?.type ? "" : this.typeOf(slot);
    const keyword = value && !values.accessesTo(slot).some(isWritten) ? "const" : "let";
    return `${keyword} ${values.locals.get(slot)}${type && `: ${type}`}${value ? ` = ${value}` : ""};`;
  }

  private typeOf(slot: Slot): string {
    return typeOfSlot(this.draft, slot, this.values.share.variant.owner);
  }
}

function commentsOf(step: ts.Node): string[] {
  const file = step.getSourceFile();
  const ranges = [...attachedComments(step), ...(ts.getTrailingCommentRanges(file.text, step.end) ?? [])];
  return ranges.map(({ pos, end }) => codeOf({ file, start: pos, end }));
}
