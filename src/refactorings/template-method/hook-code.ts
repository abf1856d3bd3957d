import { ts } from "ts-morph";
import { referencesTo } from "../../engine/analysis/references";
import type { TextEdit } from "../../engine/api";
import { mentions } from "../../engine/branching/methods";
import { inputTypeOf } from "../../engine/branching/signature";
import { isWithin } from "../../engine/branching/ties";
import type { Draft } from "../../engine/edit/draft";
import type { Spot } from "../../engine/edit/home";
import { printType, typeParametersOf } from "../../engine/edit/print-type";
import { codeOf } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { freeName } from "../../engine/syntax/names";
import {
  enclosingFunction,
  hasModifier,
  isInJavaScript,
  isWritten,
  nameText,
} from "../../engine/syntax/nodes";
import { completes, endsFunction, type Hook } from "./hooks";
import { areSameTypes } from "./shared-types";
import type { Method } from "./siblings";
import type { TypeNames } from "./type-names";
import { returnedTypeOf, type Variable, type Variables } from "./variables";

export interface Setting {
  readonly draft: Draft;
  readonly methods: readonly [Method, ...Method[]];
  readonly variables: Variables;
  readonly typeNames: TypeNames;
  /** Where the template stands. */
  readonly at: Spot;
}

/** Spells a type that each class has, for the base class or for one of them. */
type Speller = (types: readonly ts.Type[], wish: string) => string;

/**
 * A hook as its declaration, its call and its implementations. Steps that may return early tell the template so:
 * by `false` if there is nothing else to tell, and otherwise by `done` in what they return.
 */
export class HookCode {
  private readonly returned: readonly ts.Type[];
  private readonly returnsValue: boolean;
  private readonly isTyped: boolean;

  constructor(
    private readonly setting: Setting,
    readonly hook: Hook,
    readonly name: string,
  ) {
    const { project } = setting.draft;
    this.isTyped = !isInJavaScript(setting.methods[0]);
    this.returned = hook.gap.blocks
      .flatMap((block) => enclosingFunction(block) ?? [])
      .map((owner) => returnedTypeOf(project, owner));
    this.returnsValue =
      hook.captures.some(({ returns }) => returns.some(({ expression }) => expression)) ||
      (hook.returns === "finally" &&
        this.isTyped &&
        this.returned.some(({ flags }) => !(flags & ts.TypeFlags.Void)));
  }

  /** Whether a class that has no steps here need not implement it. */
  get isOptional(): boolean {
    const { gap, outputs, returns } = this.hook;
    return (
      outputs.length === 0 &&
      returns !== "early" &&
      !this.returnsValue &&
      gap.runs.some((run) => run.length === 0)
    );
  }

  /** From its name to its return type, as the base class has it. */
  declaration(): string {
    const { typeNames, at } = this.setting;
    const names = this.hook.inputs.map(({ name }) => (this.isOptional ? `_${name}` : name));
    return this.signature(names, (types, wish) => typeNames.shared(types, wish, at), at);
  }

  implementation(index: number): { signature: string; body: string } {
    const { draft, methods } = this.setting;
    const { gap, captures, inputs, outputs, returns } = this.hook;
    const at = (methods[index] ?? methods[0]).parent;
    const spell: Speller = (types) => (types[index] ? printType(draft, types[index], at) : "void");
    const run = gap.runs[index] ?? [];
    const isRead = (own: Variable): boolean =>
      captures[index]?.inputs.some(({ declaration }) => declaration === own.declarations[index]) ?? false;
    const isUsed = (own: Variable): boolean => isRead(own) || outputs.includes(own);
    const nameOf = ({ name, declarations }: Variable): string =>
      (declarations[index] && nameText(declarations[index])) ?? name;
    const names = inputs
      .slice(0, inputs.findLastIndex(isUsed) + 1)
      .map((own) => (isUsed(own) ? nameOf(own) : `_${own.name}`));
    const unset = [
      ...new Set(
        captures[index]?.inputs.flatMap(({ declaration }) => this.setting.variables.of(declaration) ?? []),
      ),
    ].filter((own) => !inputs.includes(own));
    const valueOf = (own: Variable): string => {
      const declaration = own.declarations[index];
      return inputs.includes(own) || unset.includes(own) || (declaration && isWithin(run, declaration))
        ? nameOf(own)
        : "undefined";
    };
    const fields = outputs.map((own) =>
      valueOf(own) === own.name ? own.name : `${own.name}: ${valueOf(own)}`,
    );
    const edits =
      returns === "early" ? (captures[index]?.returns ?? []).flatMap((own) => this.earlyReturn(own)) : [];
    const only = this.soleOutput;
    const last = run.at(-1);
    const given = only && valueGivenBy(last, only.declarations[index]);
    const isShortened =
      given &&
      last &&
      only &&
      (ts.isVariableStatement(last) || unset.includes(only)) &&
      !referencesTo(draft.project, only.declarations[index] ?? last).some(
        (use) => isWithin(run, use) && !(isWritten(use) && use.parent === given.parent),
      );
    if (isShortened) edits.push({ start: last.getStart(), end: given.getStart(), text: "return " });
    const ending =
      !completes(run) || isShortened
        ? ""
        : returns === "early"
          ? `return ${this.isFlagged ? "true" : `{ ${["done: false", ...fields].join(", ")} }`};`
          : outputs.length > 0
            ? `return ${only ? valueOf(only) : `{ ${fields.join(", ")} }`};`
            : "";
    const declarations = (isShortened ? unset.filter((own) => own !== only) : unset).map(
      (own) => `let ${nameOf(own)}${this.typed(() => spell(this.setting.variables.typesOf(own), own.name))};`,
    );
    const steps = run[0] ? codeOf(spanWithComments(run[0], last), edits) : "";
    return {
      signature: this.signature(names, spell, at),
      body: [...declarations, steps, ending].filter(Boolean).join("\n"),
    };
  }

  /** The statements of the template that take the gap's place. `outcomes` are the locals that earlier calls added. */
  call(outcomes = new Set<string>()): string {
    const { methods, typeNames, variables, at, draft } = this.setting;
    const { gap, inputs, outputs, returns, isAsync } = this.hook;
    const call = `${isAsync ? "await " : ""}this.${this.name}(${inputs.map(({ name }) => name).join(", ")})`;
    if (returns === "finally") {
      const isGuarded = ts.findAncestor(gap.blocks[0], ts.isTryStatement) !== undefined;
      if (this.returnsValue) return `return ${isGuarded ? call : call.replace(/^await /, "")};`;
      return endsFunction(gap) ? `${call};` : `${call};\nreturn;`;
    }
    if (returns === "early" && this.isFlagged) return `if (!${isAsync ? `(${call})` : call}) return;`;
    const outcome = freeName("outcome", (name) => outcomes.has(name) || mentions(methods[0].getText(), name));
    if (returns === "early") outcomes.add(outcome);
    const lines =
      returns === "early"
        ? [
            `const ${outcome} = ${call};`,
            `if (${outcome}.done) return${this.returnsValue ? ` ${outcome}.value` : ""};`,
          ]
        : [];
    const source = returns === "early" ? outcome : call;
    const isNew = ({ declarations }: Variable): boolean =>
      declarations.some((own, index) => own && isWithin(gap.runs[index] ?? [], own));
    const isChangedLater = ({ declarations }: Variable): boolean =>
      declarations.some(
        (own, index) =>
          own &&
          referencesTo(draft.project, own).some(
            (use) => isWritten(use) && !isWithin(gap.runs[index] ?? [], use),
          ),
      );
    const names = outputs.map(({ name }) => name).join(", ");
    const pattern = this.soleOutput ? names : `{ ${names} }`;
    if (outputs.length === 0) return lines.join("\n") || `${call};`;
    if (outputs.every(isNew))
      return [...lines, `${outputs.some(isChangedLater) ? "let" : "const"} ${pattern} = ${source};`].join(
        "\n",
      );
    const declared = outputs
      .filter(isNew)
      .map(
        (own) =>
          `let ${own.name}${this.typed(() => typeNames.shared(variables.typesOf(own), own.name, at))};`,
      );
    return [
      ...lines,
      ...declared,
      pattern === names ? `${names} = ${source};` : `(${pattern} = ${source});`,
    ].join("\n");
  }

  /** The one value that it returns as it is. A promise would be awaited on the way, so that goes in an object. */
  private get soleOutput(): Variable | undefined {
    const { checker } = this.setting.draft.project;
    const { outputs, returns, isAsync } = this.hook;
    const [only, another] = outputs;
    if (!only || another || returns !== "never") return undefined;
    const isPromise = this.setting.variables
      .typesOf(only)
      .some((type) => !(type.flags & ts.TypeFlags.Instantiable) && checker.getAwaitedType(type) !== type);
    return isAsync && isPromise ? undefined : only;
  }

  private get isFlagged(): boolean {
    return !this.returnsValue && this.hook.outputs.length === 0;
  }

  private earlyReturn(statement: ts.ReturnStatement): TextEdit[] {
    const { expression } = statement;
    const at = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });
    if (expression) return [at(expression.getStart(), "{ done: true, value: "), at(expression.end, " }")];
    const value = this.isFlagged
      ? "false"
      : this.returnsValue
        ? "{ done: true, value: undefined }"
        : "{ done: true }";
    return [at(statement.getStart() + "return".length, ` ${value}`)];
  }

  private typed(type: () => string): string {
    return this.isTyped ? `: ${type()}` : "";
  }

  private signature(names: readonly string[], spell: Speller, at: Spot): string {
    const { draft, methods } = this.setting;
    const parameters = this.hook.inputs
      .slice(0, names.length)
      .map((own, index) => names[index] + this.typed(() => spell(this.inputTypes(own), own.name)));
    const tail = `(${parameters.join(", ")})${this.typed(() => this.resultType(spell))}`;
    const text = [
      tail,
      ...this.hook.gap.runs.flat().map((node) => node.getText()),
      ...(methods[0].typeParameters ?? []).map((own) => own.constraint?.getText()),
    ];
    const generics = methods[0].typeParameters?.filter(({ name }) => mentions(text.join(), name.text));
    return this.name + typeParametersOf(draft, generics, at).declared + tail;
  }

  /** As narrow as the common steps above have made it, for all the classes that use it here. */
  private inputTypes(variable: Variable): readonly ts.Type[] {
    const { project } = this.setting.draft;
    const declared = this.setting.variables.typesOf(variable);
    const used = this.hook.captures.map(({ inputs }, index) => {
      const input = inputs.find(({ declaration }) => declaration === variable.declarations[index]);
      const type = declared[index];
      return input && type && (type.isUnion() || type.flags & ts.TypeFlags.Unknown)
        ? inputTypeOf(project, input)
        : input && type;
    });
    const isNarrowed =
      used.every((type, index) => !type || type !== declared[index]) &&
      areSameTypes(
        project,
        used.flatMap((own) => own ?? []),
      );
    const narrow = used.find(Boolean);
    return declared.map((type, index) =>
      isNarrowed && narrow && areSameTypes(project, declared)
        ? narrow
        : used.every(Boolean) && !areSameTypes(project, declared)
          ? (used[index] ?? type)
          : type,
    );
  }

  private resultType(spell: Speller): string {
    const { checker } = this.setting.draft.project;
    const { outputs, returns, isAsync, captures, gap } = this.hook;
    const typeOf = (own: Variable): string => spell(this.setting.variables.typesOf(own), own.name);
    const fields = outputs.map((own) => `${own.name}: ${typeOf(own)}`);
    let value = this.returnsValue ? spell(this.returned, "result") : "void";
    const owner = gap.blocks[0] && enclosingFunction(gap.blocks[0]);
    const types = captures.flatMap((own) =>
      own.returns.flatMap(({ expression }) => (expression ? checker.getTypeAtLocation(expression) : [])),
    );
    const promises =
      owner && hasModifier(owner, ts.SyntaxKind.AsyncKeyword)
        ? types.filter((own) => checker.getAwaitedType(own) !== own)
        : [];
    if (promises.length > 0 && (!isAsync || returns === "early"))
      value = `${promises.length < types.length ? `${value} | ` : ""}Promise<${value}>`;
    const early = `{ done: true${this.returnsValue ? `; value: ${value}` : ""} } | { ${["done: false", ...fields].join("; ")} }`;
    const only = this.soleOutput;
    const plain = outputs.length === 0 ? value : only ? typeOf(only) : `{ ${fields.join("; ")} }`;
    const type = returns !== "early" ? plain : this.isFlagged ? "boolean" : early;
    return isAsync ? `Promise<${type}>` : type;
  }
}

/** The value in a last step such as `const sql = value` or `sql = value`. */
function valueGivenBy(
  last: ts.Statement | undefined,
  declaration: ts.Node | undefined,
): ts.Expression | undefined {
  if (!last || !declaration) return undefined;
  if (ts.isVariableStatement(last)) {
    const [only, another] = last.declarationList.declarations;
    return only === declaration && !another ? only.initializer : undefined;
  }
  const write = ts.isExpressionStatement(last) ? last.expression : undefined;
  const isPlain =
    write && ts.isBinaryExpression(write) && write.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return isPlain && write.left.getText() === nameText(declaration) ? write.right : undefined;
}
