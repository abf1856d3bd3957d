// Which branchings deserve a hint, and the lightest refactoring for each. Syntax only.
import { ts } from "ts-morph";
import { memoized } from "../engine/memoized";
import { type Branching, isMovable, nameOfFunction } from "../engine/patterns/branching/branchings";
import { choiceAround, isGuardClause } from "../engine/patterns/branching/cases";
import { isLadderStart, laddersFrom } from "../engine/patterns/branching/ladders";
import { isScope, type ParallelSwitches, switchesOf } from "../engine/patterns/branching/parallel-switches";
import {
  type StatusField,
  stateBranchingsIn,
  statusFieldsOf,
} from "../engine/patterns/branching/status-fields";
import { constantsOf, type Test } from "../engine/patterns/branching/tests";
import { type TypeCode, typeCodesOf } from "../engine/patterns/type-codes";
import { picksConstants, type ValueChoice, valueChoicesIn } from "../engine/patterns/value-choices";
import {
  contains,
  descendants,
  enclosingFunction,
  isWithin,
  someDescendant,
  unwrap,
} from "../engine/syntax/nodes";

/** A function of up to this many lines is about its branching, whatever else it holds. */
const shortFunction = 15;
/** A longer one has to be cut up first, or each of its cases would be as hard to read. */
const longestFunction = 70;
const fewestTableRows = 4;

/** The status fields around which their class is built, as opposed to those that long methods check in passing. */
export const stateMachinesIn = memoized((file: ts.SourceFile): StatusField[] =>
  stateBranchingsIn(file).filter(({ branchings }) => branchings.every(isMainBusiness)),
);

/** The fields that are fixed at construction, and by which methods tell named kinds apart. */
export const typeCodesIn = memoized((file: ts.SourceFile): TypeCode[] =>
  descendants(file, ts.isClassDeclaration).flatMap((host) =>
    typeCodesOf(host)
      .filter(({ branchings }) => {
        const choosing = branchings.flatMap(choosingPart).filter(isMainBusiness);
        const isWide = choosing.some((branching) => waysOf(branching) >= 3);
        return (
          (choosing.length >= 2 || choosing.some(computes)) &&
          isWide &&
          hasNamedKinds(choosing) &&
          !choosing.every(onlyPicksConstants)
        );
      })
      .slice(0, 1),
  ),
);

/** The values whose kinds two or more functions of one class or module are each about. */
export function parallelSwitchesIn(file: ts.SourceFile): ParallelSwitches[] {
  return fixedKeysIn(file).filter(isParallel);
}

/** The values whose kinds the code tells apart again and again, or works out in a loop over things of those kinds. */
export function repeatedTestsIn(file: ts.SourceFile): ParallelSwitches[] {
  return fixedKeysIn(file).filter(
    (switches) =>
      !isParallel(switches) &&
      hasNamedKinds(switches.branchings) &&
      (asksAgain(switches) || switches.branchings.some(computesInLoop)),
  );
}

/** The choices among constants that are long enough for a table, and are no part of a larger pattern. */
export function valueSwitchesIn(file: ts.SourceFile): ValueChoice[] {
  const taken = [
    ...stateMachinesIn(file),
    ...typeCodesIn(file),
    ...parallelSwitchesIn(file),
    ...repeatedTestsIn(file),
  ]
    .flatMap(({ branchings }) => branchings)
    .flatMap(({ tests }) => tests.map(({ read }) => read));
  return constantChoicesIn(file).filter(
    ({ rows, key }) =>
      rows.length >= fewestTableRows &&
      !taken.includes(unwrap(key)) &&
      // Branches that give back their own label check a value, and pick none.
      !rows.every(({ labels, values }) => labels[0]?.getText() === values[0]?.getText()),
  );
}

const constantChoicesIn = memoized((file: ts.SourceFile): ValueChoice[] =>
  valueChoicesIn(file).filter(picksConstants),
);

/** The keys that are neither a changing status nor a type code, each with the tests that choose what is done. */
const fixedKeysIn = memoized((file: ts.SourceFile): ParallelSwitches[] =>
  descendants(file, isScope).flatMap((scope) => {
    const changing = ts.isClassLike(scope) ? statusFieldsOf(scope).filter(({ isMutable }) => isMutable) : [];
    const taken = [...changing, ...typeCodesIn(file)].flatMap(({ branchings }) =>
      branchings.flatMap(({ tests }) => tests),
    );
    return switchesOf(scope).flatMap((switches) => {
      if (switches.branchings.some(({ tests }) => taken.includes(tests[0]))) return [];
      const [first, ...others] = switches.branchings.filter(isMovable).flatMap(choosingPart);
      // The fix takes them all, so one that only passes by the key spoils it.
      const fits = first && [first, ...others].every(isMainBusiness);
      return fits ? { ...switches, branchings: [first, ...others] } : [];
    });
  }),
);

function choosingPart(branching: Branching): Branching[] {
  const [first, ...others] = branching.tests.filter(
    (test) => choiceAround(test) && !isGuardClause(test, branching.tests) && !isFilter(test, branching.tests),
  );
  return first ? [{ ...branching, tests: [first, ...others] }] : [];
}

/** The one `if` of a loop, which only picks the elements of one kind. */
function isFilter(test: Test, all: readonly Test[]): boolean {
  const choice = choiceAround(test);
  if (!choice || !ts.isIfStatement(choice) || choice.elseStatement || all.length > 1) return false;
  const body = ts.isBlock(choice.parent) && choice.parent.statements.length === 1 ? choice.parent : choice;
  return ts.isIterationStatement(body.parent, false);
}

/** Whether the function is short, or its choices make up much of it or of its loop, and lie in no case of another switch. */
function isMainBusiness(branching: Branching): boolean {
  const { owner, tests } = branching;
  const all = [...new Set(tests.flatMap((test) => ladderAround(test) ?? []))];
  const choices = all.filter((choice) => !all.some((other) => other !== choice && contains(other, choice)));
  const whole = loopOverElements(branching) ?? owner;
  const isInCase = (choice: ts.Node): boolean =>
    ts.findAncestor(
      choice.parent,
      (above) =>
        above === owner || ts.isSourceFile(above) || ts.isCaseOrDefaultClause(above) || isLaterArm(above),
    ) !== owner;
  const width = choices.reduce((sum, choice) => sum + choice.getWidth(), 0);
  const lines = owner.getText().split("\n").length;
  return (
    !choices.some(isInCase) &&
    (lines <= shortFunction || (lines <= longestFunction && width >= 0.4 * whole.getWidth()))
  );
}

/** The branch of an `else if` that has two tests above it. */
function isLaterArm({ parent }: ts.Node): boolean {
  const isElse = (node: ts.Node): boolean =>
    ts.isIfStatement(node.parent) && node.parent.elseStatement === node;
  return ts.isIfStatement(parent) && isElse(parent) && isElse(parent.parent);
}

function onlyPicksConstants({ owner, tests }: Branching): boolean {
  const choices = constantChoicesIn(owner.getSourceFile()).flatMap(({ code }) => code);
  return tests.every(({ read }) => isWithin(choices, read));
}

/** Two functions that each take three or more ways, over the same kinds. */
function isParallel({ branchings }: ParallelSwitches): boolean {
  const kinds = branchings
    .filter((branching) => waysOf(branching) >= 3)
    .map(({ tests }) => constantsOf(tests));
  return (
    new Set(branchings.map(({ owner }) => nameOfFunction(owner))).size > 1 &&
    hasNamedKinds(branchings) &&
    kinds.some((some) =>
      kinds.some(
        (others) =>
          others !== some &&
          some.filter((kind) => others.includes(kind)).length > Math.max(some.length, others.length) / 2,
      ),
    )
  );
}

/** The last way of a ladder, or a `default` that does not throw, needs no test of its own. */
function waysOf({ tests }: Branching): number {
  const hasRest = ({ node }: Test): boolean =>
    !ts.isSwitchStatement(node) ||
    node.caseBlock.clauses.some(
      (clause) => ts.isDefaultClause(clause) && !someDescendant(clause, ts.isThrowStatement),
    );
  return constantsOf(tests).length + Number(tests.every(hasRest));
}

/** Characters and numbers are what a parser reads, and it is plainest as a switch. */
function hasNamedKinds(branchings: readonly Branching[]): boolean {
  const constants = constantsOf(branchings.flatMap(({ tests }) => tests));
  const named = constants.filter((text) => /\p{L}{2}/u.test(text) && !/^(true|false)$/.test(text));
  return named.length >= 2 && named.length > constants.length / 2;
}

/** Whether one choice tells kinds apart, and others ask for them again. */
function asksAgain({ branchings }: ParallelSwitches): boolean {
  const tests = branchings.flatMap((branching) => branching.tests);
  const kinds = [...new Set(tests.map(ladderAround))].flatMap((choice) =>
    constantsOf(tests.filter((test) => ladderAround(test) === choice)),
  );
  const repeats = kinds.length - new Set(kinds).size;
  const hasRules = branchings.some(loopOverElements) || (branchings.length > 1 && branchings.some(computes));
  return repeats >= (hasRules ? 1 : 4);
}

/** The first `if` of a chain of `else if`. */
function ladderAround(test: Test): ts.Node | undefined {
  let choice = choiceAround(test);
  while (choice && ts.isIfStatement(choice.parent) && choice.parent.elseStatement === choice)
    choice = choice.parent;
  return choice;
}

function computesInLoop(branching: Branching): boolean {
  return !!loopOverElements(branching) && waysOf(branching) >= 3 && computes(branching);
}

/** Whether two or more kinds each have a formula of their own. */
function computes({ tests: [first] }: Branching): boolean {
  const start = ladderAround(first);
  const arms = start && isLadderStart(start) ? (laddersFrom(start)[0]?.arms ?? []) : [];
  const isFormula = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) && /^[-*/]=?$/.test(node.operatorToken.getText());
  return (
    arms.filter(({ statements }) => statements.some((part) => someDescendant(part, isFormula))).length >= 2
  );
}

/** The loop, or the callback of an array's method, that has in hand the object whose property the key is. */
function loopOverElements({ key, tests: [{ root, index }] }: Branching): ts.Node | undefined {
  if (!key.includes(".") || (key.startsWith("this.") && !index)) return undefined;
  const variable = index ?? root;
  const owner = enclosingFunction(variable);
  const loop = ts.findAncestor(variable, (above) => above === owner || ts.isIterationStatement(above, false));
  if (loop !== owner) return loop;
  const callee = owner && ts.isCallExpression(owner.parent) ? unwrap(owner.parent.expression).getText() : "";
  return /\.(forEach|map|flatMap|reduce)$/.test(callee) ? owner : undefined;
}
