// Which branchings deserve a hint. Syntax only.
import { ts } from "ts-morph";
import { type Branching, isMovable } from "../engine/patterns/branching/branchings";
import { choiceAround, isGuardClause } from "../engine/patterns/branching/cases";
import { laddersFrom, isLadderStart } from "../engine/patterns/branching/ladders";
import { statusFieldsOf } from "../engine/patterns/branching/status-fields";
import { constantsOf, type Test } from "../engine/patterns/branching/tests";
import { memoized } from "../engine/memoized";
import { contains, descendants, enclosingFunction, someDescendant, unwrap } from "../engine/syntax/nodes";
import { isScope, type ParallelSwitches, switchesOf } from "../engine/patterns/branching/parallel-switches";

/** The values on which two or more functions of one class or module each take three or more ways. */
export function parallelSwitchesIn(file: ts.SourceFile): ParallelSwitches[] {
  return fixedKeysIn(file).filter(isParallel);
}

/** The values whose kinds one function tells apart again and again, or works out in a loop over things of those kinds. */
export function repeatedTestsIn(file: ts.SourceFile): ParallelSwitches[] {
  return fixedKeysIn(file).filter(
    (switches) =>
      !isParallel(switches) &&
      hasNamedKinds(switches) &&
      (asksAgain(switches) || switches.branchings.some(computesInLoop)),
  );
}

/** The keys that are no changing status, each with the tests that choose what is done. */
const fixedKeysIn = memoized((file: ts.SourceFile): ParallelSwitches[] =>
  descendants(file, isScope).flatMap((scope) => {
    const changing = ts.isClassLike(scope) ? statusFieldsOf(scope).filter(({ isMutable }) => isMutable) : [];
    return switchesOf(scope).flatMap((switches) => {
      if (changing.some(({ name }) => `this.${name}` === switches.branchings[0].key)) return [];
      const [first, ...others] = switches.branchings.filter(isMovable).flatMap(choosingPart);
      return first ? { ...switches, branchings: [first, ...others] } : [];
    });
  }),
);

function choosingPart(branching: Branching): Branching[] {
  const [first, ...others] = branching.tests.filter(
    (test) => choiceAround(test) && !isGuardClause(test, branching.tests),
  );
  return first ? [{ ...branching, tests: [first, ...others] }] : [];
}

function isParallel({ branchings }: ParallelSwitches): boolean {
  return branchings.filter((branching) => waysOf(branching) >= 3).length >= 2;
}

/** A ladder's last way needs no test of its own. */
function waysOf({ tests }: Branching): number {
  return constantsOf(tests).length + Number(!tests.some(({ node }) => ts.isSwitchStatement(node)));
}

/** Characters and numbers are what a parser reads, and it is plainest as a switch. */
function hasNamedKinds({ branchings }: ParallelSwitches): boolean {
  const constants = constantsOf(branchings.flatMap(({ tests }) => tests));
  return (
    constants.length >= 2 && constants.every((text) => /\p{L}{2}/u.test(text) && !/^(true|false)$/.test(text))
  );
}

/** Whether one choice tells kinds apart, and another asks for one of them again. */
function asksAgain({ branchings }: ParallelSwitches): boolean {
  const tests = branchings.flatMap((branching) => branching.tests);
  const choices = [...new Set(tests.map(ladderAround))].map((choice) =>
    constantsOf(tests.filter((test) => ladderAround(test) === choice)),
  );
  const repeats = choices.flat().length - new Set(choices.flat()).size;
  const hasSwitch = tests.some(({ node, constants }) => ts.isSwitchStatement(node) && constants.length >= 2);
  return repeats >= (hasSwitch && branchings.some(isPerElement) ? 1 : 3);
}

/** The first `if` of a chain of `else if`. */
function ladderAround(test: Test): ts.Node | undefined {
  let choice = choiceAround(test);
  while (choice && ts.isIfStatement(choice.parent) && choice.parent.elseStatement === choice)
    choice = choice.parent;
  return choice;
}

/** Whether each of three or more kinds has a formula of its own, which feeds a local of the loop. */
function computesInLoop(branching: Branching): boolean {
  const start = ladderAround(branching.tests[0]);
  if (!start || !isLadderStart(start) || !isPerElement(branching)) return false;
  const arms = laddersFrom(start).at(-1)?.arms ?? [];
  const formulas = arms.filter(({ statements }) =>
    statements.some((statement) => someDescendant(statement, isFormula)),
  );
  const leaves = arms.some(({ statements }) =>
    statements.some((statement) =>
      someDescendant(statement, (node) => ts.isReturnStatement(node) || ts.isContinueStatement(node)),
    ),
  );
  return arms.length >= 3 && formulas.length >= 2 && !leaves;
}

function isFormula(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && /^[-*/]=?$/.test(node.operatorToken.getText());
}

/** Whether the key is a property of what a loop, or the callback of an array's method, has in hand. */
function isPerElement({ key, tests: [{ root, index, node }] }: Branching): boolean {
  const variable = index ?? root;
  const loop = ts.findAncestor(variable, (above) => ts.isIterationStatement(above, false));
  const call = enclosingFunction(variable)?.parent;
  const callee = call && ts.isCallExpression(call) ? unwrap(call.expression).getText() : "";
  return (
    key.includes(".") && ((!!loop && contains(loop, node)) || /\.(forEach|map|flatMap|reduce)$/.test(callee))
  );
}
