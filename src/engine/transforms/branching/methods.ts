import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { printType, typeParametersOf } from "../../codegen/printing/print-type";
import { nounOf } from "../../patterns/branching/branchings";
import type { Local } from "../../semantics/captures";
import { referencesTo } from "../../semantics/references";
import { freeName } from "../../syntax/names";
import { isInJavaScript, isWritten, thisOwnerOf } from "../../syntax/nodes";
import { Printer } from "../specialise/print";
import type { Case, Operation } from "./family";
import { inputTypeOf } from "./input-type";
import { holderCasts, holderReads, narrowedHolder, unionHolding } from "./key";
import { type Outcome, outcomeOf, returnTypeCode, typeCode } from "./signature";
import type { Variant } from "./variant";

/** What the methods of all operations have in common. */
export interface Surroundings {
  readonly destination: Destination;
  readonly edits: readonly TextEdit[];
  readonly movingAlong: readonly ts.Node[];
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];
  /** The parameter that stands for `this`, with the nodes that need it. */
  readonly context: Parameter;
  readonly selfType: () => string;
  /** Reads of the subject that the class for unknown values answers from its own field. */
  readonly heldReads: ReadonlySet<ts.Node>;
}

export interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly argument: string;
  readonly uses: readonly ts.Node[];
}

export interface MethodCode {
  readonly head: string;
  readonly body: string;
  /** The head with all parameters, for a base class. Absent if the code is of use only to its own class. */
  readonly baseHead?: string;
}

/** One operation as a method of the interface and of each class. */
export class Method {
  readonly outcome: Outcome;
  private readonly parameters: Parameter[];
  private readonly returnType: string;
  private readonly edits: TextEdit[];
  private readonly holder?: Parameter;

  constructor(
    private readonly draft: Draft,
    readonly name: string,
    readonly operation: Operation,
    private readonly around: Surroundings,
  ) {
    const { project } = draft;
    const { destination, context } = around;
    this.outcome = outcomeOf(project, operation);
    this.returnType = returnTypeCode(draft, operation, this.outcome, destination, around.selfType);
    const inputs = operation.region.inputs
      .filter(({ declaration }) => !ts.isTypeParameterDeclaration(declaration))
      .sort((a, b) => a.declaration.pos - b.declaration.pos);
    const passed = passedHolderReads(draft, operation);
    const isPassed = (use: ts.Node): boolean =>
      passed.some((read) => read.pos <= use.pos && use.end <= read.end);
    const locals = inputs.map((input) => ({
      ...input,
      all: input,
      uses: input.uses.filter((use) => !isPassed(use)),
    }));
    // What only unreachable code reads is still passed, or it would be left unused.
    const isOnlyInDeadCode = ({ declaration, uses }: Local): boolean =>
      declaration !== operation.subject.root &&
      !operation.variants.some(({ alive }) => uses.some((use) => alive.has(use))) &&
      referencesTo(project, declaration).every((use) => uses.includes(use) || isWritten(use));
    this.parameters = [
      ...(operation.variants.some((variant) => this.isUsed(context, variant)) ? [context] : []),
      ...locals
        .filter(
          (local) =>
            isOnlyInDeadCode(local.all) || operation.variants.some((variant) => this.isUsed(local, variant)),
        )
        .map(({ name, declaration, uses, all }) => {
          const type = typeCode(draft, declaration, inputTypeOf(project, all, inputs), destination);
          return { name, type, argument: name, uses };
        }),
    ];
    const reads = holderReads(operation);
    const [first] = reads;
    if (first && passed.length > 0) {
      const text = operation.region.code.map((part) => part.getText()).join("\n");
      const isTaken = (preferred: string): boolean =>
        preferred === context.name || new RegExp(`(?<![.#\\w])${preferred}\\b`).test(text);
      const type = printType(draft, project.checker.getTypeAtLocation(first), destination);
      this.parameters.push({
        name: freeName(nounOf(first.getText()), isTaken),
        type,
        argument: first.getText(),
        uses: passed,
      });
    }
    this.holder = this.parameters
      .filter((parameter) => parameter !== context)
      .find(({ uses }) => uses.some((use) => reads.some((read) => read === use)));
    const renames = passed.map((read) => ({
      start: read.getStart(),
      end: read.end,
      text: this.holder?.name ?? "",
    }));
    this.edits = [...around.edits, ...renames];
  }

  /** As the interface declares it. */
  get signature(): string {
    return this.headOf(this.parameters, this.parameters.map(({ type }) => type).join() + this.returnType);
  }

  /** `.pay(order, amount)` */
  get call(): string {
    const inferable = this.parameters.map(({ type }) => type).join();
    const declared = this.typeParametersIn(inferable + this.returnType);
    const given = declared.every(({ name }) => mentions(inferable, name.text))
      ? ""
      : `<${declared.map(({ name }) => name.text).join(", ")}>`;
    return `.${this.name}${given}(${this.parameters.map(({ argument }) => argument).join(", ")})`;
  }

  codeFor(current: Case, variant: Variant, isFallback: boolean): MethodCode {
    const { draft, operation, outcome } = this;
    const { destination, movingAlong } = this.around;
    const { code, run } = operation.region;
    const isShared = ({ known }: Variant): boolean =>
      "value" in known ? current.values.some(({ value }) => value === known.value) : isFallback;
    const holderType =
      this.holder && narrowedHolder(draft, operation, operation.variants.filter(isShared), destination);
    const casts = holderType
      ? []
      : holderCasts(draft.project, operation).filter(([read]) => variant.alive.has(read));
    const rewrites = new Map([...variant.rewrites, ...casts]);
    const outerNames = this.parameters.map(({ name }) => name);
    const printing = {
      ...variant,
      rewrites,
      at: destination,
      edits: this.edits,
      outerNames,
      movingAlong,
      uncommented: run[0],
    };
    const body = [new Printer(draft, printing).statements(code), this.endingOf(variant)]
      .filter(Boolean)
      .join("\n");
    const all = this.parameters.map((parameter) => ({
      ...parameter,
      name: this.isUsed(parameter, variant) ? parameter.name : parameter.name.replace(/^_?/, "_"),
      type:
        (parameter === this.holder ? holderType : this.dependentType(parameter, variant)) ?? parameter.type,
    }));
    const modifiers = `${outcome.isAsync ? "async " : ""}${outcome.isGenerator ? "*" : ""}`;
    const headWith = (parameters: readonly Parameter[]): string =>
      modifiers +
      this.headOf(parameters, [...parameters.map(({ type }) => type), this.returnType, body].join());
    const used = all.slice(
      0,
      this.parameters.findLastIndex((parameter) => this.isUsed(parameter, variant)) + 1,
    );
    const isGeneral =
      !mentions(body, "this") && all.every(({ type }, index) => type === this.parameters[index]?.type);
    return { head: headWith(used), body, baseHead: isGeneral ? headWith(all) : undefined };
  }

  private isUsed(
    { name, uses }: Pick<Parameter, "name" | "uses">,
    { alive, ending, rewrites }: Variant,
  ): boolean {
    const isReturned =
      this.operation.region.result?.name === name &&
      (ending === "result" ||
        [...rewrites.values()].some((rewrite) => "text" in rewrite && rewrite.text === `return ${name};`));
    return isReturned || uses.some((use) => alive.has(use) && !this.around.heldReads.has(use));
  }

  /** In `{ type, payload }`, the value of one tells the type of the other. */
  private dependentType({ uses }: Parameter, { alive }: Variant): string | undefined {
    const { checker } = this.draft.project;
    const { root } = this.operation.subject;
    const input = this.operation.region.inputs.find((local) => local.uses.includes(uses[0] ?? root));
    if (!ts.isBindingElement(root) || input?.declaration.parent !== root.parent || isInJavaScript(root))
      return undefined;
    const types = uses.filter((use) => alive.has(use)).map((use) => checker.getTypeAtLocation(use));
    const widest = types.find((type) => types.every((other) => checker.isTypeAssignableTo(other, type)));
    return widest && printType(this.draft, widest, this.around.destination);
  }

  private endingOf({ ending }: Variant): string {
    const { checker, config } = this.draft.project;
    const { result } = this.operation.region;
    const { valueType, isGenerator } = this.outcome;
    if (ending === "result") return `return ${result?.name};`;
    if (!ending || !valueType || isGenerator || isInJavaScript(this.operation.subject.owner)) return "";
    if (valueType.flags & ts.TypeFlags.Void && !config.options.noImplicitReturns) return "";
    return checker.isTypeAssignableTo(checker.getUndefinedType(), valueType)
      ? "return undefined;"
      : "return undefined as never;";
  }

  private headOf(parameters: readonly Parameter[], text: string): string {
    const { declared } = typeParametersOf(this.draft, this.typeParametersIn(text), this.around.destination);
    const list = parameters.map(({ name, type }) => (type ? `${name}: ${type}` : name)).join(", ");
    return `${this.name}${declared}(${list})${this.returnType && `: ${this.returnType}`}`;
  }

  /** Those of the class and the function that the text needs, also through their constraints. */
  private typeParametersIn(text: string): ts.TypeParameterDeclaration[] {
    const outer: ts.TypeParameterDeclaration[] = [];
    ts.findAncestor(this.operation.subject.owner, (above) => {
      if (ts.isFunctionLike(above)) outer.unshift(...(above.typeParameters ?? []));
      return (
        above === thisOwnerOf(this.operation.subject.owner.body ?? above) && ts.isClassLike(above.parent)
      );
    });
    const all = [...this.around.typeParameters, ...outer];
    const needed = new Set(all.filter(({ name }) => mentions(text, name.text)));
    for (const parameter of needed) {
      for (const other of all) if (mentions(parameter.getText(), other.name.text)) needed.add(other);
    }
    return all.filter((parameter) => needed.has(parameter));
  }
}

export function mentions(code: string, name: string): boolean {
  return code.split(/[^\p{ID_Continue}$]+/u).includes(name);
}

/** A holder that is no plain local, such as `this.config`, is passed too where its type depends on the value. */
export function passedHolderReads({ project }: Draft, operation: Operation): ts.Expression[] {
  const { subject, variants } = operation;
  if (!subject.isStable || isInJavaScript(subject.owner) || !unionHolding(project, operation)) return [];
  return holderReads(operation).filter(
    (read) => !ts.isIdentifier(read) && variants.some(({ alive }) => alive.has(read)),
  );
}
