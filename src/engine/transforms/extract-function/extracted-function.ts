import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { styled } from "../../codegen/edits/statements";
import { copyCode } from "../../codegen/printing/copy-code";
import { requiredTypeParametersOf } from "../../codegen/printing/print-type";
import { printParameter, printParameters } from "../../codegen/signatures/parameters";
import type { Local } from "../../semantics/captures";
import { assignmentsTo } from "../../semantics/constants";
import { referencesTo } from "../../semantics/references";
import { indentRest } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { isBinding, isScopeLookup } from "../../syntax/identifiers";
import { freeName, upperFirst } from "../../syntax/names";
import { isInJavaScript, isWithin, nameText, someDescendant } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import { callStatements, placed } from "./call";
import { endsRound, exitOf, type Extraction, type Variable } from "./extraction";
import {
  completes,
  expressionOf,
  type Fragment,
  handlersAround,
  plainAssignmentIn,
  replacedSpanOf,
  valueGivenBy,
} from "./fragment";
import { typeAtStart } from "./narrowing";
import { needForAsync, withoutAsync } from "./pauses";
import { Result, type TypeSpeller } from "./result";
import {
  inputTypeOf,
  keepInferredGuard,
  typeArgumentsFor,
  typeCode,
  typeParametersNeeded,
  untypedArrayName,
} from "./types";

export interface ExtractedParameter {
  readonly variable: Variable;
  readonly name: string;
  /** Empty in JavaScript. */
  readonly type: string;
  /** Whether this alternative reads it or hands it on. */
  readonly isUsed: boolean;
}

/** An alternative's body in parts, for a caller that prints the statements itself. */
export interface BodyParts {
  /** Declares the locals. May be empty. */
  readonly prologue: string;
  /** To the fragment's text: its exits become returns. */
  readonly edits: readonly TextEdit[];
  /** Hands back the outputs, for where the end can be reached. May be empty. */
  readonly epilogue: string;
}

/** Writes an extraction: the head and the body of each alternative, by its index, and the one call. */
export class ExtractedFunction {
  readonly result: Result;
  private readonly isTyped: boolean;

  constructor(
    private readonly draft: Draft,
    readonly extraction: Extraction,
  ) {
    this.result = new Result(draft.project, extraction);
    this.isTyped = !isInJavaScript(extraction.fragments[0].parent);
  }

  /** Spells the types of one alternative. */
  speller(at: InsertionPoint, index = 0): TypeSpeller {
    return (types, _, variable) =>
      types[index] ? typeCode(this.draft, types[index], at, variable?.declarations[index]) : "void";
  }

  /** One for each input, named as the alternative names it. Without an index, named as at the call. */
  parameters(spell: TypeSpeller, index?: number): ExtractedParameter[] {
    const { inputs, outputs } = this.extraction;
    return inputs.map((variable) => ({
      variable,
      name: index === undefined ? variable.name : this.nameIn(index, variable),
      type: this.isTyped ? spell(this.inputTypes(variable), variable.name, variable) : "",
      isUsed:
        index === undefined ||
        outputs.some((output) => this.carrierOf(index, output) === variable) ||
        !!this.localIn(index, variable),
    }));
  }

  /** Empty in JavaScript. */
  resultType(spell: TypeSpeller): string {
    return this.isTyped ? this.result.type(spell) : "";
  }

  /**
   * `name<T>(a: A): R`, without `async` and `*`. Unused parameters get an underscore, or go if they are last.
   * `scope` is the class or function whose type parameters the function can see.
   */
  head(
    name: string,
    parameters: readonly Omit<ExtractedParameter, "variable">[],
    resultType: string,
    at: InsertionPoint,
    scope?: ts.Node,
  ): string {
    const declared = parameters
      .slice(0, parameters.findLastIndex(({ isUsed }) => isUsed) + 1)
      .map((parameter) =>
        printParameter(parameter.isUsed ? parameter : { ...parameter, name: `_${parameter.name}` }),
      );
    const rest = `(${printParameters(declared, "typed")})${resultType && `: ${resultType}`}`;
    const generics = this.typeParameters([...parameters.map(({ type }) => type), resultType].join(), scope);
    return name + requiredTypeParametersOf(this.draft, generics, at) + rest;
  }

  /** Those that the types of the signature, or the code of any alternative, name. */
  typeParameters(signature: string, scope?: ts.Node): ts.TypeParameterDeclaration[] {
    const { fragments } = this.extraction;
    const named = fragments.flatMap(({ captures }) =>
      captures.inputs.filter(({ declaration }) => ts.isTypeParameterDeclaration(declaration)),
    );
    return typeParametersNeeded(
      [signature, ...named.map(({ name }) => name)].join(),
      fragments[0].parent,
      scope,
    );
  }

  /** The statements of an alternative as they read at `at`, with their comments and any further edits. */
  body(index: number, at: InsertionPoint, more: readonly TextEdit[] = []): string {
    const fragment = this.fragment(index);
    const { prologue, edits, epilogue } = this.bodyParts(index, this.speller(at, index), true);
    const span = replacedSpanOf(fragment);
    const above = fragment.code.filter(({ end }) => end <= span.start).map((node) => spanWithComments(node));
    const copies = [...above, span].map((part) => {
      const within = [...edits, ...more].filter(({ start, end }) => part.start <= start && end <= part.end);
      return copyCode(this.draft, part, at, within, fragment.code).replace(/^;/, "");
    });
    const code = copies.filter(Boolean).join("\n");
    return [prologue, expressionOf(fragment) ? `return ${code};` : code, epilogue].filter(Boolean).join("\n");
  }

  /** With `mayShorten`, a last `const sql = value` becomes `return value`. */
  bodyParts(index: number, spell: TypeSpeller, mayShorten = false): BodyParts {
    const { project } = this.draft;
    const { result } = this;
    const { outputs, locals, exits, finalAwaits } = this.extraction;
    const fragment = this.fragment(index);
    const { code, captures } = fragment;
    const valueOf = (output: Variable): string => this.outputIn(index, output);
    const returned = (value: string): string => `return${value && ` ${value}`}`;
    const edits: TextEdit[] = [];
    const replace = (start: number, end: number, text: string): void => void edits.push({ start, end, text });

    const awaited = finalAwaits?.filter(({ statement }) => isWithin(code, statement));
    for (const { statement, operand, jump } of awaited ?? []) {
      replace(statement.getStart(), operand.getStart(), expressionOf(fragment) ? "" : "return ");
      if (jump) replace(jump.pos, jump.end, "");
    }
    for (const jump of awaited ? [] : captures.jumps) {
      const value = result.value(valueOf, endsRound(fragment, jump) ? undefined : exitOf(jump));
      replace(jump.getStart(), (jump.label ?? jump.getFirstToken() ?? jump).end, returned(value));
    }
    for (const node of exits.includes("return") && !result.isBare ? captures.returns : []) {
      const { expression } = node;
      const opening = result.returnsValue
        ? result.value(valueOf, "return", "").slice(0, -" }".length)
        : result.value(valueOf, "return");
      const keywordEnd = node.getStart() + "return".length;
      if (!expression)
        replace(keywordEnd, keywordEnd, ` ${opening}${result.returnsValue ? "undefined }" : ""}`);
      else if (result.returnedLiteral) replace(expression.getStart(), expression.end, opening);
      else {
        replace(expression.getStart(), expression.getStart(), opening);
        replace(expression.end, expression.end, " }");
      }
    }
    for (const output of outputs) {
      const array = untypedArrayName(output.declarations[index]);
      if (array && isWithin(code, array))
        replace(array.end, array.end, `: ${spell(output.types, output.name, output)}`);
    }

    const { soleOutput } = result;
    const sole = soleOutput?.declarations[index];
    const last = code.at(-1);
    const given = last && sole && valueGivenBy(last);
    const usesInside = sole ? referencesTo(project, sole).filter((use) => isWithin(code, use)) : [];
    const receiver = given?.parent === sole ? undefined : last && plainAssignmentIn(last)?.left;
    const isOnlySetLast =
      (given?.parent === sole || usesInside.length > 0) && usesInside.every((use) => use === receiver);
    const isShortened =
      mayShorten && !awaited && captures.jumps.length === 0 && !untypedArrayName(sole) && isOnlySetLast;
    if (isShortened && last && given) replace(last.getStart(), given.getStart(), "return ");

    const isReplaced = (use: ts.Node): boolean =>
      edits.some(({ start, end }) => start <= use.getStart() && use.end <= end);
    const declarations = locals.filter((variable) => {
      const uses = this.localIn(index, variable)?.uses ?? [];
      return !uses.every(isReplaced) && !uses.some(isBinding);
    });
    const typed = (variable: Variable): string =>
      this.isTyped ? `: ${spell(variable.types, variable.name, variable)}` : "";
    const value = (isShortened && given) || awaited || !completes(fragment) ? "" : result.value(valueOf);
    return {
      prologue: declarations
        .map((variable) => `let ${this.nameIn(index, variable)}${typed(variable)};`)
        .join("\n"),
      edits,
      epilogue: value && `return ${value};`,
    };
  }

  /** `<T>`, if the call has to spell them out. */
  typeArguments(spell: TypeSpeller, scope?: ts.Node): string {
    const inferable = this.parameters(spell)
      .map(({ type }) => type)
      .join();
    return typeArgumentsFor(this.typeParameters(`${inferable} ${this.resultType(spell)}`, scope), inferable);
  }

  /** `a, b`: the inputs, as the call passes them. */
  get arguments(): string {
    return this.extraction.inputs.map(({ name }) => name).join(", ");
  }

  /**
   * The edits that put a call, such as `this.step(a, b)`, in the first fragment's place. They also reach into the
   * function around it, where that must keep its timing or its type guard. They are made for `draft.apply` or `copyCode`.
   * Several calls in one function share `takenNames`, and each takes the edits so far as `earlier` and gives them back.
   */
  callEdits(
    call: string,
    spell: TypeSpeller,
    at: InsertionPoint,
    takenNames = new Set<string>(),
    earlier: readonly TextEdit[] = [],
  ): TextEdit[] {
    const { draft, extraction } = this;
    const [fragment] = extraction.fragments;
    const { code, parent, owner } = fragment;
    const handsOver =
      extraction.isAsync &&
      extraction.isTailCall &&
      extraction.fragments.every(
        (other) => handlersAround(other).length === 0 && !needForAsync(draft.project, other),
      );
    const { edits, indent } = handsOver
      ? withoutAsync(draft, extraction.fragments)
      : { edits: [], indent: "" };
    for (const edit of earlier) {
      const margin = owner?.body && owner.body.pos < edit.start && edit.end < owner.end ? indent : "";
      edits.push({ ...edit, text: (edit.text.endsWith("\n") ? margin : "") + indentRest(edit.text, margin) });
    }
    if (owner && extraction.isTailCall) edits.push(...keepInferredGuard(draft, owner, at));
    for (const input of extraction.inputs) {
      const array = untypedArrayName(input.declarations[0]);
      if (array)
        edits.push({ start: array.end, end: array.end, text: `: ${spell(input.types, input.name, input)}` });
    }
    const isAwaited =
      !handsOver && !extraction.isAwaitOptional && (extraction.isAsync || !!extraction.finalAwaits);
    const value = `${extraction.isGenerator ? "yield* " : isAwaited ? "await " : ""}${call}`;
    const expression = expressionOf(fragment);
    if (expression) {
      const { parent: around } = expression;
      const isBare =
        /^[\w$]/.test(call) &&
        value === call &&
        !/ as /.test(call) &&
        around.getText() === `(${expression.getText()})`;
      return [
        ...edits,
        substitution(isBare ? around : expression, value, value === call || parent === owner),
      ];
    }
    const statements = callStatements(draft.project, extraction, this.result, {
      value,
      returnsPromise: handsOver,
      takenNames,
      typeOf: (output) => spell(output.types, output.name, output),
    });
    const replacement = placed(
      draft,
      fragment,
      indentRest(styled(draft, statements, code[0] ?? parent), indent),
    );
    // What was inserted above the next statement, such as a comment, stays with that statement.
    return code.length > 0 ? [...edits, replacement] : [replacement, ...edits];
  }

  private fragment(index: number): Fragment {
    return this.extraction.fragments[index] ?? this.extraction.fragments[0];
  }

  private localIn(index: number, { declarations }: Variable): Local | undefined {
    return this.fragment(index).captures.inputs.find(
      ({ declaration }) => declaration === declarations[index],
    );
  }

  /** A variable that the alternative only hands on must not hide a name that it uses. */
  private nameIn(index: number, variable: Variable): string {
    const local = this.localIn(index, variable);
    if (local) return local.name;
    const { code } = this.fragment(index);
    const declaration = variable.declarations[index];
    const name = (declaration && nameText(declaration)) ?? variable.name;
    const isSpelled = (text: string): boolean =>
      code.some((part) =>
        someDescendant(part, (node) => (isScopeLookup(node) || isBinding(node)) && node.getText() === text),
      );
    return freeName([name, `current${upperFirst(name)}`], isSpelled);
  }

  /** The input from which an alternative takes an output that it does not set. */
  private carrierOf(index: number, output: Variable): Variable | undefined {
    const declaration = output.declarations[index];
    return this.extraction.inputs.find(
      (input) => input === output || (declaration && input.declarations[index] === declaration),
    );
  }

  private outputIn(index: number, output: Variable): string {
    const declaration = output.declarations[index];
    const { code } = this.fragment(index);
    const source = this.carrierOf(index, output) ?? (this.localIn(index, output) && output);
    if (!declaration || !isWithin(code, declaration))
      return source ? this.nameIn(index, source) : "undefined";
    const isSet =
      !ts.isVariableDeclaration(declaration) ||
      !!declaration.initializer ||
      assignmentsTo(this.draft.project, declaration).some((write) => isWithin(code, write));
    return `${nameText(declaration)}${isSet || !this.isTyped ? "" : "!"}`;
  }

  /** As narrow as the code above has made it. An alternative that does not read it is called with the same values. */
  private inputTypes(variable: Variable): readonly ts.Type[] {
    const { project } = this.draft;
    const { fragments, outputs } = this.extraction;
    const narrowed = fragments.map((fragment, index) => {
      const [local, type] = [this.localIn(index, variable), variable.types[index]];
      const [first, ...others] = local?.uses.filter(ts.isExpression) ?? [];
      const isOpen =
        type &&
        (type.isUnion() ||
          type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive) ||
          type.getSymbol()?.members);
      const isFixed =
        !local?.isWritten && !outputs.includes(variable) && !untypedArrayName(local?.declaration);
      if (!first || !isOpen || !isFixed) return local && type;
      const start = typeAtStart(project, fragment, first);
      return project.checker.isTypeAssignableTo(type, start)
        ? type
        : inputTypeOf(project, fragment, [first, ...others]);
    });
    const known = narrowed.filter((type) => !!type);
    if (known.length === narrowed.length) return known;
    const isUniform = new Set(known).size === 1 && new Set(variable.types).size === 1;
    return isUniform ? variable.types.map((type) => known[0] ?? type) : variable.types;
  }
}
