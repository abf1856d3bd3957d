import { ts } from "ts-morph";
import { constantsOfType } from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { referencesTo } from "../../semantics/references";
import { isThis, isWithin } from "../../syntax/nodes";
import { endsRound } from "../extract-function/extraction";
import { completes, plainAssignmentIn, valueGivenBy } from "../extract-function/fragment";
import { Result } from "../extract-function/result";
import type { Assumptions, Knowledge } from "../specialise/knowledge";
import { tidyLocals } from "../specialise/prune";
import {
  dropped,
  isShown,
  remaining,
  type Rewrite,
  type Rewrites,
  survivorsOf,
} from "../specialise/rewrites";
import { isSameCode, specialise } from "../specialise/specialise";
import type { Region, Setting } from "./region";

/** Branches of a function that become one member of the interface. */
export interface Operation {
  readonly subject: Subject;
  readonly region: Region;
  /** One for each of the family's values, and last the one for any other. Values that do the same share one. */
  readonly bodies: readonly CaseBody[];
}

/** A region as the body of a method. */
export interface CaseBody {
  /** The values that it serves. */
  readonly knowns: readonly Knowledge[];
  readonly rewrites: Rewrites;
  readonly alive: ReadonlySet<ts.Node>;
  /** Whether it settles any test at all. */
  readonly isSpecial: boolean;
  /** What it has to return at its end: the region's outputs, or the `undefined` of a missing `return`. */
  readonly ending?: "outputs" | "undefined";
}

/** Whether it serves the values that no test names. */
export function isDefault({ knowns }: CaseBody): boolean {
  return knowns.some((known) => "excluded" in known);
}

/** Whether the function returns `this` on every way, which its class can then do for all values. */
export function isFluent({ fragment, extraction }: Region): boolean {
  const { returns, awaits, yields } = fragment.captures;
  const isPlain = extraction.isTailCall && awaits.length + yields.length === 0 && !completes(fragment);
  return isPlain && returns.length > 0 && returns.every(({ expression }) => expression && isThis(expression));
}

/** Whether the caller gets nothing back: no value, no promise and no way out. */
export function onlyHasEffects(project: Project, region: Region): boolean {
  const { extraction } = region;
  const { outputs, exits, isAsync, isGenerator, finalAwaits } = extraction;
  const isPlain = outputs.length + exits.length === 0 && !isAsync && !isGenerator && !finalAwaits;
  return isPlain && (isFluent(region) || !new Result(project, extraction).returnsValue);
}

/** Whether the caller has to take the result apart, or see if there is one, before it can go on. */
export function needsUnpacking(project: Project, { extraction }: Region): boolean {
  const { outputs, exits, isAwaitOptional } = extraction;
  return exits.length > 0 ? !new Result(project, extraction).isFlag : outputs.length > 1 || !!isAwaitOptional;
}

/** Code that serves several values reads the key, and code for one has the value written out. */
export function caseBodiesOf({ project, subject, knowns }: Setting, region: Region): CaseBody[] {
  const isSame = (a: CaseBody, b: CaseBody): boolean =>
    a.ending === b.ending && isSameCode(region.code, a.rewrites, b.rewrites);
  const groups: [CaseBody, ...CaseBody[]][] = [];
  for (const known of knowns) {
    const body = caseBodyOf(project, region, { key: subject, known, readsKey: true });
    if (!groups.find(([first]) => isSame(first, body))?.push(body)) groups.push([body]);
  }
  const bodies = groups.map((group): CaseBody => {
    const [first] = group;
    const shared = group.flatMap((body) => body.knowns);
    const [known, another] = shared.filter((other) => "value" in other);
    const isOwn = known && !another && (shared.length === 1 || isListed(project, subject));
    const specialised = isOwn ? caseBodyOf(project, region, { key: subject, known }) : first;
    const isSpecial = group.some((body) => body.isSpecial);
    return isSame(specialised, first) ? { ...first, knowns: shared, isSpecial } : specialised;
  });
  return knowns.map(
    (known) =>
      bodies.find((body) => body.knowns.includes(known)) ??
      caseBodyOf(project, region, { key: subject, known, readsKey: true }),
  );
}

function isListed(project: Project, { type }: Subject): boolean {
  return constantsOfType(project, type).isClosed;
}

function caseBodyOf(
  project: Project,
  region: Region,
  assumptions: Assumptions & { known: Knowledge },
): CaseBody {
  const { code, fragment, extraction } = region;
  const result = new Result(project, extraction);
  const handedBack = extraction.finalAwaits ? "" : result.value(({ name }) => name);
  const returnsValue = extraction.isTailCall && result.returnsValue && !isFluent(region);
  const exit =
    returnsValue || (extraction.finalAwaits && !extraction.isAwaitOptional)
      ? undefined
      : `return${handedBack && ` ${handedBack}`};`;
  const run = specialise(project, code, assumptions, exit);
  const { rewrites } = run;
  for (const node of isFluent(region) ? fragment.captures.returns : []) {
    if (!rewrites.has(node)) rewrites.set(node, { kind: "text", text: "return;" });
  }
  for (const { jump } of extraction.finalAwaits ?? []) if (jump) rewrites.set(jump, dropped);
  const last = remaining(code, rewrites).at(-1);
  const endsIdly = !!last && !!exit && onlyEnds(region, last, rewrites.get(last));
  if (endsIdly) rewrites.set(last, dropped);

  const goesOn = (run.completes || endsIdly) && !extraction.finalAwaits;
  const alive = survivorsOf(code, rewrites);
  const sole = goesOn ? result.soleOutput?.declarations[0] : undefined;
  const isEarly = leavesEarly(region, alive, rewrites);
  const isReturned = sole && returnDirectly(project, code, sole, rewrites);
  const isUnset =
    sole &&
    !isEarly &&
    isWithin(code, sole) &&
    !(sole as ts.VariableDeclaration).initializer &&
    !referencesTo(project, sole).some((use) => alive.has(use));
  const handsBack = (goesOn && !isReturned && !isUnset) || isEarly || extraction.finalAwaits;
  const spared = [...(handsBack ? extraction.outputs : result.outputsAt("return"))].flatMap(
    ({ declarations }) => declarations[0] ?? [],
  );
  const outer = [...extraction.locals, ...extraction.outputs].flatMap(
    ({ declarations }) => declarations[0] ?? [],
  );
  tidyLocals(project, code, rewrites, { spared, outer });
  const ending = isUnset || returnsValue ? "undefined" : handedBack ? "outputs" : undefined;
  return {
    knowns: [assumptions.known],
    rewrites,
    alive: survivorsOf(code, rewrites),
    isSpecial: run.settled.size > 0,
    ending: goesOn && !isReturned ? ending : undefined,
  };
}

/** Whether a last statement does no more than reaching the end would. */
function onlyEnds({ fragment, extraction }: Region, last: ts.Node, rewrite: Rewrite | undefined): boolean {
  if (rewrite) return rewrite.kind === "text" && rewrite.text.startsWith("return");
  if (ts.isReturnStatement(last)) return extraction.isTailCall && !last.expression;
  return ts.isContinueStatement(last) && endsRound(fragment, last);
}

/** Turns a last `fee = 5;` into `return 5;`. */
function returnDirectly(
  project: Project,
  code: readonly ts.Node[],
  output: ts.Node,
  rewrites: Rewrites,
): boolean {
  const last = remaining(code, rewrites).at(-1);
  const value = last && !rewrites.has(last) && valueGivenBy(last);
  if (!value || [...rewrites.values()].some(({ kind }) => kind === "guard")) return false;
  const target = plainAssignmentIn(last)?.left;
  if (value.parent !== output && !referencesTo(project, output).some((use) => use === target)) return false;
  rewrites.set(last, { kind: "returned", nodes: [value] });
  return true;
}

export function leavesEarly({ fragment }: Region, alive: ReadonlySet<ts.Node>, rewrites: Rewrites): boolean {
  const isExit = ([node, { kind }]: [ts.Node, Rewrite]): boolean =>
    kind === "text" && ts.isStatement(node) && isShown(node, rewrites);
  return [...rewrites].some(isExit) || fragment.captures.jumps.some((jump) => alive.has(jump));
}
