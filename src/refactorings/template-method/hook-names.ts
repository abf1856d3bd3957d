import { camelCase } from "change-case";
import { ts } from "ts-morph";
import { wordsOf } from "../../engine/codegen/signatures/names";
import { exits } from "../../engine/patterns/branching/ladders";
import { roleOf, type Variation } from "../../engine/patterns/choices/differences";
import type { Project } from "../../engine/project/project";
import { memberClash } from "../../engine/semantics/member-names";
import { attachedComments } from "../../engine/syntax/comments";
import { isMemberName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { nameText, unwrap } from "../../engine/syntax/nodes";
import type { Extraction } from "../../engine/transforms/extract-function/extraction";
import { expressionOf } from "../../engine/transforms/extract-function/fragment";
import { Result } from "../../engine/transforms/extract-function/result";
import { capitalised, changesIn, logs, type Run, summariesOf, testedIn, validates } from "./deeds";
import type { Method, Methods } from "./siblings";
import { isTest } from "./variations";

const longestName = 40;

/**
 * Names from a short comment above the steps, from what they produce or act on, or from their place in the method.
 * Where nothing tells two hooks apart they get the same name, so that the user is asked.
 */
export function hookNamesFor(project: Project, methods: Methods, hooks: readonly Extraction[]): string[] {
  const names: string[] = [];
  const isFree = (name: string): boolean =>
    isMemberName(name) &&
    !names.includes(name) &&
    !methods.some(({ parent }) => memberClash(project, parent, name, "instance"));
  for (const hook of hooks) {
    const preferredNames = preferredNamesFor(project, hook, methods[0], hooks.length);
    names.push(preferredNames.find(isFree) ?? preferredNames.at(-1) ?? "");
  }
  return names;
}

function preferredNamesFor(project: Project, hook: Extraction, method: Method, count: number): string[] {
  const { fragments, inputs, outputs, exits, isTailCall } = hook;
  const subject = capitalised(nameText(method) ?? "run")
    .replace(/_+(.)/gu, (_, letter: string) => letter.toUpperCase())
    .replace(/^(Maybe|Visit|On)(?=\p{Lu})|(?<=\p{Ll})If\p{Lu}.*$/gu, "");
  const runs = fragments.map(({ code }) => code).filter((run) => run.length > 0);
  if (expressionOf(fragments[0])) return namesForExpression(project, runs.flat() as [ts.Expression], subject);
  const [{ parent: block, start, end }] = fragments;
  const agreed = (read: (run: Run) => readonly string[]): string[] => {
    const [first = [], ...others] = runs.map(read);
    return first.filter((name) => others.every((names) => names.includes(name)));
  };
  const when = (isDue: boolean, ...names: string[]): string[] => (isDue ? names : []);
  const [input, another] = inputs;
  const verb = wordsOf(subject).length === 1 ? lowerFirst(subject) : "process";
  const holder = block.parent;
  const isInBody = (count > 1 || runs.length < fragments.length) && block === method.body;
  const givesResult =
    isTailCall && fragments.some(({ captures }) => captures.returns.some(({ expression }) => expression));
  const changes = runs.some((run) => changesIn(run).length > 0);
  const summaries = agreed(summariesOf);
  const [tested, ...alsoTested] = agreed(testedIn);
  const isSoleInput = !!input && !another && input.name.length > 2;
  const checked =
    tested && alsoTested.length === 0 ? tested : isSoleInput ? capitalised(input.name) : subject;
  // The template goes on if the hook says so, or else hands on what the hook has come up with.
  const guardVerb = new Result(project, hook).isFlag ? (changes ? "begin" : "should") : "try";
  const preferred = [
    ...agreed(commentAbove),
    ...namesByOutputs(hook, subject, changes ? summaries : undefined),
    ...when(ts.isCatchClause(holder), `on${subject}Error`),
    ...when(ts.isTryStatement(holder) && holder.finallyBlock === block, `cleanUp${subject}`),
    ...when(givesResult, count > 1 ? `finish${subject}` : `do${subject}`),
    ...when(count === 1 && exits.join() === "return", guardVerb + subject),
    ...when(exits.length > 0, `check${tested ?? subject}`, `check${subject}`),
    ...when(
      runs.every(validates),
      ...(changes ? [`prepare${subject}`] : [`validate${checked}`, `validate${subject}`]),
    ),
    ...summaries,
    ...when(!changes && outputs.length === 0 && fragments.length === 1 && runs.every(logs), `log${subject}`),
    ...when(isInBody && start === method.body.statements.pos, `before${subject}`),
    ...when(isInBody && end >= method.body.statements.end, `${isTailCall ? "finish" : "after"}${subject}`),
    ...when(!!input && !another && input.name.length > 1, verb + capitalised(input?.name ?? "")),
    // What one class does there would mislead about the others.
    ...when(count === 1 && runs.length > 1 && !subject.startsWith("Handle"), `handle${subject}`),
    ...when(count === 1 && end < method.body.statements.end, `prepare${subject}`),
    ...changesIn(runs[0] ?? [])
      .toReversed()
      .flatMap((deed) => deed.verb + deed.object || []),
  ];
  return [...preferred.filter(({ length }) => length <= longestName), `do${subject}`];
}

function namesForExpression(project: Project, variation: Variation, subject: string): string[] {
  const [first] = variation;
  const role = upperFirst(roleOf(project, variation) ?? "");
  if (!isTest(first)) return [`get${role}`, `get${subject}${role}`];
  const guarded = ts.isIfStatement(first.parent) ? [first.parent.thenStatement] : [];
  const skips = guarded.some((node) => exits([node]));
  const actions = validates(guarded) ? ["Reject"] : skips ? ["Skip"] : summariesOf(guarded).map(upperFirst);
  return [...actions.map((action) => `should${action}`), `meets${subject}Condition`];
}

/** `summaries` is set if the steps change something too, which `get` would hide. */
function namesByOutputs(hook: Extraction, subject: string, summaries?: readonly string[]): string[] {
  const { fragments, outputs, exits, isAsync, finalAwaits } = hook;
  const [output] = outputs;
  if (!output) return [];
  const written = (output.declarations.find(Boolean) as ts.VariableDeclaration | undefined)?.initializer;
  const value = written && unwrap(written);
  const isDeclaredHere = fragments.some(({ code }, index) =>
    code.some((node) => node.pos <= (output.declarations[index]?.pos ?? -1)),
  );
  const isBuilt = [
    ts.isStringLiteralLike,
    ts.isTemplateExpression,
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
  ].some((test) => value && test(value));
  const isMade = !!value && ts.isNewExpression(value);
  const verb = !isDeclaredHere
    ? "compute"
    : isMade
      ? "create"
      : isBuilt
        ? "build"
        : isAsync || finalAwaits
          ? "load"
          : "get";
  const noun = outputs.map(({ name }) => capitalised(name)).join("And");
  const telling = summaries
    ? summaries
        .filter((summary) => !/And\p{Lu}/u.test(summary + noun))
        .map((summary) => `${summary}And${upperFirst(verb)}${noun}`)
    : [exits.length > 0 ? `try${upperFirst(verb)}${noun}` : verb + noun];
  const ofOutputs = outputs.length > 2 ? [] : [...telling, `prepare${noun}`, `resolve${noun}`];
  return [...ofOutputs, `prepare${subject}`, `prepare${capitalised(output.name)}`];
}

/** `// Open the connection` gives `openConnection`. */
function commentAbove([first]: Run): string[] {
  const [comment, another] = first ? attachedComments(first) : [];
  const text =
    comment && !another ? first?.getSourceFile().text.slice(comment.pos + 2, comment.end) : undefined;
  const words = text?.replace(/^\s*(step\s*)?\d+[.:)]|\b(the|an?)\b|\.\s*$/gi, "").trim();
  return words && /^[a-z]+( +[a-z]+){0,2}$/i.test(words) ? [camelCase(words)] : [];
}
