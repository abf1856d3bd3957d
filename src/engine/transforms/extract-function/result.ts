import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { isThenable } from "../../semantics/concurrency";
import { alternativesOf, isNeverUndefined } from "../../semantics/constants";
import { returnedTypeOf } from "../../semantics/type-flow";
import { freeName } from "../../syntax/names";
import { enclosingFunction, type FunctionNode, hasModifier, isWithin } from "../../syntax/nodes";
import type { Extraction, Variable } from "./extraction";
import { completes, expressionOf, type Fragment } from "./fragment";
import { outputTypeOf } from "./types";

/** Spells a value's type, given what it is in each alternative. `name` is what the value is called. */
export type TypeSpeller = (types: readonly ts.Type[], name: string, variable?: Variable) => string;

/**
 * How the function tells its caller what happened, in the plainest form that is enough: nothing, one value, an object
 * of values, `false` for "leave", or `{ done, ... }`, where `done` names the way out if there are several. With no
 * values to hand back, going on is `undefined`, so that it allocates nothing.
 */
export class Result {
  /** The one output that is returned as it is. */
  readonly soleOutput?: Variable;
  /** Whether a `return` of the caller's has a value. */
  readonly returnsValue: boolean;
  /** What every early `return` gives, if that is one literal. The caller then says it itself. */
  readonly returnedLiteral?: string;
  readonly isFlag: boolean;
  /** Whether there is a result only on a way out. */
  readonly isOptional: boolean;
  /** Whether that result is the caller's own, as it cannot be `undefined`. */
  readonly isBare: boolean;

  constructor(
    private readonly project: Project,
    private readonly extraction: Extraction,
  ) {
    const { fragments, outputs, exits, isTailCall, isAsync } = extraction;
    const [only, another] = outputs;
    // A promise would be awaited on its way out of an `async` function.
    const isAwaited = isAsync && only?.types.some((type) => isThenable(project.checker, type));
    this.soleOutput =
      another || exits.length > 0 || isAwaited || expressionOf(fragments[0]) ? undefined : only;
    const promisesValue = ({ owner }: Fragment): boolean =>
      !!owner?.type && !(this.returnedBy(owner).flags & ts.TypeFlags.Void);
    const returns = fragments.flatMap(({ captures }) => captures.returns);
    const returned = returns.map(({ expression }) => expression?.getText());
    const [literal = ""] = isTailCall || new Set(returned).size > 1 ? [] : returned;
    this.returnedLiteral = /^(true|false|null|undefined|-?\d+|""|'')$/.test(literal) ? literal : undefined;
    this.returnsValue =
      (!this.returnedLiteral && fragments.some((fragment) => returnedValuesOf(fragment).length > 0)) ||
      (isTailCall &&
        fragments.some((fragment) => fragment.captures.returns.length === 0 && promisesValue(fragment)));
    this.isFlag = exits.length === 1 && !this.returnsValue && outputs.length === 0;
    this.isOptional = exits.length > 0 && outputs.length === 0 && !this.isFlag;
    this.isBare =
      this.isOptional &&
      !isAsync &&
      exits.join() === "return" &&
      returns.every(({ expression }) => expression && isNeverUndefined(expression));
  }

  /** Whether the result has to say which way the function took. */
  get isTagged(): boolean {
    return this.extraction.exits.length > Number(this.isOptional);
  }

  /** What to return on reaching the end, or at an exit. `valueOf` spells an output. Empty for nothing. */
  value(valueOf: (output: Variable) => string, exit?: string, returned?: string): string {
    const { outputs, exits } = this.extraction;
    if (this.isFlag) return String(!exit);
    if (this.soleOutput) return valueOf(this.soleOutput);
    if (this.isOptional && !exit) return "undefined";
    const fields = this.outputsAt(exit).map((output) =>
      valueOf(output) === output.name ? output.name : `${output.name}: ${valueOf(output)}`,
    );
    if (exits.length + outputs.length === 0) return "";
    if (this.isTagged) fields.unshift(`${this.tag}: ${this.done(exit)}`);
    if (returned !== undefined) fields.push(`${this.valueKey}: ${returned}`);
    return `{ ${fields.join(", ")} }`;
  }

  /** The property that tells the way out. */
  get tag(): string {
    return this.unlikeOutputs(["done", "exit"]);
  }

  /** The property that holds what the caller is to return. */
  get valueKey(): string {
    return this.outputsAt("return").length > 0 ? this.unlikeOutputs(["value", "returned"]) : "value";
  }

  /** The statement with which the caller takes a way out, without a value that the function gives it. */
  exitCode(exit: string): string {
    return exit === "return" && this.returnedLiteral ? `return ${this.returnedLiteral}` : exit;
  }

  done(exit?: string): string {
    return exit && this.extraction.exits.length > 1 ? `"${exit}"` : String(!!exit);
  }

  /** A jump goes on with the variables from above, and a `return` only with those that outlive the function. */
  outputsAt(exit?: string): Variable[] {
    const { outputs, fragments } = this.extraction;
    const outlives = ({ declarations }: Variable): boolean =>
      declarations.some((node, index) => node && enclosingFunction(node) !== fragments[index]?.owner);
    return outputs.filter(
      (output) => !exit || (exit === "return" ? outlives(output) : !this.isDeclared(output)),
    );
  }

  /** Whether the extracted code declares it, so that the call has to. */
  isDeclared({ declarations }: Variable): boolean {
    return declarations.some(
      (node, index) => node && isWithin(this.extraction.fragments[index]?.code ?? [], node),
    );
  }

  type(spell: TypeSpeller): string {
    const { project } = this;
    const { checker } = project;
    const { fragments, exits, outputs, isAsync, isGenerator, isTailCall, finalAwaits } = this.extraction;
    const typeOf = (output: Variable): string => {
      const types = output.types.map((type, index) => {
        const [fragment, declaration] = [fragments[index], output.declarations[index]];
        return fragment && declaration && (exits.length === 0 || this.isDeclared(output))
          ? outputTypeOf(project, fragment, declaration, type)
          : type;
      });
      return spell(types, output.name, output);
    };
    const fieldsAt = (exit?: string): [string, string][] => {
      const fields = this.outputsAt(exit).map((output): [string, string] => [output.name, typeOf(output)]);
      return exit === "return" && this.returnsValue
        ? [[this.valueKey, this.returnedType(spell)], ...fields]
        : fields;
    };
    const objectAt = (exit: string | undefined): string => {
      if (this.isOptional && !exit) return "undefined";
      const alike = [...exits, ...(this.isOptional ? [] : [undefined])].filter(
        (other) => fieldsAt(other).join() === fieldsAt(exit).join(),
      );
      const tags = alike
        .map((other) => this.done(other))
        .join(" | ")
        .replace("true | false", "boolean");
      return objectType(this.isTagged ? [[this.tag, tags], ...fieldsAt(exit)] : fieldsAt(exit));
    };
    let type = "void";
    if (this.isFlag) type = "boolean";
    else if (this.isBare)
      type = `${this.returnedType(spell)
        .replace(/^.*=>.*$/s, "($&)")
        .replace(/ \| undefined$/, "")} | undefined`;
    else if (this.soleOutput) type = typeOf(this.soleOutput);
    else if (exits.length + outputs.length > 0)
      type = [...new Set([...exits, undefined].map(objectAt))].join(" | ");
    else if (this.returnsValue && (isTailCall || expressionOf(fragments[0]))) type = this.returnedType(spell);

    if (isGenerator) {
      const [yielded, , received] = [0, 1, 2].map((position) =>
        fragments.flatMap(({ owner }) => (owner && typeArgumentsOf(checker, owner)[position]) ?? []),
      );
      const isUsed = fragments.some(({ captures }) =>
        captures.yields.some(({ parent }) => !ts.isExpressionStatement(parent)),
      );
      const parts = [
        spell(yielded ?? [], "item"),
        type,
        ...(isUsed && received?.length ? [spell(received, "reply")] : []),
      ];
      return `${isAsync ? "Async" : ""}Generator<${parts.join(", ")}>`;
    }
    if (!finalAwaits) return isAsync ? `Promise<${type}>` : type;
    const awaited = finalAwaits.map(({ operand }) => checker.getTypeAtLocation(operand));
    const isIgnored =
      type === "void" &&
      awaited.some((promise) => !((checker.getAwaitedType(promise) ?? promise).flags & ts.TypeFlags.Void));
    if (awaited.every((promise) => promise.getSymbol()?.name === "Promise"))
      return `Promise<${isIgnored ? "unknown" : type}>${this.extraction.isAwaitOptional ? " | void" : ""}`;
    return isIgnored ? "unknown" : `${type.includes("=>") ? `(${type})` : type} | PromiseLike<${type}>`;
  }

  /** What the caller returns. A promise is passed on as it is. */
  private returnedType(spell: TypeSpeller): string {
    const { checker } = this.project;
    const { fragments, isAsync, isTailCall, finalAwaits } = this.extraction;
    const values = fragments.flatMap(returnedValuesOf).map((value) => checker.getTypeAtLocation(value));
    if (!isTailCall && expressionOf(fragments[0]))
      return spell(
        fragments.flatMap(returnedValuesOf).map((value) => expressionTypeOf(checker, value)),
        "result",
      );
    const type = spell(
      fragments.flatMap(({ owner }) => (owner ? this.returnedBy(owner) : [])),
      "result",
    );
    const isOwnerAsync = hasModifier(fragments[0].owner ?? fragments[0].parent, ts.SyntaxKind.AsyncKeyword);
    const promises = values.filter(
      (value) => isThenable(checker, value) && !(value.flags & ts.TypeFlags.Instantiable),
    );
    const mayBePlain = (value: ts.Type): boolean =>
      !promises.includes(value) || alternativesOf(checker, value).some((part) => !isThenable(checker, part));
    if (!isOwnerAsync || promises.length === 0 || finalAwaits || (isAsync && isTailCall)) return type;
    return `${values.some(mayBePlain) || fragments.some(completes) ? `${type} | ` : ""}Promise<${type}>`;
  }

  private returnedBy(owner: FunctionNode): ts.Type {
    const { checker } = this.project;
    return owner.asteriskToken
      ? (typeArgumentsOf(checker, owner)[1] ?? checker.getVoidType())
      : returnedTypeOf(this.project, owner);
  }

  private unlikeOutputs(names: readonly string[]): string {
    return freeName(names, (name) => this.extraction.outputs.some((output) => output.name === name));
  }
}

/** A `this` type cannot stand inside braces, but it can be a type argument. */
function objectType(fields: readonly [string, string][]): string {
  const bound = fields.filter(([, type]) => /(?<!typeof )\bthis\b(?!:)/.test(type));
  const plain = fields.filter((field) => !bound.includes(field)).map((field) => field.join(": "));
  const records = bound.map(([name, type]) => `Record<"${name}", ${type}>`);
  return [...(plain.length > 0 ? [`{ ${plain.join("; ")} }`] : []), ...records].join(" & ");
}

function returnedValuesOf(fragment: Fragment): ts.Expression[] {
  return [expressionOf(fragment), ...fragment.captures.returns.map(({ expression }) => expression)].filter(
    (value) => !!value,
  );
}

/** What a generator yields, returns and receives. */
function typeArgumentsOf(checker: ts.TypeChecker, generator: FunctionNode): readonly ts.Type[] {
  const type = checker.getSignatureFromDeclaration(generator)?.getReturnType();
  return type && "target" in type
    ? checker.getTypeArguments(type as ts.TypeReference)
    : [checker.getAnyType()];
}

/** Without its literal value, unless its place asks for more than that leaves. */
export function expressionTypeOf(checker: ts.TypeChecker, expression: ts.Expression): ts.Type {
  const type = checker.getTypeAtLocation(expression);
  const widened = checker.getBaseTypeOfLiteralType(type);
  const expected = widened !== type && checker.getContextualType(expression);
  return expected && !checker.isTypeAssignableTo(widened, expected) ? expected : widened;
}
