import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { blockOf } from "../../codegen/edits/statements";
import type { Project } from "../../project/project";
import { capturesOf } from "../../semantics/captures";
import { assignmentsTo } from "../../semantics/constants";
import { indentAt, lineStartAt, spanOf } from "../../syntax/code";
import { endWithComments, spanWithComments } from "../../syntax/comments";
import { freeName } from "../../syntax/names";
import { isWithin } from "../../syntax/nodes";
import type { Extraction, Variable } from "./extraction";
import { bodyEndedBy, type Fragment, isVar, replacedSpanOf } from "./fragment";
import type { Result } from "./result";
import { hasWord } from "./types";

export interface Call {
  /** With its `await` or `yield*`. */
  readonly value: string;
  /** Whether the caller hands on its promise. */
  readonly returnsPromise: boolean;
  /** The locals that other calls have added to the caller. */
  readonly takenNames: Set<string>;
  typeOf(output: Variable): string;
}

/** The statements that make the call and act on its result. */
export function callStatements(
  project: Project,
  { fragments, outputs, exits, isTailCall, isAwaitOptional }: Extraction,
  result: Result,
  call: Call,
): string {
  const { value, returnsPromise } = call;
  const [fragment] = fragments;
  const { owner, parent } = fragment;
  const newLocal = (...preferredNames: string[]): string => {
    const text = (owner ?? parent).getText();
    const name = freeName(
      preferredNames,
      (word) =>
        hasWord(text, word) || call.takenNames.has(word) || outputs.some((output) => output.name === word),
    );
    call.takenNames.add(name);
    return name;
  };
  if (isAwaitOptional) {
    const pending = newLocal("pending", "promise");
    return `const ${pending} = ${value};\nif (${pending}) await ${pending};`;
  }
  if (isTailCall) {
    if (result.returnsValue || returnsPromise) return `return ${value};`;
    // A function that returns values elsewhere may not just end, under `noImplicitReturns`.
    const hasResult = capturesOf(project, [owner?.body ?? parent]).returns.some(
      ({ expression }) => expression,
    );
    return bodyEndedBy(fragment) === owner && !hasResult ? `${value};` : `${value};\nreturn;`;
  }
  if (result.isFlag)
    return `if (!${/^(await|yield\*) /.test(value) ? `(${value})` : value}) ${result.exitCode(exits[0] ?? "")};`;
  if (result.isBare) {
    const local = newLocal("result", "earlyResult");
    return `const ${local} = ${value};\nif (${local} !== undefined) return ${local};`;
  }

  const patternOf = (variables: readonly Variable[]): string =>
    result.soleOutput?.name ?? `{ ${variables.map(({ name }) => name).join(", ")} }`;
  const assign = (variables: readonly Variable[], source: string): string[] => {
    if (variables.length === 0) return [];
    const [only, another] = variables;
    if (source !== value && !another) return [`${only?.name} = ${source}.${only?.name};`];
    return [
      result.soleOutput ? `${patternOf(variables)} = ${source};` : `(${patternOf(variables)} = ${source});`,
    ];
  };
  const isSetLater = ({ declarations }: Variable): boolean =>
    declarations.some(
      (node, index) =>
        node && assignmentsTo(project, node).some((write) => !isWithin(fragments[index]?.code ?? [], write)),
    );
  const declared = outputs.filter((output) => result.isDeclared(output));
  const isHoisted = declared.some(({ declarations }) => declarations.some((node) => node && isVar(node)));
  const keyword = isHoisted ? "var" : declared.some(isSetLater) ? "let" : "const";
  const declare = (source: string): string[] => {
    const { soleOutput } = result;
    // A variable that takes other values later keeps the type that it was declared with.
    const isAnnotated =
      keyword !== "const" && (soleOutput?.declarations[0] as ts.VariableDeclaration | undefined)?.type;
    const type =
      soleOutput && isAnnotated && soleOutput.types[0]?.isUnion() ? `: ${call.typeOf(soleOutput)}` : "";
    return declared.length > 0 ? [`${keyword} ${patternOf(declared)}${type} = ${source};`] : [];
  };
  // One `let` for them all would hold some that a linter wants constant.
  const fixed = keyword === "let" ? declared.filter((output) => !isSetLater(output)) : [];
  const declareApart = (source: string): string[] => [
    `const ${patternOf(fixed)} = ${source};`,
    `let ${patternOf(declared.filter(isSetLater))} = ${source};`,
  ];
  const changed = outputs.filter((output) => !declared.includes(output));
  if (exits.length + fixed.length === 0 && (changed.length === 0 || declared.length === 0))
    return [...declare(value), ...assign(changed, value)].join("\n") || `${value};`;

  const outcome = newLocal("outcome", "nextOutcome");
  const leave = (exit: string): string => {
    const tag = `${outcome}${result.isOptional ? "?." : "."}${result.tag}`;
    const test = !result.isTagged ? outcome : exits.length > 1 ? `${tag} === ${result.done(exit)}` : tag;
    return `if (${test}) ${result.exitCode(exit)}${exit === "return" && result.returnsValue ? ` ${outcome}.${result.valueKey}` : ""};`;
  };
  const outliving = result.outputsAt("return");
  return [
    `const ${outcome} = ${value};`,
    ...assign(outliving, outcome),
    ...exits.filter((exit) => exit === "return").map(leave),
    ...assign(
      changed.filter((output) => !outliving.includes(output)),
      outcome,
    ),
    ...exits.filter((exit) => exit !== "return").map(leave),
    ...(fixed.length > 0 ? declareApart : declare)(outcome),
  ].join("\n");
}

/** Puts statements in a fragment's place, in a block if that takes only one. */
export function placed(draft: Draft, fragment: Fragment, statements: string): TextEdit {
  const { code, parent, end } = fragment;
  const span = replacedSpanOf(fragment);
  const siblings: readonly ts.Node[] | undefined = (parent as Partial<ts.Block>).statements;
  if (!siblings) {
    const isAlone =
      !statements.includes("\n") && !ts.isIfStatement(parent) && !/^(const|let) /.test(statements);
    return { ...span, text: isAlone ? statements : blockOf(draft, statements, parent) };
  }
  const below = siblings.find(({ pos }) => pos >= end);
  const next = below && spanWithComments(below).start;
  const sharesLine =
    next !== undefined && !/^\s*;?$/.test(span.file.text.slice(lineStartAt(span.file.text, next), next));
  const text = sharesLine ? statements.replace(/;?$/, ";") : statements;
  if (code.length > 0) return { ...span, text };
  if (below) return sharesLine ? { start: next, end: next, text: `${text} ` } : linesAbove(below, text);
  const above = siblings.at(-1);
  if (!above) return { ...spanOf(parent), text: blockOf(draft, text, parent) };
  return { start: endWithComments(above), end: endWithComments(above), text: `\n${text}` };
}

/** Inserts lines above a statement and its comments. */
export function linesAbove(statement: ts.Node, code: string): TextEdit {
  const { file, start } = spanWithComments(statement);
  const lineStart = lineStartAt(file.text, start);
  return { start: lineStart, end: lineStart, text: `${indentAt(file, start)}${code}\n` };
}
