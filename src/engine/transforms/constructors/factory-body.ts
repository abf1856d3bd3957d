// A constructor's code as the body of a static method: fields become values that are handed to `new`.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { contains, isWritten } from "../../syntax/nodes";
import { substitution, takesTypeFromContext } from "../../syntax/operands";
import { Printer } from "../specialise/print";
import { isOwnAccess, storeAt, superCallAt } from "./fields";
import { typeOfInput } from "./input-types";
import type { InputValues } from "./input-values";
import type { ConstructorInput } from "./inputs";
import { instanceUses } from "./instance-needs";
import { commentsOn, hasBlankLineAbove } from "./specialised-body";

export class FactoryBody {
  private readonly edits: TextEdit[];
  private readonly printer: Printer;
  /** The locals that are set in several places, or in a nested one, and are not declared yet. */
  private readonly undeclared: Set<ConstructorInput>;
  /** The comments of stores that leave no statement behind. */
  private readonly comments: string[] = [];
  private readonly instance: string;

  /** `edits` are made on the way. */
  constructor(
    private readonly draft: Draft,
    private readonly values: InputValues,
    instanceNames: readonly string[],
    edits: readonly TextEdit[],
  ) {
    const { specialised, after } = values.work;
    const { owner, rewrites, alive } = specialised;
    this.instance = after.length > 0 ? values.freeLocal([...instanceNames, "instance"]) : "";
    const uses = instanceUses(specialised.nodesIn(after), owner).filter(
      (use) => !edits.some(({ start }) => start === use.getStart()),
    );
    this.edits = [...edits, ...specialised.edits, ...uses.map((use) => substitution(use, this.instance))];
    for (const input of values.inputs) {
      const name = values.variableFor(input);
      if (name)
        this.edits.push(
          ...values.accessesTo(input).map((access) => substitution(access, name, !name.startsWith("-"))),
        );
    }
    this.printer = new Printer(draft, { at: owner.body, rewrites, alive, edits: this.edits, outerNames: [] });
    this.undeclared = new Set(
      [...values.locals.keys()].filter(
        (input) => !values.definitions.some((definition) => definition.input === input),
      ),
    );
  }

  valueOf(input: ConstructorInput): string {
    const inline = this.values.inlined.get(input);
    return inline ? this.printer.expression(inline) : (this.values.variableFor(input) ?? "undefined");
  }

  /** The value as a property of the object of fields, under the comments of its store. */
  propertyOf(input: ConstructorInput, name: string): string {
    const { inlined, definitions } = this.values;
    const step = definitions.find((definition) => definition.input === input)?.step;
    const comments = step && storeAt(step) && inlined.has(input) ? commentsOn(step) : [];
    const value = this.valueOf(input);
    return [...comments, value === name ? name : `${name}: ${value}`].join("\n");
  }

  /** `creation` is the `new` in which it ends. */
  code(creation: string): string {
    const { values, instance } = this;
    const { specialised, after } = values.work;
    for (const exit of values.exits)
      this.edits.push({
        start: exit.getStart(),
        end: exit.getStart() + "return".length,
        text: `return ${creation}`,
      });
    let isNewParagraph = false;
    const lines = values.steps.flatMap((step) => {
      const code = this.destructuring(step) ??
        this.firstStore(step) ?? [...this.declarationsDueAt(step), ...this.linesOf(step)];
      // A step that leaves nothing behind hands its blank line on.
      const isSetOff = isNewParagraph || hasBlankLineAbove(step);
      isNewParagraph = isSetOff && code.length === 0;
      return code.length > 0 && isSetOff ? ["", ...code] : code;
    });
    lines.push(...[...this.undeclared].map((input) => this.declaration(input)));
    if (isNewParagraph || lines.includes("", 1)) lines.push("");
    lines.push(...this.comments);
    if (instance) lines.push(`const ${instance} = ${creation};`, this.printer.statements(after));
    if (specialised.completes) lines.push(`return ${instance || creation};`);
    return lines.join("\n").trim();
  }

  private linesOf(step: ts.Node): string[] {
    const { values, printer } = this;
    const definitions = values.definitions.filter((definition) => definition.step === step);
    if (definitions.length === 0)
      return ts.isPropertyDeclaration(step) || superCallAt(step) ? [] : [printer.statements([step])];
    const comments = storeAt(step) ? commentsOn(step) : [];
    const declared = definitions.flatMap(({ input, value }) => {
      const name = values.locals.get(input);
      const type =
        name && (takesTypeFromContext(value) || this.infersTypeArguments(value)) ? this.typeOf(input) : "";
      const annotation = /^(boolean|number|string|)$/.test(type) ? "" : `: ${type}`;
      return name ? `const ${name}${annotation} = ${printer.expression(value)};` : [];
    });
    const isProperty = definitions.some(({ input }) => values.inlined.has(input) && values.isProperty(input));
    if (declared.length === 0 && !values.isOnlyHandedOn(step) && !isProperty) this.comments.push(...comments);
    return declared.length > 0 ? [...comments, ...declared] : [];
  }

  /** `new List()` learns from its field what it holds. */
  private infersTypeArguments(value: ts.Expression): boolean {
    if (!ts.isNewExpression(value) || value.typeArguments) return false;
    const created = this.draft.project.checker.getTypeAtLocation(value.expression);
    return created.getConstructSignatures().some(({ typeParameters }) => typeParameters);
  }

  /** `[this.a, this.b] = pair` declares its variables itself. */
  private destructuring(step: ts.Node): string[] | undefined {
    const assignment = ts.isExpressionStatement(step) ? step.expression : step;
    if (!ts.isBinaryExpression(assignment) || !ts.isArrayLiteralExpression(assignment.left)) return undefined;
    const inputs = assignment.left.elements.map((element) =>
      [...this.undeclared].find(
        (input) =>
          isOwnAccess(element) &&
          input.name === element.name.text &&
          this.values.soleWriterOf(input) === step,
      ),
    );
    if (inputs.includes(undefined)) return undefined;
    for (const input of inputs) if (input) this.undeclared.delete(input);
    this.edits.push({ start: step.getStart(), end: step.getStart() + 1, text: "const [" });
    return [this.printer.statements([step])];
  }

  /** A field that is set again later is declared where it gets its first value. */
  private firstStore(step: ts.Node): string[] | undefined {
    const { values } = this;
    const store = storeAt(step);
    const input = [...this.undeclared].find(({ kind, name }) => kind === "field" && name === store?.name);
    if (!store || input?.kind !== "field" || values.accessesTo(input, [step]).length > 1) return undefined;
    if (input.declaration && (ts.isParameter(input.declaration) || input.declaration.initializer))
      return undefined;
    this.undeclared.delete(input);
    return [
      ...this.declarationsDueAt(step),
      ...commentsOn(step),
      variable("let", values.locals.get(input), this.typeOf(input), this.printer.expression(store.value)),
    ];
  }

  private declarationsDueAt(step: ts.Node): string[] {
    const due = [...this.undeclared].filter((input) => {
      const origin = input.kind === "field" ? input.declaration : undefined;
      if (origin && (ts.isParameter(origin) || origin.initializer))
        return ts.isParameter(origin) || origin === step;
      return [...this.values.accessesTo(input), ...this.values.exits].some((node) => contains(step, node));
    });
    for (const input of due) this.undeclared.delete(input);
    return due.map((input) => this.declaration(input));
  }

  private declaration(input: ConstructorInput): string {
    const { values } = this;
    const origin = input.kind === "field" ? input.declaration : undefined;
    const value =
      origin && ts.isParameter(origin)
        ? values.work.specialised.codeFor(origin)
        : origin?.initializer && this.printer.expression(origin.initializer);
    const type = value && !origin?.type ? "" : this.typeOf(input);
    const keyword = value && !values.accessesTo(input).some(isWritten) ? "const" : "let";
    return variable(keyword, values.locals.get(input), type, value);
  }

  private typeOf(input: ConstructorInput): string {
    return typeOfInput(this.draft, input, this.values.work.specialised.owner);
  }
}

/** A declaration, without the type that a literal tells. */
function variable(
  keyword: string,
  name: string | undefined,
  type: string,
  value: string | undefined,
): string {
  const isEvident = /^(boolean (true|false)|number -?\d+|string (["'])[^"']*\3)$/.test(`${type} ${value}`);
  return `${keyword} ${name}${type && !isEvident ? `: ${type}` : ""}${value ? ` = ${value}` : ""};`;
}
