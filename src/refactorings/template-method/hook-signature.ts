import { ts } from "ts-morph";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { typeParametersOf } from "../../engine/codegen/printing/print-type";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { enclosingFunction, hasModifier, isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { inputTypeOf } from "../../engine/transforms/branching/input-type";
import { mentions } from "../../engine/transforms/branching/methods";
import type { Hook } from "./hooks";
import { areSameTypes, widest } from "./shared-types";
import type { Method } from "./siblings";
import type { TypeNames } from "./type-names";
import type { Variable, Variables } from "./variables";

export interface Setting {
  readonly draft: Draft;
  readonly methods: readonly [Method, ...Method[]];
  readonly variables: Variables;
  readonly typeNames: TypeNames;
  /** Where the template stands. */
  readonly at: InsertionPoint;
}

/** Spells a type that each class has, for the base class or for one of them. */
export type Speller = (types: readonly ts.Type[], preferred: string) => string;

/**
 * What a hook takes and gives. Steps that may return early tell the template so: by `false` if there is nothing
 * else to tell, and otherwise by `done` in what they return.
 */
export class HookSignature {
  private readonly returned: readonly ts.Type[];
  protected readonly returnsValue: boolean;
  private readonly isTyped: boolean;

  constructor(
    protected readonly setting: Setting,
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
    return this.signature(
      names,
      (types, preferred) => typeNames.shared(widest(this.setting.draft.project, types), preferred, at),
      at,
    );
  }

  /** The one value that it returns as it is. A promise would be awaited on the way, so that goes in an object. */
  protected get soleOutput(): Variable | undefined {
    const { checker } = this.setting.draft.project;
    const { outputs, returns, isAsync } = this.hook;
    const [only, another] = outputs;
    if (!only || another || returns !== "never") return undefined;
    const isPromise = this.setting.variables
      .typesOf(only)
      .some((type) => !(type.flags & ts.TypeFlags.Instantiable) && checker.getAwaitedType(type) !== type);
    return isAsync && isPromise ? undefined : only;
  }

  protected get isFlagged(): boolean {
    return !this.returnsValue && this.hook.outputs.length === 0;
  }

  protected typed(type: () => string): string {
    return this.isTyped ? `: ${type()}` : "";
  }

  protected signature(names: readonly string[], spell: Speller, at: InsertionPoint): string {
    const { draft, methods } = this.setting;
    const parameters = this.hook.inputs
      .slice(0, names.length)
      .map((input, index) => names[index] + this.typed(() => spell(this.inputTypes(input), input.name)));
    const tail = `(${parameters.join(", ")})${this.typed(() => this.resultType(spell))}`;
    const text = [
      tail,
      ...this.hook.gap.runs.flat().map((node) => node.getText()),
      ...(methods[0].typeParameters ?? []).map((typeParameter) => typeParameter.constraint?.getText()),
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
        ? inputTypeOf(project, input, inputs)
        : input && type;
    });
    const known = used.flatMap((type) => type ?? []);
    const [narrow] =
      areSameTypes(project, known) && areSameTypes(project, widest(project, declared)) ? known : [];
    const isGuarded = narrow !== undefined && (used.every(Boolean) || areSameTypes(project, declared));
    return isGuarded ? declared.map(() => narrow) : known.length === used.length ? known : declared;
  }

  private resultType(spell: Speller): string {
    const { checker } = this.setting.draft.project;
    const { outputs, returns, isAsync, captures, gap } = this.hook;
    const typeOf = (variable: Variable): string =>
      spell(this.setting.variables.typesOf(variable), variable.name);
    const fields = outputs.map((output) => `${output.name}: ${typeOf(output)}`);
    let value = this.returnsValue ? spell(this.returned, "result") : "void";
    const owner = gap.blocks[0] && enclosingFunction(gap.blocks[0]);
    const types = captures.flatMap((capture) =>
      capture.returns.flatMap(({ expression }) => (expression ? checker.getTypeAtLocation(expression) : [])),
    );
    const promises =
      owner && hasModifier(owner, ts.SyntaxKind.AsyncKeyword)
        ? types.filter((type) => checker.getAwaitedType(type) !== type)
        : [];
    if (promises.length > 0 && (!isAsync || returns === "early"))
      value = `${promises.length < types.length ? `${value} | ` : ""}Promise<${value}>`;
    const early = `{ done: true${this.returnsValue ? `; value: ${value}` : ""} } | { ${["done: false", ...fields].join("; ")} }`;
    const only = this.soleOutput;
    const plain = outputs.length === 0 ? value : only ? typeOf(only) : `{ ${fields.join("; ")} }`;
    const type = returns !== "early" ? plain : this.isFlagged ? "boolean" : early;
    if (type.startsWith("{") && /(?<!typeof )\bthis\b(?!:)/.test(type))
      refuse(
        gap.runs.flat()[0] ?? this.setting.methods[0],
        "The hook would have to return a `this` type inside an object, which TypeScript cannot spell.",
      );
    return isAsync ? `Promise<${type}>` : type;
  }
}
