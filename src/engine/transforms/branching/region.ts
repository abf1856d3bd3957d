import { ts } from "ts-morph";
import { isLogical } from "../../patterns/branching/comparisons";
import { siblingsOf } from "../../patterns/branching/ladders";
import type { Subject } from "../../patterns/branching/subject";
import type { Test } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { capturesOf, type Local } from "../../semantics/captures";
import { isInvariant } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { attachedComments } from "../../syntax/comments";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isConst,
  isWithin,
  refuse,
  statementOf,
} from "../../syntax/nodes";
import { type Extraction, extractionOf } from "../extract-function/extraction";
import {
  type Fragment,
  fragmentOf,
  loopCarrying,
  replacedSpanOf,
  withoutPart,
} from "../extract-function/fragment";
import { explain, obstaclesTo } from "../extract-function/obstacles";
import { withOptionalAwait } from "../extract-function/optional-await";
import type { Knowledge } from "../specialise/knowledge";
import { remaining } from "../specialise/rewrites";
import { isSameCode, specialise } from "../specialise/specialise";

/** The part of a function that moves. What comes before and after it stays, and so is not repeated. */
export interface Region {
  /** Neighbouring statements, or one expression. */
  readonly run: readonly ts.Node[];
  /** The run, behind the declarations from above that go with it. */
  readonly code: readonly ts.Node[];
  readonly fragment: Fragment;
  readonly extraction: Extraction;
  /** The locals from around the anchor, which the code goes on reading directly. */
  readonly outerLocals: readonly Local[];
  /** Why the tests could not move without the code around them. */
  readonly widenedFor?: Dependency;
  /** Whether it is the condition of a guard clause, whose opposite tells if the function may go on. */
  readonly isGuard?: boolean;
}

export interface Setting {
  readonly project: Project;
  readonly subject: Subject;
  readonly knowns: readonly Knowledge[];
  /** The statement beside which the code ends up. Locals from further out stay in scope. */
  readonly anchor: ts.Node;
  /** The locals that become properties of one object, and so are neither passed nor handed back. */
  readonly gathered?: readonly ts.Node[];
  /** The function's next choice by the key, which is an operation of its own. */
  readonly next?: ts.Node;
}

/** Code that has to move too, if a run is to move. */
interface Dependency {
  readonly on: ts.Node;
  readonly reason: string;
}

/**
 * The fewest statements around the tests that can run as a function of their own. Refuses if there are none.
 * A function that only returns a value is preferred to one that has to tell its caller how to go on, unless it
 * takes in much code from above the tests, which each value would repeat.
 */
export function regionOf(setting: Setting): Region {
  const plain = findRegion(setting, true);
  const [{ origin }] = setting.subject.tests;
  const repeats = (region: Region): boolean =>
    statementOf(origin).getStart() - (region.run[0] ?? origin).getStart() > longestRepeat * 4;
  if ("run" in plain && !repeats(plain)) return plain;
  const narrow = findRegion(setting, false);
  if ("run" in narrow && !repeats(narrow)) return narrow;
  if ("run" in plain) return plain;
  return "run" in narrow ? narrow : refuse(narrow.on, narrow.reason);
}

/** An expression by itself, if it can run as a function of its own. */
export function expressionRegionOf(setting: Setting, expression: ts.Node): Region | undefined {
  const region = regionAt(setting, [expression]);
  const { outputs, isAsync, isGenerator, finalAwaits } = region.extraction;
  const isPlain = outputs.length === 0 && !isAsync && !isGenerator && !finalAwaits;
  return isPlain && !obstacleTo(setting, region) ? region : undefined;
}

function findRegion(setting: Setting, isPlain: boolean): Region | Dependency {
  const { project, subject } = setting;
  const body = subject.owner.body ?? subject.owner;
  if (!ts.isBlock(body)) {
    const region = regionAt(setting, [body]);
    const [output] = region.extraction.outputs;
    if (output)
      return {
        on: body,
        reason: `The branches set \`${output.name}\`, which an expression cannot hand back.`,
      };
    return obstacleTo(setting, region) ?? region;
  }
  const tested = testedNodes(project, subject);
  const [{ node, root, index, origin }] = subject.tests;
  if (tested.length === 0)
    return { on: node, reason: "It is tested only in a callback, which may run later." };
  let dependency: Dependency | undefined;
  let widenedFor: Dependency | undefined;
  for (const list of listsAround(tested, subject.owner)) {
    for (;;) {
      const held = list.filter((statement) => tested.some((test) => contains(statement, test)));
      const run = list.slice(list.indexOf(held[0] ?? body), list.indexOf(held.at(-1) ?? body) + 1);
      const isTooEarly = subject.isComputed
        ? run[0] !== node
        : [root, ...(index ? [index] : [])].some((variable) => isWithin(run, variable));
      if (isTooEarly) return dependency ?? { on: origin, reason: "The value is set between its tests." };
      const region = regionAt(setting, run);
      const obstacle = obstacleTo(setting, region);
      widenedFor ??= obstacle;
      dependency = obstacle ?? (isPlain ? detourOf(setting, region, list) : undefined);
      if (!dependency && (!isPlain || decidesAnything(setting, region))) return { ...region, widenedFor };
      if (!dependency) return { on: node, reason: "" };
      if (isWithin(run, dependency.on) || !isWithin(list, dependency.on)) break;
      tested.push(dependency.on);
    }
  }
  return dependency ?? { on: body, reason: "The branches cannot be told from the code around them." };
}

function regionAt({ project, subject, anchor, gathered = [] }: Setting, run: readonly ts.Node[]): Region {
  const [first = anchor] = run;
  const captures = capturesOf(project, run);
  const isSetHere = (variable: ts.Node): boolean =>
    variable !== subject.root &&
    captures.inputs.some(({ declaration, isWritten }) => isWritten && declaration === variable);
  const declarations = (ts.isStatement(first) ? siblingsOf(first) : [])
    .filter(ts.isVariableStatement)
    .filter(({ declarationList }) =>
      declarationList.declarations.every(
        (variable) => isSetHere(variable) && isFirstUsedAt(project, variable, first),
      ),
    );
  // The comments above the branches tell what the choice is for, so they stay with the call.
  const span = replacedSpanOf(
    fragmentOf(project, attachedComments(first).length > 0 ? run : [...declarations, ...run]),
  );
  const start = ([...declarations, first].find(({ end }) => end > span.start) ?? first).getStart();
  // A function that stops being `async` has the rest of its body edited, so nothing can be taken out of there.
  const adopted = declarations.filter(({ end }) => end > start || captures.awaits.length === 0);
  const code = [...adopted, ...run];
  const whole = fragmentOf(project, code);
  const moved = subject.isComputed ? withoutPart(whole, subject.root) : whole;
  const used = moved.captures.inputs.filter(({ declaration }) => !gathered.includes(declaration));
  const inputs = used.filter(({ declaration }) => contains(anchor, declaration));
  const fragment = { ...moved, span: { ...span, start }, captures: { ...moved.captures, inputs } };
  const outerLocals = used.filter((input) => !inputs.includes(input));
  const extraction = extractionOf(project, [fragment]);
  const addsPause =
    extraction.isAsync &&
    obstaclesTo(project, extraction).some(({ kind }) => kind === "pause" || kind === "delay");
  return {
    run,
    code,
    fragment,
    extraction: (addsPause && withOptionalAwait(project, extraction)) || extraction,
    outerLocals,
  };
}

/** The context serves `super` and hidden members, and each case narrows the key and its holder anew. */
function obstacleTo({ project, subject }: Setting, { extraction }: Region): Dependency | undefined {
  const obstacle = obstaclesTo(project, extraction).find(
    ({ kind, name }) =>
      kind !== "hidden member" &&
      kind !== "function-bound" &&
      !(kind === "narrowed above" && `${subject.key}.`.startsWith(`${name}.`)),
  );
  return obstacle && { on: obstacle.at, reason: explain(obstacle) };
}

/** What reads better if it moves too. */
function detourOf(setting: Setting, region: Region, list: readonly ts.Node[]): Dependency | undefined {
  const { fragment, extraction, run } = region;
  const { exits, outputs } = extraction;
  const last = list.at(-1) ?? setting.anchor;
  const rest = { on: last, reason: "" };
  const isOnlyReturned =
    outputs.length === 1 &&
    !outputs.some((output) => extraction.inputs.includes(output)) &&
    last.pos === fragment.end &&
    last.getText().replace(/;$/, "") === `return ${outputs[0]?.name}`;
  if (isOnlyReturned) return rest;
  if (run.at(-1) === last && exits.length + outputs.length === 0) return undefined;

  const { project, subject, knowns, next } = setting;
  const runs = knowns.map((known) => specialise(project, region.code, { key: subject, known }));
  const passing = runs.filter(({ completes }) => completes);
  // The next choice may tell those apart, and each would get a copy of the code up to there.
  if (next && passing.length > 1 && codeBetween(fragment, next.pos).length > longestRepeat * 4)
    return undefined;
  const doesNothing = passing.every(({ rewrites }) => remaining(region.code, rewrites).length === 0);
  // A guard only decides which values get to the code below, which then belongs to those.
  const isGuard = run.at(-1) !== last && passing.length < runs.length && (passing.length <= 1 || doesNothing);
  if (isGuard) return rest;

  const isCarried = outputs.some(({ declarations: [node] }) => node && loopCarrying(fragment, node));
  const isRoundabout = exits.length > 0 || (outputs.length > 1 && !isCarried);
  const [first] = passing;
  const differ = passing.some(({ rewrites }) => first && !isSameCode(region.code, first.rewrites, rewrites));
  return isRoundabout && !(differ && hasCodeBehind(setting, region)) ? rest : undefined;
}

/** In characters: so much code may as well be repeated for each value. */
export const longestRepeat = 30;

/** Whether the region is followed by too much to repeat for each value. */
function hasCodeBehind({ subject }: Setting, { fragment, extraction }: Region): boolean {
  const scope = ts.findAncestor(
    fragment.parent,
    (node) => node === fragment.owner || ts.isIterationStatement(node, false),
  );
  // A result that has to be unpacked is worth it only for a good deal of code.
  const isUnpacked =
    extraction.outputs.length > 1 || fragment.captures.returns.some(({ expression }) => expression);
  return (
    codeBetween(fragment, scope?.end).length > longestRepeat * (isUnpacked ? 4 : 1) &&
    !subject.tests.some(({ node }) => node.pos >= fragment.end)
  );
}

function codeBetween({ parent, end: start }: Fragment, end: number | undefined): string {
  return parent
    .getSourceFile()
    .text.slice(start, end)
    .replace(/[\s{}]+|\/\/.*/g, "");
}

/** A region that has grown may change the key before it tests it. */
function decidesAnything({ project, subject, knowns }: Setting, { code }: Region): boolean {
  return knowns.some((known) => specialise(project, code, { key: subject, known }).settled.size > 0);
}

/** Whether a variable from above is as well declared inside the run that starts at `first`. */
function isFirstUsedAt(project: Project, variable: ts.VariableDeclaration, first: ts.Node): boolean {
  const { initializer, end } = variable;
  const isUsedAbove = referencesTo(project, variable).some((use) => use.pos < first.pos);
  return end <= first.pos && !isUsedAbove && (!initializer || isInvariant(project, initializer));
}

/** The tests, and the uses of constants that hold their outcomes. */
function testedNodes(project: Project, subject: Subject): ts.Node[] {
  const { tests, owner, isStable } = subject;
  return tests.flatMap((test) =>
    !isStable && enclosingFunction(test.origin) !== owner
      ? []
      : [test.origin, ...outcomeUsesOf(project, subject, test)],
  );
}

/** A test, and the uses of a constant that the tests alone decide. */
export function outcomeUsesOf(project: Project, { tests }: Subject, test: Test): ts.Node[] {
  const isDecided = (part: ts.Node): boolean =>
    tests.some(({ node }) => node === part) ||
    (ts.isParenthesizedExpression(part) && isDecided(part.expression)) ||
    (isLogical(part) && isDecided(part.left) && isDecided(part.right));
  const constant = constantHolding(test);
  return [
    test.node,
    ...(constant?.initializer && isDecided(constant.initializer) ? referencesTo(project, constant) : []),
  ];
}

/** The constant whose value is the test, or a condition with it. */
export function constantHolding({ node }: Test): ts.VariableDeclaration | undefined {
  const holder = ts.findAncestor(node.parent, (up) => !isLogical(up) && !ts.isParenthesizedExpression(up));
  return holder && ts.isVariableDeclaration(holder) && isConst(holder) ? holder : undefined;
}

/** The lists of statements that hold all the nodes, innermost first. */
function listsAround(nodes: readonly ts.Node[], owner: FunctionNode): (readonly ts.Node[])[] {
  const lists: (readonly ts.Node[])[] = [];
  for (let node = nodes[0]; node && node !== owner.body; node = node.parent) {
    const { parent } = node;
    if (!ts.isStatement(node) || enclosingFunction(node) !== owner || ts.isLabeledStatement(parent)) continue;
    if (ts.isBlock(node) && !("statements" in parent)) continue;
    const list = "statements" in parent ? (parent as ts.Block).statements : [node];
    if (nodes.every((other) => isWithin(list, other))) lists.push(list);
  }
  return lists;
}

export function isInLoop({ fragment }: Region): boolean {
  return !!ts.findAncestor(fragment.parent, (node) => ts.isIterationStatement(node, false));
}
