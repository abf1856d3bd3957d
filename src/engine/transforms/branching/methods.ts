import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Destination, InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { removeFromList } from "../../codegen/edits/lists";
import { remove, styled } from "../../codegen/edits/statements";
import { copyCode } from "../../codegen/printing/copy-code";
import { printType, typeParametersOf } from "../../codegen/printing/print-type";
import { printParameter } from "../../codegen/signatures/parameters";
import { nounOf } from "../../patterns/branching/branchings";
import { referencesTo } from "../../semantics/references";
import { returnedTypeOf } from "../../semantics/type-flow";
import { boundNames } from "../../syntax/identifiers";
import { freeName } from "../../syntax/names";
import { contains, descendants, isInJavaScript, isWithin, isWritten, thisOwnerOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { placed } from "../extract-function/call";
import { ExtractedFunction } from "../extract-function/extracted-function";
import type { Variable } from "../extract-function/extraction";
import { isVar, replacedSpanOf } from "../extract-function/fragment";
import type { TypeSpeller } from "../extract-function/result";
import { hasWord, outputTypeOf, typeArgumentsFor, typeParametersNeeded } from "../extract-function/types";
import { declareMissing, declareWhereAssigned, settledLocals } from "../specialise/locals";
import { Printer } from "../specialise/print";
import { remaining } from "../specialise/rewrites";
import { type CaseBody, isFluent, leavesEarly, type Operation } from "./case-body";
import { holderCasts, holderReads, narrowedHolder, passedHolderReads } from "./holder";
import { isCalledUnbound } from "./key";

/** What the methods of all operations have in common. */
export interface Surroundings {
  readonly destination: Destination;
  readonly edits: readonly TextEdit[];
  readonly movingAlong: readonly ts.Node[];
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
  readonly variable?: Variable;
}

export interface MethodCode {
  readonly head: string;
  readonly body: string;
  /** The head with all parameters, for a base class. Absent if the code is of use only to its own class. */
  readonly baseHead?: string;
}

/** One operation as a method of the interface and of each class, and its call. */
export class Method {
  private readonly extracted: ExtractedFunction;
  private readonly parameters: Parameter[];
  private readonly resultType: string;
  private readonly edits: TextEdit[];
  /** The parameter that holds the key, such as `shape` for `shape.kind`. */
  private readonly holder?: Parameter;

  constructor(
    private readonly draft: Draft,
    readonly name: string,
    readonly operation: Operation,
    private readonly around: Surroundings,
  ) {
    const { region, bodies } = operation;
    const { context, destination } = around;
    this.extracted = new ExtractedFunction(draft, region.extraction);
    const spell = this.speller(destination, around.selfType);
    const isVoid = isFluent(region) && !isInJavaScript(operation.subject.owner);
    this.resultType = isVoid ? "void" : this.extracted.resultType(spell);

    const passed = passedHolderReads(draft.project, operation);
    const inputs = this.extracted.parameters(spell).map(({ name, type, variable }): Parameter => {
      const { uses = [] } =
        region.fragment.captures.inputs.find((local) => variable.declarations.includes(local.declaration)) ??
        {};
      return { name, type, variable, argument: name, uses: uses.filter((use) => !isWithin(passed, use)) };
    });
    const isNeeded = (parameter: Parameter): boolean =>
      bodies.some((body) => this.isUsed(parameter, body)) || this.isOnlyInDeadCode(parameter);
    this.parameters = [context, ...inputs, ...this.holderParameter(passed)].filter(isNeeded);
    const reads: readonly ts.Node[] = holderReads(operation);
    this.holder = this.parameters.find(
      (parameter) => parameter !== context && parameter.uses.some((use) => reads.includes(use)),
    );
    this.edits = [...around.edits, ...passed.map((read) => substitution(read, this.holder?.name ?? ""))];
  }

  /** As the interface declares it. */
  get signature(): string {
    return this.headOf(this.parameters);
  }

  /** Puts a call in the region's place. `receiver` is the code that finds the class. */
  delegate(receiver: string): void {
    const { draft, extracted, parameters } = this;
    const { region, subject } = this.operation;
    const { owner } = subject;
    const types = parameters.map(({ type }) => type).join();
    const generics = typeArgumentsFor(this.typeParametersIn(types + this.resultType), types);
    const { context } = this.around;
    const isLoose = parameters.includes(context) && isCalledUnbound(draft.project, subject.source);
    const passed = parameters
      .map(({ argument }) => (isLoose ? argument.replace(/^this\./, "this?.") : argument))
      .join(", ");
    const call = `${receiver}.${this.name}${generics}(${passed})`;
    const spell = this.speller(region.run[0] ?? owner, () => "this");
    // Another class cannot promise the type `this`, only the class.
    const promised = /\bthis\b/.test(draft.project.checker.typeToString(returnedTypeOf(draft.project, owner)))
      ? extracted.resultType(spell)
      : "";
    const cast = promised && promised !== this.resultType ? `${call} as ${promised}` : call;
    const isOperand = cast !== call && (region.extraction.finalAwaits ?? region.extraction.isGenerator);
    const edits = isFluent(region)
      ? [placed(draft, region.fragment, styled(draft, `${call};\nreturn this;`, region.run[0] ?? owner))]
      : extracted.callEdits(isOperand ? `(${cast})` : cast, spell, owner);
    for (const adopted of region.code.filter(({ end }) => end <= replacedSpanOf(region.fragment).start))
      remove(draft, adopted);
    for (const {
      declarations: [local],
    } of region.extraction.locals) {
      const isLeftOver =
        local && referencesTo(draft.project, local).every((use) => isWithin(region.code, use));
      if (
        isLeftOver &&
        ts.isVariableDeclarationList(local.parent) &&
        local.parent.declarations.length > 1 &&
        !(local as ts.VariableDeclaration).initializer
      )
        removeFromList(draft, local.parent.declarations, local);
    }
    draft.apply(owner.getSourceFile(), edits);
  }

  /** `sharing` are the bodies of all values that have this code. */
  codeFor(body: CaseBody, sharing: readonly CaseBody[]): MethodCode {
    const { draft, operation } = this;
    const { isAsync, isGenerator } = operation.region.extraction;
    const holderType = this.holder && narrowedHolder(draft, operation, sharing, this.around.destination);
    const casts = holderType
      ? []
      : holderCasts(draft.project, operation).filter(([read]) => body.alive.has(read));
    const code = this.statementsOf({ ...body, rewrites: new Map([...body.rewrites, ...casts]) });
    const all = this.parameters.map((parameter) => ({
      ...parameter,
      name: this.isUsed(parameter, body) ? parameter.name : parameter.name.replace(/^_?/, "_"),
      type: (parameter === this.holder ? holderType : this.dependentType(parameter, body)) ?? parameter.type,
    }));
    const used = all.slice(0, this.parameters.findLastIndex((parameter) => this.isUsed(parameter, body)) + 1);
    const modifiers = `${isAsync ? "async " : ""}${isGenerator ? "*" : ""}`;
    const isGeneral =
      !hasWord(code, "this") && all.every(({ type }, index) => type === this.parameters[index]?.type);
    return {
      head: modifiers + this.headOf(used, code),
      body: code,
      baseHead: isGeneral ? modifiers + this.headOf(all, code) : undefined,
    };
  }

  private statementsOf(body: CaseBody): string {
    const { draft } = this;
    const { destination: at, movingAlong, selfType } = this.around;
    const { code, run, extraction } = this.operation.region;
    const parts = this.extracted.bodyParts(0, this.speller(at, selfType));
    const variables = [
      ...extraction.locals.flatMap(({ declarations }) => declarations[0] ?? []),
      ...code
        .flatMap((part) => descendants(part, ts.isVariableDeclaration))
        .filter(isVar)
        .flatMap(({ name }) => boundNames(name).map(({ parent }) => parent as ts.Declaration)),
    ];
    const isReturned = (node: ts.Node): boolean =>
      extraction.outputs.some((output) => output.declarations[0] === node && this.isHandedBack(output, body));
    const { prologue, edits } = declareMissing(draft, { code, at, ...body }, variables, isReturned);
    const rewrites = new Map(body.rewrites);
    const settled = settledLocals(draft.project, remaining(code, rewrites), body.alive).filter(
      ({ variable, step }) =>
        !isReturned(variable) &&
        !isVar(variable) &&
        !rewrites.has(step) &&
        !extraction.finalAwaits &&
        referencesTo(draft.project, variable).every(
          (use) => !body.alive.has(use) || contains(step.parent, use),
        ),
    );
    edits.push(...declareWhereAssigned(settled, [], body.alive, rewrites));
    const printer = new Printer(draft, {
      ...body,
      rewrites,
      at,
      edits: [...this.edits, ...parts.edits, ...edits],
      outerNames: this.parameters.map(({ name }) => name),
      movingAlong,
      uncommented: run[0],
    });
    const ending = body.ending === "outputs" ? parts.epilogue : body.ending ? this.missingReturn() : "";
    return [...prologue, printer.statements(code), ending].filter(Boolean).join("\n");
  }

  /** Spells types as the function does, and `this` as the class. */
  private speller(at: InsertionPoint, selfType: () => string): TypeSpeller {
    const { checker } = this.draft.project;
    const { type: declared } = this.operation.subject.owner;
    const written = declared ? [declared, ...((declared as ts.TypeReferenceNode).typeArguments ?? [])] : [];
    return (types, name, variable) => {
      const spelling = variable
        ? undefined
        : written.find((node) => checker.getTypeFromTypeNode(node) === types[0]);
      const isCopied =
        spelling && !ts.isTypePredicateNode(spelling) && !hasWord(spelling.getText(), "typeof");
      const code = isCopied
        ? copyCode(this.draft, spelling, at)
        : this.extracted.speller(at)(types, name, variable);
      return code.replace(/(["'`]).*?\1|\bthis\b(?![.:])/g, (word) => (word === "this" ? selfType() : word));
    };
  }

  private holderParameter(passed: readonly ts.Expression[]): Parameter[] {
    const { draft, operation, around } = this;
    const [first] = holderReads(operation);
    if (!first || passed.length === 0) return [];
    const text = operation.region.code.map((part) => part.getText()).join("\n");
    const isTaken = (name: string): boolean =>
      name === around.context.name || new RegExp(`(?<![.#\\w])${name}\\b`).test(text);
    const type = printType(draft, draft.project.checker.getTypeAtLocation(first), around.destination);
    return [
      { name: freeName(nounOf(first.getText()), isTaken), type, argument: first.getText(), uses: passed },
    ];
  }

  private isUsed({ uses, variable }: Parameter, body: CaseBody): boolean {
    return (
      (!!variable && this.isHandedBack(variable, body)) ||
      uses.some((use) => body.alive.has(use) && !this.around.heldReads.has(use))
    );
  }

  private isHandedBack(variable: Variable, body: CaseBody): boolean {
    const { region } = this.operation;
    const isReturned = body.ending === "outputs" || leavesEarly(region, body.alive, body.rewrites);
    const outlives = this.extracted.result.outputsAt("return").includes(variable);
    return region.extraction.outputs.includes(variable) && (isReturned || outlives);
  }

  /** What only unreachable code reads is still passed, or it would be left unused. */
  private isOnlyInDeadCode({ variable }: Parameter): boolean {
    const { subject, region, bodies } = this.operation;
    const declaration = variable?.declarations[0];
    if (!declaration || declaration === subject.root) return false;
    return referencesTo(this.draft.project, declaration).every((use) =>
      isWithin(region.code, use)
        ? !contains(subject.tests[0].read, use) && !bodies.some(({ alive }) => alive.has(use))
        : isWritten(use),
    );
  }

  /** In `{ type, payload }`, the value of one tells the type of the other. */
  private dependentType({ uses, variable }: Parameter, { alive }: CaseBody): string | undefined {
    const { checker } = this.draft.project;
    const { root } = this.operation.subject;
    if (
      !ts.isBindingElement(root) ||
      variable?.declarations[0]?.parent !== root.parent ||
      isInJavaScript(root)
    )
      return undefined;
    const types = uses.filter((use) => alive.has(use)).map((use) => checker.getTypeAtLocation(use));
    const widest = types.find((type) => types.every((other) => checker.isTypeAssignableTo(other, type)));
    return widest && printType(this.draft, widest, this.around.destination);
  }

  /** For a value that no branch took, and for which the compiler did not ask for a `return`. */
  private missingReturn(): string {
    const { project } = this.draft;
    const { checker, config } = project;
    const { subject, region } = this.operation;
    if (region.extraction.isGenerator || isInJavaScript(subject.owner)) return "";
    const output = this.extracted.result.soleOutput;
    const [declaration, declared] = [output?.declarations[0], output?.types[0]];
    const type =
      declaration && declared
        ? outputTypeOf(project, region.fragment, declaration, declared)
        : returnedTypeOf(project, subject.owner);
    if (type.flags & ts.TypeFlags.Void && !config.options.noImplicitReturns) return "";
    return checker.isTypeAssignableTo(checker.getUndefinedType(), type)
      ? "return undefined;"
      : "return undefined as never;";
  }

  private headOf(parameters: readonly Parameter[], body = ""): string {
    const rest = `(${parameters.map(({ name, type }) => printParameter({ name, type }).typed).join(", ")})${this.resultType && `: ${this.resultType}`}`;
    return (
      this.name +
      typeParametersOf(this.draft, this.typeParametersIn(`${rest} ${body}`), this.around.destination)
        .declared +
      rest
    );
  }

  private typeParametersIn(code: string): ts.TypeParameterDeclaration[] {
    const { owner } = this.operation.subject;
    const host = thisOwnerOf(owner.body ?? owner)?.parent;
    return typeParametersNeeded(code, owner, host && ts.isClassLike(host) ? host.parent : undefined);
  }
}
