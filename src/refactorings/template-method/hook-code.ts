import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import { referencesTo } from "../../engine/semantics/references";
import { codeOf } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { freeName } from "../../engine/syntax/names";
import { isInJavaScript, isWithin, isWritten, nameText } from "../../engine/syntax/nodes";
import { mentions } from "../../engine/transforms/branching/methods";
import { HookSignature, type Speller } from "./hook-signature";
import { completes, endsFunction } from "./hooks";
import { widest } from "./shared-types";
import { untypedArrayName, type Variable } from "./variables";

/** A hook as its call in the template and its implementation in each class. */
export class HookCode extends HookSignature {
  implementation(index: number): { signature: string; body: string } {
    const { draft, methods } = this.setting;
    const { gap, captures, inputs, outputs, returns } = this.hook;
    const at = (methods[index] ?? methods[0]).parent;
    const spell: Speller = (types) =>
      types[index] ? this.setting.typeNames.print(types[index], at) : "void";
    const run = gap.runs[index] ?? [];
    const isRead = (variable: Variable): boolean =>
      captures[index]?.inputs.some(({ declaration }) => declaration === variable.declarations[index]) ??
      false;
    const isUsed = (variable: Variable): boolean => isRead(variable) || outputs.includes(variable);
    const nameOf = ({ name, declarations }: Variable): string =>
      (declarations[index] && nameText(declarations[index])) ?? name;
    const names = inputs
      .slice(0, inputs.findLastIndex(isUsed) + 1)
      .map((input) => (isUsed(input) ? nameOf(input) : `_${input.name}`));
    const unset = [
      ...new Set(
        captures[index]?.inputs.flatMap(({ declaration }) => this.setting.variables.of(declaration) ?? []),
      ),
    ].filter((variable) => !inputs.includes(variable));
    const valueOf = (variable: Variable): string => {
      const declaration = variable.declarations[index];
      if (!declaration || !isWithin(run, declaration))
        return inputs.includes(variable) || unset.includes(variable) ? nameOf(variable) : "undefined";
      const isAssigned =
        !ts.isVariableDeclaration(declaration) ||
        !!declaration.initializer ||
        referencesTo(draft.project, declaration).some((use) => isWritten(use) && isWithin(run, use));
      return nameOf(variable) + (isAssigned || isInJavaScript(declaration) ? "" : "!");
    };
    const fields = outputs.map((output) =>
      valueOf(output) === output.name ? output.name : `${output.name}: ${valueOf(output)}`,
    );
    const edits =
      returns === "early"
        ? (captures[index]?.returns ?? []).flatMap((returnStatement) => this.earlyReturn(returnStatement))
        : [];
    for (const output of outputs) {
      const name = untypedArrayName(output.declarations[index]);
      if (name && isWithin(run, name))
        edits.push({
          start: name.end,
          end: name.end,
          text: `: ${spell(this.setting.variables.typesOf(output), output.name)}`,
        });
    }
    const only = this.soleOutput;
    const last = run.at(-1);
    const given = only && valueGivenBy(last, only.declarations[index]);
    const isShortened =
      given &&
      last &&
      only &&
      !untypedArrayName(only.declarations[index]) &&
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
    const declarations = (isShortened ? unset.filter((variable) => variable !== only) : unset).map(
      (variable) =>
        `let ${nameOf(variable)}${this.typed(() => spell(this.setting.variables.typesOf(variable), variable.name))};`,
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
      declarations.some((declaration, index) => declaration && isWithin(gap.runs[index] ?? [], declaration));
    const isChangedLater = ({ declarations }: Variable): boolean =>
      declarations.some(
        (declaration, index) =>
          declaration &&
          referencesTo(draft.project, declaration).some(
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
        (output) =>
          `let ${output.name}${this.typed(() => typeNames.shared(widest(draft.project, variables.typesOf(output)), output.name, at))};`,
      );
    return [
      ...lines,
      ...declared,
      pattern === names ? `${names} = ${source};` : `(${pattern} = ${source});`,
    ].join("\n");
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
