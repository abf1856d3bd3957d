import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { removeFromList } from "../../codegen/edits/lists";
import { mayTryBetterForm } from "../../codegen/edits/preference";
import { remove, styled } from "../../codegen/edits/statements";
import { printType, requiredTypeParametersOf } from "../../codegen/printing/print-type";
import { printParameter } from "../../codegen/signatures/parameters";
import { nounOf } from "../../patterns/branching/branchings";
import { referencesTo } from "../../semantics/references";
import { returnedTypeOf } from "../../semantics/type-flow";
import { boundNames } from "../../syntax/identifiers";
import { freeName, upperFirst } from "../../syntax/names";
import { contains, descendants, isInJavaScript, isWithin, isWritten, thisOwnerOf } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { withoutUndefined } from "../../syntax/type-text";
import { placed } from "../extract-function/call";
import { ExtractedFunction } from "../extract-function/extracted-function";
import type { Variable } from "../extract-function/extraction";
import { isVar, replacedSpanOf } from "../extract-function/fragment";
import { hasWord, typeArgumentsFor, typeParametersNeeded } from "../extract-function/types";
import { declareMissing, declareWhereAssigned, settledLocals } from "../specialise/locals";
import { Printer } from "../specialise/print";
import { remaining, standInFor } from "../specialise/rewrites";
import { asIncrement, isLiteralText, resultOf, tidyBody } from "../specialise/tidy";
import { ignoresSignOfZero, zeroOf } from "./accumulator";
import { type CaseBody, isDefault, isFluent, leavesEarly, onlyHasEffects, type Operation } from "./case-body";
import { holderCasts, holderReads, narrowedHolder, passedHolderReads, presentHolder } from "./holder";
import { isCalledUnbound } from "./key";
import {
  dependentType,
  missingReturn,
  narrowedKey,
  type Parameter,
  spellerOf,
  withoutLiterals,
} from "./member-types";
import { isInLoop } from "./region";
import { sharedTailOf } from "./shared-tail";

const longestTrivialBody = 25;

/** What the methods of all operations have in common. */
export interface Surroundings {
  readonly destination: Destination;
  readonly edits: readonly TextEdit[];
  readonly movingAlong: readonly ts.Node[];
  /** The parameters that stand for `this`, with the nodes that need them. */
  readonly contexts: readonly Parameter[];
  readonly selfType: () => string;
  /** Whether a member that only gives a literal may be a property. */
  readonly allowsConstants: boolean;
  /** Whether a case that does nothing may leave the member out. */
  readonly allowsOptional?: boolean;
  /** Reserves a name for a function that several cases call. */
  declareFunction(preferredNames: string[]): string;
  /** Set where the methods are members of the functions' own class and its subclasses. */
  readonly host?: ts.ClassLikeDeclaration;
}

/** One case's version of a member. */
export interface MemberCode {
  readonly name: string;
  /** In a class: up to the body, or up to the `=` of a constant. */
  readonly head: string;
  /** The head with all parameters, for a base class. Absent if the code is of use only to its own case. */
  readonly baseHead?: string;
  /** In an object, whose type gives those of the parameters, and with `isNarrowed` the narrow one of the holder too. */
  objectHead(isNarrowed: boolean): { modifiers: string; signature: string };
  readonly body: string;
  /** The expression, if the body only returns one. */
  readonly result?: string;
  /** The value, if the member is a property. */
  readonly constant?: string;
  /** Whether it reads better repeated than inherited. */
  readonly isTrivial: boolean;
  /** Whether it is what the `else` or the `default` did. */
  readonly isDefault: boolean;
  /** Whether other cases leave the member out. */
  readonly isOptional: boolean;
}

/** A body's statements. */
interface Version {
  /** As specialising left them. */
  readonly printed: string;
  code: string;
  /** The parameters whose types its values narrow. */
  readonly types: ReadonlyMap<Parameter, string>;
}

/** One operation as a member of the interface and of each case, and its call. */
export class Method {
  private readonly extracted: ExtractedFunction;
  private readonly parameters: Parameter[];
  private readonly resultType: string;
  private readonly edits: TextEdit[];
  /** The parameter that holds the key, such as `shape` for `shape.kind`. */
  private readonly holder?: Parameter;
  private readonly versions = new Map<CaseBody, Version>();
  /** The variable to which the caller adds the result. */
  private readonly total?: Parameter;
  /** Whether the cases that do nothing leave it out. */
  readonly isOptional: boolean;
  /** The function that several versions end with. */
  readonly tail?: { readonly name: string; readonly head: string; readonly body: string };

  constructor(
    private readonly draft: Draft,
    readonly name: string,
    readonly operation: Operation,
    private readonly around: Surroundings,
  ) {
    const { region, bodies } = operation;
    const { contexts, destination } = around;
    this.extracted = new ExtractedFunction(draft, region.extraction);
    const spell = spellerOf(draft, this.operation, this.extracted, destination, around.selfType);
    const isVoid = isFluent(region) && !isInJavaScript(operation.subject.owner);
    this.resultType = isVoid ? "void" : withoutLiterals(draft, operation, this.extracted.resultType(spell));

    const passed = passedHolderReads(draft.project, operation);
    const inputs = this.extracted.parameters(spell).map(({ name, type, variable }): Parameter => {
      const { uses = [] } =
        region.fragment.captures.inputs.find((local) => variable.declarations.includes(local.declaration)) ??
        {};
      return { name, type, variable, argument: name, uses: uses.filter((use) => !isWithin(passed, use)) };
    });
    const isNeeded = (parameter: Parameter): boolean =>
      bodies.some((body) => this.isUsed(parameter, body)) || this.isOnlyInDeadCode(parameter);
    const isKeyForDefault = (parameter: Parameter): boolean =>
      parameter.name === operation.subject.key &&
      bodies.every((body) => isDefault(body) || !this.isUsed(parameter, body));
    // The function's own parameters keep their order. Of the others, a case can leave out those that come last.
    const usersOf = (parameter: Parameter): number =>
      parameter.variable?.declarations[0]?.parent === operation.subject.owner && !isKeyForDefault(parameter)
        ? bodies.length + 1
        : bodies.filter((body) => this.isUsed(parameter, body)).length;
    const values = [...contexts.filter(({ isField }) => isField), ...inputs].sort(
      (a, b) => usersOf(b) - usersOf(a),
    );
    this.parameters = [
      ...contexts.filter(({ isField }) => !isField),
      ...values,
      ...this.holderParameter(passed),
    ].filter(isNeeded);
    const reads: readonly ts.Node[] = holderReads(operation);
    this.holder = this.parameters.find(
      (parameter) => !contexts.includes(parameter) && parameter.uses.some((use) => reads.includes(use)),
    );
    this.edits = [...around.edits, ...passed.map((read) => substitution(read, this.holder?.name ?? ""))];
    for (const body of new Set(bodies)) this.versions.set(body, this.versionOf(body));

    const total = this.parameters.find(
      ({ variable }) => variable && variable === this.extracted.result.soleOutput,
    );
    const zero = total?.variable && zeroOf(draft.project, region, total.variable);
    const increments = [...this.versions.values()].map(
      ({ printed }) =>
        zero && asIncrement(tidyBody(printed, { name: total.name, isTotal: true }), total.name, zero),
    );
    if (total && increments.every(Boolean)) {
      this.total = total;
      this.parameters.splice(this.parameters.indexOf(total), 1);
      [...this.versions.values()].forEach(
        (version, index) => (version.code = tidyBody(increments[index] ?? "")),
      );
    }
    this.tail = this.extractTail();
    this.isOptional = this.mostlyDoesNothing();
  }

  get holderType(): string | undefined {
    return this.holder?.type;
  }

  get allocatesInLoop(): boolean {
    const { region } = this.operation;
    return isInLoop(region) && !this.extracted.result.soleOutput && region.extraction.outputs.length > 0;
  }

  get onlyPicksValues(): boolean {
    return this.parameters.length === 0 && [...this.versions.values()].every(({ code }) => resultOf(code));
  }

  /** No code is more common than none. */
  private mostlyDoesNothing(): boolean {
    const codes = (this.around.allowsOptional ? this.operation.bodies : []).flatMap(
      (body) => this.versions.get(body)?.code ?? [],
    );
    const busy = codes.filter(Boolean);
    const idle = codes.length - busy.length;
    const repeatsOf = (code: string): number => busy.filter((other) => other === code).length;
    return (
      !(this.name in Object.prototype) &&
      onlyHasEffects(this.draft.project, this.operation.region) &&
      idle >= Math.max(1, Math.min(2, busy.length)) &&
      busy.every((code) => isTrivial(code) || repeatsOf(code) <= idle)
    );
  }

  get isProperty(): boolean {
    const { isAsync, isGenerator, finalAwaits } = this.operation.region.extraction;
    const isPlain = this.around.allowsConstants && !isAsync && !isGenerator && !finalAwaits;
    const isGeneric = this.typeParametersIn(this.resultType).length > 0;
    return (
      isPlain &&
      !isGeneric &&
      this.name !== "execute" &&
      this.parameters.length === 0 &&
      [...this.versions.values()].every(({ code }) => isLiteralText(resultOf(code)))
    );
  }

  /** As the interface declares it, perhaps with another type for the holder. */
  signature(holderType?: string): string {
    if (this.isProperty) return `readonly ${this.name}${this.resultType && `: ${this.resultType}`}`;
    const head = this.headOf(
      this.parameters.map((parameter) =>
        parameter === this.holder && holderType ? { ...parameter, type: holderType } : parameter,
      ),
    );
    return this.isOptional ? `${this.name}?${head.slice(this.name.length)}` : head;
  }

  /** Puts a call in the region's place. `receiver` is the code that finds the case. */
  delegate(receiver: string, takenNames: Set<string>): void {
    const { draft, extracted, parameters } = this;
    const { region, subject } = this.operation;
    const { owner } = subject;
    const types = parameters.map(({ type }) => type).join();
    const generics = typeArgumentsFor(this.typeParametersIn(types + this.resultType), types);
    const isLoose =
      this.around.contexts.some((context) => parameters.includes(context)) &&
      isCalledUnbound(draft.project, subject.source);
    const passed = parameters
      .map(({ argument }) => (isLoose ? argument.replace(/^this\./, "this?.") : argument))
      .join(", ");
    const member = `${region.isGuard ? "!" : ""}${receiver}.${this.name}`;
    const call = this.isProperty ? member : `${member}${this.isOptional ? "?." : ""}${generics}(${passed})`;
    const spell = spellerOf(draft, this.operation, this.extracted, region.run[0] ?? owner, () => "this");
    // Another class cannot promise the type `this`, only the class.
    const promised = /\bthis\b/.test(draft.project.checker.typeToString(returnedTypeOf(draft.project, owner)))
      ? extracted.resultType(spell)
      : "";
    const cast = promised && promised !== this.resultType ? `${call} as ${promised}` : call;
    const isOperand = cast !== call && (region.extraction.finalAwaits ?? region.extraction.isGenerator);
    const statements = isFluent(region)
      ? `${call};\nreturn this;`
      : this.total && `${this.total.name} += ${call};`;
    const edits = statements
      ? [placed(draft, region.fragment, styled(draft, statements, region.run[0] ?? owner))]
      : extracted.callEdits(isOperand ? `(${cast})` : cast, spell, owner, takenNames);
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

  codeFor(body: CaseBody | undefined): MemberCode | undefined {
    const version = body && this.versions.get(body);
    if (!version || (!version.code && this.isOptional)) return undefined;
    const { name, resultType } = this;
    const { code, types } = version;
    const { isAsync, isGenerator } = this.operation.region.extraction;
    const result = isGenerator ? undefined : resultOf(code);
    const modifiers = `${isAsync ? "async " : ""}${isGenerator ? "*" : ""}`;
    const count = this.parameters.findLastIndex((parameter) => this.isUsed(parameter, body)) + 1;
    const all = this.parameters.map((parameter) => ({
      ...parameter,
      name: this.isUsed(parameter, body) ? parameter.name : parameter.name.replace(/^_?/, "_"),
      type: types.get(parameter) ?? parameter.type,
    }));
    const head = this.headOf(all.slice(0, count), code);
    const objectHead = (isNarrowed: boolean): { modifiers: string; signature: string } => {
      const declared = this.parameters.slice(0, count).map((parameter, index) => {
        const type = isNarrowed && parameter === this.holder ? "" : (types.get(parameter) ?? "");
        return printParameter({ name: all[index]?.name ?? "", type }).typed;
      });
      const isGeneric = this.typeParametersIn(`${code} ${[...types.values()].join()}`).length > 0;
      return {
        modifiers,
        signature: isGeneric ? this.headOf(all, code).slice(name.length) : `(${declared.join(", ")})`,
      };
    };
    const shared = {
      name,
      objectHead,
      result,
      isTrivial: isTrivial(code),
      isDefault: isDefault(body),
      isOptional: this.isOptional,
      body: code || "// Nothing to do.",
    };
    if (this.isProperty)
      return {
        ...shared,
        constant: result,
        head: `readonly ${name}`,
        baseHead: `readonly ${name}${resultType && `: ${resultType}`}`,
      };
    const isGeneral = (!!this.around.host || !hasWord(code, "this")) && types.size === 0;
    return {
      ...shared,
      head: modifiers + head,
      baseHead: isGeneral ? modifiers + this.headOf(all, code) : undefined,
    };
  }

  private extractTail(): Method["tail"] {
    const { draft, operation, around } = this;
    const { extraction, run } = operation.region;
    const isOpen = ({ code, types }: Version): boolean =>
      types.size === 0 && (!!around.host || !hasWord(code, "this"));
    const versions = [...this.versions.values()].filter(isOpen);
    const names = this.parameters.map(({ name }) => name);
    const isPlain = !extraction.isAsync && !extraction.isGenerator && !extraction.finalAwaits;
    const tail = isPlain
      ? sharedTailOf(
          versions.map(({ code }) => code),
          names,
        )
      : undefined;
    // The start of a body may narrow a type for its end.
    if (!tail || !mayTryBetterForm(draft, run.at(-1) ?? operation.subject.owner)) return undefined;
    const name = around.declareFunction(
      ["finish", "complete"].map((verb) => verb + upperFirst(this.name.replace(/^compute(?=\p{Lu})/u, ""))),
    );
    const used = this.parameters.filter((parameter) => hasWord(tail.code, parameter.name));
    const call = `${around.host ? "this." : ""}${name}(${used.map((parameter) => parameter.name).join(", ")})`;
    const statement = `${onlyHasEffects(draft.project, operation.region) ? "" : "return "}${call};`;
    for (const version of versions) {
      const head = tail.heads.get(version.code);
      if (head !== undefined) version.code = `${head}\n${statement}`.trim();
    }
    return { name, head: name + this.headOf(used, tail.code).slice(this.name.length), body: tail.code };
  }

  private versionOf(body: CaseBody): Version {
    const { draft, operation, holder } = this;
    const { destination } = this.around;
    const rewrites = new Map(body.rewrites);
    const types = new Map<Parameter, string>();
    if (operation.region.isGuard) {
      const outcome = operation.region.run.map((test) => rewrites.get(standInFor(test, rewrites)))[0];
      const code = `return ${outcome?.kind === "text" && outcome.text === "false"};`;
      return { printed: code, code, types };
    }
    for (const parameter of this.parameters.filter((other) => this.isUsed(other, body))) {
      const type =
        parameter === holder
          ? (narrowedHolder(draft, operation, body, destination) ??
            presentHolder(draft, operation, body, destination))
          : (dependentType(draft, operation, destination, parameter, body) ??
            narrowedKey(draft, operation, destination, parameter, body, rewrites));
      if (type && type !== parameter.type) types.set(parameter, type);
    }
    for (const [read, cast] of holder && types.has(holder) ? [] : holderCasts(draft.project, operation))
      if (body.alive.has(read)) rewrites.set(read, cast);
    const printed = this.statementsOf({ ...body, rewrites });
    const { soleOutput } = this.extracted.result;
    const output = soleOutput && {
      name: soleOutput.name,
      ignoresSignOfZero: ignoresSignOfZero(draft.project, operation.region, soleOutput),
    };
    return { printed, code: tidyBody(printed, output), types };
  }

  private statementsOf(body: CaseBody): string {
    const { draft } = this;
    const { destination: at, movingAlong, selfType } = this.around;
    const { code, fragment, extraction } = this.operation.region;
    const parts = this.extracted.bodyParts(0, spellerOf(draft, this.operation, this.extracted, at, selfType));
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
      printsEveryBranch: true,
      uncommented: code.find(({ end }) => end > replacedSpanOf(fragment).start),
    });
    const ending =
      body.ending === "outputs"
        ? parts.epilogue
        : body.ending
          ? missingReturn(draft, this.operation, this.extracted)
          : "";
    return [...prologue, printer.statements(code), ending].filter(Boolean).join("\n");
  }

  private holderParameter(passed: readonly ts.Expression[]): Parameter[] {
    const { draft, operation, around } = this;
    const [first] = holderReads(operation);
    if (!first || passed.length === 0) return [];
    const text = operation.region.code.map((part) => part.getText()).join("\n");
    const isTaken = (name: string): boolean =>
      around.contexts.some((context) => context.name === name) ||
      new RegExp(`(?<![.#\\w])${name}\\b`).test(text);
    const type = isInJavaScript(first)
      ? ""
      : printType(draft, draft.project.checker.getTypeAtLocation(first), around.destination);
    return [
      {
        name: freeName(
          [nounOf(first.getText()), "item", "element"].filter((name) => name !== "key"),
          isTaken,
        ),
        type,
        argument: first.getText(),
        uses: passed,
      },
    ];
  }

  private isUsed({ uses, variable }: Parameter, body: CaseBody): boolean {
    return (!!variable && this.isHandedBack(variable, body)) || uses.some((use) => body.alive.has(use));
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

  private headOf(parameters: readonly Parameter[], body = ""): string {
    const required = parameters.findLastIndex((parameter) => !isOptionalInput(parameter));
    const declared = parameters.map(({ name, type }, index) =>
      index > required ? { name, type: withoutUndefined(type), isOptional: true } : { name, type },
    );
    const rest = `(${declared.map((parameter) => printParameter(parameter).typed).join(", ")})${this.resultType && `: ${this.resultType}`}`;
    const generics = this.typeParametersIn(`${rest} ${body}`);
    return this.name + requiredTypeParametersOf(this.draft, generics, this.around.destination) + rest;
  }

  private typeParametersIn(code: string): ts.TypeParameterDeclaration[] {
    const { owner } = this.operation.subject;
    const host = thisOwnerOf(owner.body ?? owner)?.parent;
    return typeParametersNeeded(
      code,
      owner,
      this.around.host ?? (host && ts.isClassLike(host) ? host.parent : undefined),
    );
  }
}

function isTrivial(code: string): boolean {
  return isLiteralText(resultOf(code)) || (code.length <= longestTrivialBody && !code.startsWith("throw"));
}

function isOptionalInput({ variable, type }: Parameter): boolean {
  const declaration = variable?.declarations[0];
  return (
    !!declaration &&
    ts.isParameter(declaration) &&
    !!declaration.questionToken &&
    type.endsWith("| undefined")
  );
}
