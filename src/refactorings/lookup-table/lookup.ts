// The code that takes the place of the branches.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { blockOf, remove, styled } from "../../engine/codegen/edits/statements";
import type { KeyTests } from "../../engine/codegen/printing/key-tests";
import { endedBy, exits, siblingsOf } from "../../engine/patterns/branching/ladders";
import { nounOf } from "../../engine/patterns/branching/branchings";
import type { Use, ValueChoice } from "../../engine/patterns/value-choices";
import { assignmentsTo, isPrimitive } from "../../engine/semantics/constants";
import { commute, effectsOf, isInvariant, isRepeatable } from "../../engine/semantics/effects";
import { referencesTo } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { codeOf, spanOf } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { freeName, isDeclarationName } from "../../engine/syntax/names";
import { enclosingFunction, isFunctionNode, isWritten, statementOf, unwrap } from "../../engine/syntax/nodes";
import { bindsTightly, substitution } from "../../engine/syntax/operands";
import { placed } from "../../engine/transforms/extract-function/call";
import { fragmentOf, plainAssignmentIn } from "../../engine/transforms/extract-function/fragment";
import { hasWord } from "../../engine/transforms/extract-function/types";
import { type Frame, framed } from "./frame";
import type { Keys } from "./keys";
import { localNamesFor } from "./names";
import { absencesOf } from "./value-type";
import type { Values } from "./values";

export interface Table {
  /** As the lookup names it. */
  readonly name: string;
  readonly keys: Keys;
  readonly values: Values;
  /** The name of each value in an entry that has several. */
  readonly columns: readonly string[];
  /** The type guard, or empty. */
  readonly guard: string;
  /** What to call one value, the best first. */
  readonly nouns: readonly string[];
  readonly frame?: Frame;
  testsOf(key: string): KeyTests;
}

export class Lookup {
  private readonly prologue: string[] = [];
  private readonly key: string;
  /** The variables that the branches set, if they can be declared here instead. */
  private readonly declared: readonly ts.VariableDeclaration[];
  /** The values for other keys: `undefined` for none at all, and absent where statements are needed. */
  private readonly fallback?: readonly ts.Expression[] | "undefined";
  private readonly absences: ReadonlySet<string>;

  constructor(
    private readonly draft: Draft,
    private readonly choice: ValueChoice,
    private readonly table: Table,
  ) {
    const { project } = draft;
    const { key, uses, otherValues, otherCode } = choice;
    const effects = effectsOf(project, [key]);
    const targets = uses.flatMap(({ target }) => target ?? []);
    // A target is now evaluated ahead of the key, and some forms read the key twice.
    const staysInPlace =
      isRepeatable(effects) &&
      commute(
        effects,
        effectsOf(project, targets, (node) => ts.isExpression(node) && isWritten(node)),
      );
    const isReadOnce = targets.length === 0 && !table.keys.isChecked && table.keys.absent.length === 0;
    this.absences = new Set(table.values.all.flatMap((value) => absencesOf(project, value)));
    this.key =
      staysInPlace || (isReadOnce && this.absences.size === 0)
        ? codeOf(key)
        : this.local([nounOf(key.getText()), "key"], codeOf(key));

    const variables = uses.flatMap((use) => this.declarationFor(use) ?? []);
    const initial = variables.flatMap(({ initializer }) => initializer ?? []);
    const isSetHere = uses.length > 0 && variables.length === uses.length;
    const ended = endedBy(choice.code.at(-1) ?? key);
    const endsFunction = uses[0]?.operator === "return" && !!ended && isFunctionNode(ended);
    if (otherValues && (uses.length < 2 || otherValues.every((value) => isInvariant(project, value))))
      this.fallback = otherValues;
    else if (otherCode.length > 0 || table.frame) this.fallback = undefined;
    else if (isSetHere && initial.length === uses.length) this.fallback = initial;
    else if (endsFunction || (isSetHere && uses.length === 1)) this.fallback = "undefined";
    this.declared = isSetHere && (this.expression() ?? (exits(otherCode) || undefined)) ? variables : [];
  }

  /** The default's own statements, where they stay as they are. */
  get copied(): readonly ts.Node[] {
    return this.expression() ? (this.choice.otherValues ?? []) : this.choice.otherCode;
  }

  /** `comments` are those of the default. */
  write(comments: readonly string[]): void {
    const { draft, choice } = this;
    const [first] = choice.code;
    const file = first.getSourceFile();
    const value = this.expression();
    if (choice.uses.length === 0) {
      const { start } = spanOf(statementOf(first));
      if (comments.length > 0) draft.insert(file, start, `${comments.join("\n")}\n`);
      const { frame } = this.table;
      const isTight = frame
        ? bindsTightly(frame.code)
        : value === this.valueOf(this.entry) && !this.table.values.isAwaited;
      const isBody = isFunctionNode(first.parent) && !(frame && codeOf(frame.code).startsWith("{"));
      const code = this.framed(value ?? "");
      return draft.apply(file, [substitution(first, code, isTight || isBody)]);
    }
    const isInDefault = !value && choice.otherCode.length > 0;
    const statements = value ? this.used(value) : this.statements(isInDefault ? comments : []);
    const code = [...(isInDefault ? [] : comments), ...this.prologue, statements].join("\n");
    const span = spanOf(first, this.returnBelow ?? choice.code.at(-1));
    const fragment = { ...fragmentOf(draft.project, choice.code), span };
    for (const variable of this.declared) remove(draft, variable.parent.parent);
    draft.apply(file, [placed(draft, fragment, styled(draft, code, first))]);
  }

  /** A `return` that comes next, and is all that the variable was for. */
  private get returnBelow(): ts.Statement | undefined {
    const [variable, another] = this.declared;
    const last = this.choice.code.at(-1) as ts.Statement;
    const next = variable && !another ? siblingsOf(last).find(({ pos }) => pos === last.end) : undefined;
    const isOnlyUse =
      next &&
      next.getFullText().trim().replace(/;$/, "") === `return ${variable?.name.getText()}` &&
      referencesTo(this.draft.project, variable ?? next).every(({ end }) => end <= next.end);
    return isOnlyUse ? next : undefined;
  }

  private get entry(): string {
    const { name, keys } = this.table;
    return keys.kind === "map" ? `${name}.get(${this.key})` : `${name}[${this.key}]`;
  }

  /** Whether the table has the key. Absent if it always has. */
  private get test(): string | undefined {
    const { name, keys, guard, testsOf } = this.table;
    const key = /^[\w$.#]+$/.test(this.key) || bindsTightly(this.choice.key) ? this.key : `(${this.key})`;
    if (keys.kind === "map") return `${name}.has(${this.key})`;
    if (keys.kind === "partial") return `${key} in ${name}`;
    if (guard)
      return `${guard}(${keys.guarded && keys.guarded !== this.choice.key ? codeOf(keys.guarded) : this.key})`;
    const tests = keys.absent.map((absence) => `${key} !== ${absence}`);
    return [...tests, ...(keys.isChecked ? [testsOf(key).has] : [])].join(" && ") || undefined;
  }

  private valueOf(entry: string, mayBeMissing = false): string {
    const { isLazy, isAwaited, parameters } = this.table.values;
    const passed = parameters.map(({ argument }) => argument).join(", ");
    return `${isAwaited ? "await " : ""}${entry}${isLazy ? `${mayBeMissing ? "?." : ""}(${passed})` : ""}`;
  }

  /** The value for any key, if one expression can give it. */
  private expression(): string | undefined {
    const { fallback, test, entry, absences } = this;
    const { keys, values, columns } = this.table;
    if (test === undefined) return this.valueOf(entry);
    if (!fallback || (values.isAwaited && keys.kind !== "record")) return undefined;
    const isComplete = keys.kind === "record";
    if (fallback === "undefined") {
      if (isComplete && keys.absent.length > 0) return this.either(test, "undefined");
      const isSubset = keys.isSubset || values.isAwaited;
      return isSubset || columns.length > 0 ? undefined : this.valueOf(entry, true);
    }
    const codes = fallback.map((value) => codeOf(value));
    const other = columns.length > 0 ? objectOf(columns, codes) : codes.join();
    if (isComplete) return this.either(test, other);
    const value = this.valueOf(entry, true);
    const staysAbsent = absences.size === 0 || (absences.size === 1 && absences.has(other));
    if (other === "undefined") return value;
    const isLoose = fallback.some(
      (node) => ts.isConditionalExpression(node) || ts.isBinaryExpression(node) || isFunctionNode(node),
    );
    if (staysAbsent || columns.length > 0)
      return `${value} ?? ${isLoose && codes.length === 1 ? `(${other})` : other}`;
    if (values.isLazy && this.choice.uses.length > 0) return undefined;
    return `${test} ? ${absences.has("undefined") ? value : `(${value} ?? null)`} : ${other}`;
  }

  private either(test: string, other: string): string {
    const value = this.valueOf(this.entry);
    const { isChecked } = this.table.keys;
    return isChecked ? `${test} ? ${value} : ${other}` : `${negated(test)} ? ${other} : ${value}`;
  }

  private statements(comments: readonly string[]): string {
    const { draft, entry, test = "" } = this;
    const { key, otherCode } = this.choice;
    const { keys, values, columns } = this.table;
    const isObject = values.isLazy || columns.length > 0;
    const isNamed = keys.kind !== "record" && (isObject || !this.absences.has("undefined"));
    const found =
      isNamed && this.local(columns.length > 0 ? ["entry"] : localNamesFor(this.table.nouns), entry);
    const isTruthy =
      isObject || (this.absences.size === 0 && values.all.every((value) => isPlainObject(value)));
    const [present, missing] = found
      ? isTruthy
        ? [found, `!${found}`]
        : [`${found} !== undefined`, `${found} === undefined`]
      : [test, negated(test)];
    const use = this.used(this.valueOf(found || entry));
    const [first] = otherCode;
    const other = first ? [...comments, codeOf(spanOf(first, otherCode.at(-1)))].join("\n") : "";
    const block = (code: string): string => blockOf(draft, code, key);
    const onlyThrows = otherCode.some(ts.isThrowStatement);
    const staysFlat = this.choice.uses[0]?.operator === "return" && !otherCode.some(ts.isVariableStatement);
    if (other && staysFlat && !onlyThrows) return `if (${present}) ${block(use)}\n${other}`;
    if (exits(otherCode)) return `if (${missing}) ${block(other)}\n${use}`;
    return `if (${present}) ${block(use)}${other && ` else ${block(other)}`}`;

    function isPlainObject(value: ts.Expression): boolean {
      const { flags } = draft.project.checker.getTypeAtLocation(value);
      return !isPrimitive(draft.project, value) && (flags & ts.TypeFlags.Object) !== 0;
    }
  }

  /** The statements that do with a value what the branches did. */
  private used(found: string): string {
    const { frame, nouns } = this.table;
    if (!frame || frame.readsKeyInPlace || isDeclarationName(found))
      return this.delivered(this.framed(found));
    const name = this.freeName(localNamesFor(nouns));
    return `const ${name} = ${found};\n${this.used(name)}`;
  }

  private framed(found: string): string {
    const { frame } = this.table;
    return frame ? framed(frame, found, found === this.entry || isDeclarationName(found)) : found;
  }

  private delivered(value: string): string {
    const { uses } = this.choice;
    const { columns } = this.table;
    const { project } = this.draft;
    const [variable] = this.declared;
    if (this.returnBelow) return `return ${value};`;
    if (variable) {
      const targets: readonly (ts.Node | undefined)[] = this.targets();
      const isSetLater = this.declared.some((node) =>
        assignmentsTo(project, node).some((write) => !targets.includes(write)),
      );
      const type = isSetLater && variable.type && columns.length === 0 ? `: ${codeOf(variable.type)}` : "";
      const name = columns.length > 0 ? `{ ${columns.join(", ")} }` : variable.name.getText();
      return `${isSetLater ? "let" : "const"} ${name}${type} = ${value};`;
    }
    const isLocal = columns.length === 0 || isDeclarationName(value);
    const source = isLocal ? value : this.freeName(["entry"]);
    const statements = uses.map(({ operator, target }, at) => {
      const cell = columns.length > 0 ? `${source}.${columns[at]}` : source;
      if (!target) return `return ${cell};`;
      return operator === "()" ? `${codeOf(target)}(${cell});` : `${codeOf(target)} ${operator} ${cell};`;
    });
    return [...(isLocal ? [] : [`const ${source} = ${value};`]), ...statements].join("\n");
  }

  /** What every branch assigns to. */
  private targets(): ts.Node[] {
    const { rows, otherValues = [] } = this.choice;
    return [...rows.flatMap(({ values }) => values), ...otherValues].flatMap(
      (value) => plainAssignmentIn(ts.findAncestor(value, ts.isExpressionStatement) ?? value)?.left ?? [],
    );
  }

  /** A `let` further up that nothing uses until the branches set it. */
  private declarationFor({ operator, target }: Use): ts.VariableDeclaration | undefined {
    const { project } = this.draft;
    const { code } = this.choice;
    const variable = operator === "=" && target && ts.isIdentifier(target) && declarationAt(project, target);
    if (!variable || !ts.isVariableDeclaration(variable)) return undefined;
    const statement = variable.parent.parent;
    const { start, end } = spanWithComments(statement);
    const isAlone =
      ts.isVariableStatement(statement) &&
      !statement.modifiers &&
      statement.declarationList.declarations.length === 1 &&
      siblingsOf(statement).some((sibling) => sibling === code[0]) &&
      end - start === statement.getWidth();
    const targets = this.targets();
    const isUnused = referencesTo(project, variable).every(
      (use) =>
        targets.includes(use) ||
        (use.pos >= (code.at(-1) ?? use).end &&
          !ts.findAncestor(
            use,
            (above) => above.parent === statement.parent && ts.isFunctionDeclaration(above),
          )),
    );
    const isLet = (variable.parent.flags & ts.NodeFlags.Let) !== 0;
    const { initializer } = variable;
    return isAlone && isLet && isUnused && (!initializer || isInvariant(project, unwrap(initializer)))
      ? variable
      : undefined;
  }

  private local(names: readonly string[], value: string): string {
    const name = this.freeName(names);
    this.prologue.push(`const ${name} = ${value};`);
    return name;
  }

  private freeName(names: readonly string[]): string {
    const { key } = this.choice;
    const scope = (enclosingFunction(key)?.body ?? key.getSourceFile())
      .getText()
      .replace(/\.[\w$]+|(["']).*?\1/g, "");
    return freeName(
      names.filter(isDeclarationName),
      (name) => hasWord(scope + this.prologue.join(), name) || isNameTaken(this.draft.project, name, key),
    );
  }
}

export function objectOf(names: readonly string[], values: readonly string[]): string {
  return `{ ${names.map((name, at) => `${name}: ${values[at]}`).join(", ")} }`;
}

function negated(test: string): string {
  return test
    .split(" && ")
    .map((part) => {
      if (/ [=!]== /.test(part))
        return part.replace(/ ([=!])== /, (_, sign) => (sign === "!" ? " === " : " !== "));
      return part.includes(" in ") ? `!(${part})` : `!${part}`;
    })
    .join(" || ");
}
