// What the interface, its members and the cases are called.
import { camelCase, pascalCase } from "change-case";
import { ts } from "ts-morph";
import { wordFor } from "../../codegen/printing/constants";
import { nameOfFunction } from "../../patterns/branching/branchings";
import type { Constant } from "../../patterns/branching/constants";
import { holderOf } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { mayRunAtOnce } from "../../semantics/callees";
import { isMemberName, lowerFirst, upperFirst } from "../../syntax/names";
import {
  descendants,
  enclosingFunction,
  isWithin,
  isWritten,
  nameText,
  someDescendant,
  wrapped,
} from "../../syntax/nodes";
import type { Variable } from "../extract-function/extraction";
import { remaining } from "../specialise/rewrites";
import { actionOf } from "./actions";
import type { CaseBody, Operation } from "./case-body";
import { isInLoop, type Region } from "./region";

const characters = new Map(
  Object.entries({
    "\n": "Newline",
    "\r": "CarriageReturn",
    "\t": "Tab",
    "\b": "Backspace",
    "\f": "FormFeed",
    "\0": "NullCharacter",
    "\x1b": "Escape",
    "\x7f": "Delete",
    " ": "Space",
    '"': "DoubleQuote",
    "'": "SingleQuote",
    "`": "Backtick",
    "\\": "Backslash",
    ",": "Comma",
    ".": "Dot",
    ":": "Colon",
    ";": "Semicolon",
    "(": "OpenParenthesis",
    ")": "CloseParenthesis",
    "[": "OpenBracket",
    "]": "CloseBracket",
    "{": "OpenBrace",
    "}": "CloseBrace",
    "#": "Hash",
    "@": "At",
    $: "Dollar",
    "&": "Ampersand",
    "|": "Pipe",
    "^": "Caret",
    "~": "Tilde",
    "!": "Exclamation",
    "?": "Question",
    _: "Underscore",
    "&&": "And",
    "||": "Or",
    "===": "StrictEqual",
    "!==": "StrictNotEqual",
  }),
);

/** The start of the name for a value's case. `noun` is what it is a value of. */
export function caseWordFor(constant: Constant, noun: string): string {
  return (!constant.spelling && characters.get(String(constant.value))) || wordFor(constant, noun);
}

/** Whether the code has no word for a value, as for a bare number. */
export function isNameless(constant: Constant): boolean {
  const { value, spelling } = constant;
  return (
    !spelling &&
    (typeof value === "number" || (typeof value === "string" && !/^\p{L}/u.test(caseWordFor(constant, ""))))
  );
}

const vague = /^(.|result|value|out|output|outcome|ret|res|te?mp|acc|sum|total|text|str)$/i;

/** Names for an operation's member, the best first. `all` are the operations of its family or its function. */
export function memberNamesOf(operation: Operation, all: readonly Operation[]): [string, ...string[]] {
  const { subject, region } = operation;
  const named = namedFunctionOf(operation);
  const verb = verbOf(named);
  const title = upperFirst(verb);
  const isPerElement = subject.owner !== named || isInLoop(region);
  if (region.isGuard || onlyDecidesExit(operation))
    return isPerElement && !subject.key.startsWith("this.")
      ? ["isIncluded", `isIncludedIn${title}`]
      : [`can${title}`, `allows${title}`];
  const siblings = all.filter((other) => namedFunctionOf(other) === named);
  const value = valueNameOf(operation);
  const isAlone = siblings.length === 1;
  const { inputs, outputs } = region.extraction;
  // A variable that only passes through the branches does not tell what they are for.
  const isIncidental =
    outputs.length > 1 || outputs.some((output) => inputs.includes(output) && !isAddedTo(region, output));
  if (value && (!isAlone || hasOtherWork(operation)) && outputs.length === 1 && isIncidental)
    return [`adjust${upperFirst(value)}`, verb + upperFirst(value)];
  if (value && !isAlone && value.length === 1) return [`${verb}Value`, verb];
  if (value && !(isAlone && (vague.test(value) || isIncidental))) return [value, verb + upperFirst(value)];
  if (region.run.every(isPieceOfText)) return ["label", `${verb}Label`];
  const action = isAside(operation) ? actionOf(operation.bodies) : undefined;
  if (action && action !== verb) return [action, `${action}On${title}`];
  if (isAlone && subject.owner !== named && !subject.isStable && !mayRunAtOnce(subject.owner, named))
    return [`after${title}`, `on${title}`];
  if (isAlone && isStepOfGetter(operation)) return [`update${title}`, `on${title}`];
  if (isAlone) return isHook(operation) ? [`on${title}`, verb] : [verb, `on${title}`];
  const others = siblings.filter(
    (other) => other !== operation && !other.region.isGuard && !valueNameOf(other),
  );
  const [field, another] = new Set(
    region.run.flatMap((part) =>
      descendants(part, ts.isPropertyAccessExpression)
        .filter(isWritten)
        .map(({ name }) => name.text),
    ),
  );
  if (others.length === 0) return isStep(operation) ? [`on${title}`, verb] : [verb, `on${title}`];
  if (field && !another) return [`update${pascalCase(field)}`, `update${pascalCase(field)}On${title}`];
  return [`${operation === siblings[0] ? "before" : operation === siblings.at(-1) ? "after" : "on"}${title}`];
}

/** Whether two functions take the very same step, for which one member will do. */
export function isSameStep({ checker }: Project, a: Operation, b: Operation): boolean {
  const codeOf = ({ region: { code, extraction, outerLocals }, subject }: Operation): string =>
    [
      ...code.map((part) => part.getText().replace(/^\s+/gm, "")),
      ...extraction.inputs.map(({ name, types }) => [
        name,
        ...types.map((type) => checker.typeToString(type)),
      ]),
      ...outerLocals.map(({ declaration }) => declaration.pos),
      checker.typeToString(subject.type),
      (subject.owner.typeParameters ?? []).map((parameter) => parameter.getText()),
    ].join();
  return isAside(a) && isAside(b) && !!actionOf(a.bodies) && codeOf(a) === codeOf(b);
}

/** Whether the branches do nothing but tell their function to leave, or to go on. */
function onlyDecidesExit({ region: { code, extraction, fragment } }: Operation): boolean {
  return (
    extraction.exits.length === 1 &&
    extraction.outputs.length === 0 &&
    !fragment.captures.returns.some(({ expression }) => expression) &&
    !code.some((part) => someDescendant(part, ts.isExpressionStatement))
  );
}

/** Whether it is one step among others, and no change of state, which goes by the name of its event. */
function isAside(operation: Operation): boolean {
  const { region, subject } = operation;
  const changesKey = (part: ts.Node): boolean =>
    someDescendant(part, (node) => subject.isReadBy(node) && isWritten(node));
  return isStep(operation) && hasOtherWork(operation) && !region.code.some(changesKey);
}

function hasOtherWork({ region, subject }: Operation): boolean {
  return descendants(subject.owner, ts.isExpressionStatement).some(
    (statement) => !isWithin(region.code, statement),
  );
}

/** Whether some values do a little more in a function that does its work for all of them. */
function isHook(operation: Operation): boolean {
  const { region, bodies } = operation;
  const [first, ...others] = region.run;
  const isBusy = ({ rewrites }: CaseBody): boolean => remaining(region.code, rewrites).length > 0;
  const isOneSided = !!first && others.length === 0 && ts.isIfStatement(first) && !first.elseStatement;
  return isOneSided && isStep(operation) && !bodies.every(isBusy) && hasOtherWork(operation);
}

export function isPieceOfText(node: ts.Node): boolean {
  const { parent } = wrapped(node);
  const hasText = someDescendant(
    node,
    (part) => ts.isStringLiteralLike(part) && ts.isConditionalExpression(part.parent),
  );
  return (
    ts.isTemplateSpan(parent) ||
    (hasText && ts.isBinaryExpression(parent) && parent.operatorToken.getText() === "+")
  );
}

function isAddedTo({ code }: Region, { name }: Variable): boolean {
  return code.some((part) =>
    new RegExp(`\\b${name.replaceAll("$", "\\$")} ?([-+*]=|\\+\\+)`).test(part.getText()),
  );
}

function isStepOfGetter(operation: Operation): boolean {
  return ts.isGetAccessor(operation.subject.owner) && isStep(operation);
}

/** Whether it hands nothing back to its function. */
function isStep({ region: { run, extraction } }: Operation): boolean {
  const { outputs, exits, isTailCall } = extraction;
  return run.every(ts.isStatement) && !isTailCall && outputs.length + exits.length === 0;
}

/** What the function calls the one value that the branches give. */
function valueNameOf({ region }: Operation): string | undefined {
  const [expression] = region.run;
  const [output, another] = region.extraction.outputs;
  const receiver = expression && !ts.isStatement(expression) ? wrapped(expression).parent : undefined;
  const isNamed = receiver && (ts.isPropertyAssignment(receiver) || ts.isVariableDeclaration(receiver));
  const pair =
    region.extraction.outputs.length === 2
      ? `${output?.name}And${upperFirst(another?.name ?? "")}`
      : undefined;
  const name = isNamed ? nameText(receiver) : another ? pair : output?.name;
  return name && isMemberName(name) ? lowerFirst(name.replace(/^(this|current)(?=\p{Lu})/u, "")) : undefined;
}

function namedFunctionOf({ subject: { owner } }: Operation): ts.Node {
  let named = owner;
  for (
    let outer = enclosingFunction(named);
    outer && !nameText(holderOf(named));
    outer = enclosingFunction(named)
  )
    named = outer;
  return named;
}

function verbOf(owner: ts.Node): string {
  const written = (nameOfFunction(owner as ts.FunctionLikeDeclaration) ?? "run").replace(
    /^[#_]+(?=\p{L})/u,
    "",
  );
  const name = isMemberName(written) ? written : camelCase(written);
  return ts.isSetAccessor(owner) ? `set${upperFirst(name)}` : name;
}
