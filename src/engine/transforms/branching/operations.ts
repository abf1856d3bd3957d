// Cuts the tests of one function into operations, so that the code between them stays where it is.
import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { whyImmovable } from "../../patterns/branching/branchings";
import { constantAt } from "../../patterns/branching/constants";
import { exits, siblingsOf } from "../../patterns/branching/ladders";
import { Subject } from "../../patterns/branching/subject";
import type { Test } from "../../patterns/branching/tests";
import {
  contains,
  descendants,
  enclosingFunction,
  isFunctionNode,
  isWithin,
  placeOf,
  refuse,
  skipParentheses,
  unwrap,
} from "../../syntax/nodes";
import { standInFor } from "../specialise/rewrites";
import { caseBodiesOf, needsUnpacking, type Operation } from "./case-body";
import { drawbackOf, repeatsMuch } from "./drawbacks";
import { requireReadableKey } from "./key";
import { isPieceOfText, isSameStep, memberNamesOf } from "./names";
import { memberUsesOf } from "./member-uses";
import {
  constantHolding,
  expressionRegionOf,
  longestRepeat,
  outcomeUsesOf,
  type Region,
  regionOf,
  type Setting,
} from "./region";

/** Tests that cannot be parted, with the statements or the expression that they decide. */
interface Cluster {
  readonly tests: readonly [Test, ...Test[]];
  readonly choices: readonly ts.Node[];
}

interface Part extends Cluster {
  readonly outcome: Operation | Refusal;
}

/** Each is an operation, or the reason why some tests stay. */
export function operationsOf(setting: Setting): (Operation | Refusal)[] {
  const whole = wholeOperationOf(setting);
  const { subject } = setting;
  if (subject.isComputed || !subject.isRepeatable) return [whole];
  const clusters = clustersOf(setting);
  const choices = clusters.flatMap((cluster) => cluster.choices);
  const isSingle = (outcome: Operation | Refusal): boolean =>
    !(outcome instanceof Refusal) && isCohesive(outcome, choices);
  const guards = new Map(clusters.map((cluster) => [cluster, guardOf(setting, cluster, choices)]));
  if (isSingle(whole) && !clusters.some((cluster) => guards.get(cluster) && turnsAway(cluster)))
    return [whole];

  const parts = clusters.map((cluster): Part => ({
    ...cluster,
    outcome: guards.get(cluster) ?? partOf(setting, cluster),
  }));
  for (let index = 0; index < parts.length - 1; index++) {
    const [a, b] = parts.slice(index) as [Part, Part];
    const isForced = reaches(a, b) || reaches(b, a);
    if (!isForced && [a, b].some(({ outcome }) => outcome instanceof Refusal || outcome.region.isGuard))
      continue;
    const joined: Cluster = { tests: [...a.tests, ...b.tests], choices: [...a.choices, ...b.choices] };
    const outcome = partOf(setting, joined);
    if (!isForced && !isSingle(outcome)) continue;
    parts.splice(index, 2, { ...joined, outcome });
    index = Math.max(index - 2, -1);
  }
  const outcomes = parts.map(({ outcome }) => outcome);
  const movable = outcomes.filter((outcome): outcome is Operation => !(outcome instanceof Refusal));
  const worthMoving = movable.filter((operation) => !drawbackOf(setting.project, operation));
  const operations = worthMoving.length > 0 ? worthMoving : movable;
  const names = operations
    .filter(
      (operation, index) =>
        !operations.slice(0, index).some((other) => isSameStep(setting.project, other, operation)),
    )
    .map((operation) => memberNamesOf(operation, operations)[0]);
  // A function that hands on a promise is edited as a whole.
  const canCoexist =
    operations.length > 0 &&
    new Set(names).size === names.length &&
    (operations.length === 1 || !operations.some(({ region }) => region.extraction.isAsync));
  const isWholeWorse =
    whole instanceof Refusal ||
    needsUnpacking(setting.project, whole.region) ||
    !!drawbackOf(setting.project, whole);
  return canCoexist && (isWholeWorse || movable.length === outcomes.length) ? outcomes : [whole];
}

/** The one operation of a command. Where it would repeat much between two choices, it is only the wider of them. */
export function dispatchOperationsOf(setting: Setting): (Operation | Refusal)[] {
  const whole = wholeOperationOf(setting);
  const parts = whole instanceof Refusal || !repeatsMuch(whole) ? [] : operationsOf(setting);
  const ways = (part: Operation | Refusal): number =>
    part instanceof Refusal ? 0 : new Set(part.bodies).size;
  const [widest] = parts.toSorted((a, b) => ways(b) - ways(a));
  if (!widest || ways(widest) < Math.min(3, ways(whole))) return [whole];
  const reason =
    "A command has one method, which would repeat the code between the choices. strategy gathers them all.";
  return parts.map((part) =>
    part === widest || part instanceof Refusal
      ? part
      : new Refusal(reason, placeOf(part.subject.tests[0].node)),
  );
}

/** All tests, with the code between them. */
function wholeOperationOf(setting: Setting): Operation | Refusal {
  return operationOf(setting, () => regionOf(setting));
}

function operationOf(setting: Setting, findRegion: () => Region): Operation | Refusal {
  const { project, subject } = setting;
  try {
    if (!subject.isRepeatable)
      refuse(
        subject.source,
        `Reading \`${subject.key}\` has effects, and one lookup would read it less often.`,
      );
    const region = findRegion();
    const bodies = caseBodiesOf(setting, region);
    if (!bodies.some(({ isSpecial }) => isSpecial)) refuseAsUndecided(setting, region);
    const operation = { subject, region, bodies };
    const alive = new Set(bodies.flatMap((body) => [...body.alive]));
    for (const node of alive) {
      const cause = whyImmovable(node, subject.owner);
      if (cause) refuse(node, cause);
    }
    memberUsesOf(project, subject.owner, alive);
    requireReadableKey(project, operation);
    return operation;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

function refuseAsUndecided({ project, subject: { key, tests } }: Setting, { widenedFor }: Region): never {
  if (widenedFor) refuse(widenedFor.on, widenedFor.reason);
  const variable = tests.flatMap(({ constants }) => constants).find((node) => !constantAt(project, node));
  if (variable)
    refuse(variable, `\`${key}\` is compared with \`${variable.getText()}\`, which is not a known constant.`);
  return refuse(tests[0].node, `The code ahead of the test may change \`${key}\`.`);
}

function clustersOf({ project, subject }: Setting): Cluster[] {
  const clusters: Cluster[] = [];
  for (const test of subject.tests) {
    const choices = outcomeUsesOf(project, subject, test).map(choiceOf);
    // The condition of a loop asks again in each round, and picks no behaviour.
    if (choices.some((choice) => ts.isIterationStatement(choice, false))) continue;
    const last = clusters.at(-1);
    if (last?.choices.some(({ end }) => end > test.node.getStart()))
      clusters.splice(-1, 1, { tests: [...last.tests, test], choices: [...last.choices, ...choices] });
    else clusters.push({ tests: [test], choices });
  }
  return clusters;
}

/** The statement that a test decides, or the `?:` if much else stands in that statement. */
function choiceOf(test: ts.Node): ts.Node {
  const holder = ts.findAncestor(test, (node) => ts.isStatement(node) || isFunctionNode(node.parent)) ?? test;
  let widest: ts.Node | undefined;
  for (let node = test; node !== holder; node = node.parent)
    if (ts.isConditionalExpression(node)) widest = node;
  const isSimple = !ts.isIfStatement(holder) && !ts.isSwitchStatement(holder);
  // A formula is best kept whole, but a text is only put together.
  const longest = widest && isPieceOfText(widest) ? longestRepeat / 2 : longestRepeat;
  return widest && isSimple && holder.getWidth() - widest.getWidth() > longest ? widest : holder;
}

function partOf(whole: Setting, cluster: Cluster): Operation | Refusal {
  const end = Math.max(...cluster.choices.map((choice) => choice.end));
  const next = whole.subject.tests.find(({ node }) => node.pos >= end)?.node;
  const setting = { ...settingOf(whole, cluster), next };
  const [first = setting.anchor] = cluster.choices;
  const isOperand =
    ts.isConditionalExpression(first) && cluster.choices.every((other) => contains(first, other));
  const outcome = operationOf(
    setting,
    () =>
      (isOperand && takesWideType(setting, first) && expressionRegionOf(setting, first)) || regionOf(setting),
  );
  const isGood = !(outcome instanceof Refusal) && !drawbackOf(setting.project, outcome);
  return (!isGood && namedTestOf(setting)) || outcome;
}

/** Where the branches cannot move well, a constant that names the test's outcome can still ask the case for it. */
function namedTestOf(setting: Setting): Operation | undefined {
  const { tests } = setting.subject;
  const value = constantHolding(tests[0])?.initializer;
  const region =
    value && tests.every(({ node }) => contains(value, node)) && expressionRegionOf(setting, value);
  const operation = region && operationOf(setting, () => region);
  return operation && !(operation instanceof Refusal) ? operation : undefined;
}

/** A method gives `string` where the `?:` gave a union of literals. */
function takesWideType({ project: { checker } }: Setting, choice: ts.Expression): boolean {
  const wide = checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(choice));
  const expected = checker.getContextualType(choice);
  return expected ? checker.isTypeAssignableTo(wide, expected) : !ts.isVariableDeclaration(choice.parent);
}

/** A part belongs to the innermost function that holds it, and takes a local copy of the key for the key. */
function settingOf(whole: Setting, { tests, choices }: Cluster): Setting {
  const { project, subject } = whole;
  const [first, ...others] = tests;
  const holdsAll = (node: ts.Node): node is Subject["owner"] =>
    isFunctionNode(node) && choices.every((choice) => choice !== node && contains(node, choice));
  const owner = ts.findAncestor(first.node, holdsAll) ?? subject.owner;
  const { origin, read } = first;
  const isCopy =
    origin !== read && others.every((test) => test.origin === origin) && !tellsTypeOfHolder(whole, origin);
  const ofCopy = (test: Test): Test =>
    isCopy ? { ...test, key: read.getText(), root: origin, index: undefined, origin: test.read } : test;
  const isOutside = !isCopy && enclosingFunction(origin) !== owner;
  const part = new Subject(
    project,
    isOutside ? subject.owner : owner,
    [ofCopy(first), ...others.map(ofCopy)],
    subject.type,
  );
  return { ...whole, subject: part };
}

function tellsTypeOfHolder({ project: { checker } }: Setting, copy: ts.Node): boolean {
  const source = ts.isVariableDeclaration(copy) && copy.initializer ? unwrap(copy.initializer) : copy;
  const holder = ts.isPropertyAccessExpression(source) ? source.expression : copy.parent;
  return checker.getTypeAtLocation(holder).getNonNullableType().isUnion();
}

/** A guard clause that lets several values on to the same code stays, and asks the case whether it may go on. */
function guardOf(whole: Setting, cluster: Cluster, choices: readonly ts.Node[]): Operation | undefined {
  const [guard] = cluster.choices;
  if (!guard || !ts.isIfStatement(guard) || guard.elseStatement || !exits([guard.thenStatement]))
    return undefined;
  const siblings = siblingsOf(guard);
  const [above, ...below] = [
    siblings[siblings.indexOf(guard) - 1],
    ...siblings.slice(siblings.indexOf(guard) + 1),
  ];
  const isInLadder = [above, below[0]].some(
    (other) => other && isWithin(choices, other) && ts.isIfStatement(other) && exits([other.thenStatement]),
  );
  const isBrief =
    descendants(guard.thenStatement, ts.isStatement).filter((node) => !ts.isBlock(node)).length === 1;
  const hasSharedCode = below.some((other) => other && !isWithin(choices, other) && !isBriefReturn(other));
  if (
    isInLadder ||
    !isBrief ||
    !hasSharedCode ||
    !cluster.tests.every(({ node }) => contains(guard.expression, node))
  )
    return undefined;
  const setting = settingOf(whole, cluster);
  const condition = skipParentheses(guard.expression);
  const region = expressionRegionOf(setting, condition);
  const operation = region && operationOf(setting, () => ({ ...region, isGuard: true }));
  if (!operation || operation instanceof Refusal) return undefined;
  const outcomes = operation.bodies.map(({ rewrites }) => {
    const rewrite = rewrites.get(standInFor(condition, rewrites));
    return rewrite?.kind === "text" ? rewrite.text : undefined;
  });
  const passing = outcomes.filter(
    (outcome, index) => outcome === "false" && "value" in (whole.knowns[index] ?? {}),
  );
  return !outcomes.includes(undefined) && passing.length > 1 ? operation : undefined;
}

/** A branch that works out an answer of its own is no refusal, and reads badly behind a `can…`. */
function turnsAway({ choices }: Cluster): boolean {
  return choices
    .flatMap((choice) => descendants(choice, ts.isReturnStatement))
    .every(({ expression }) => !expression || /^([\w$]+|-1|""|''|\[\])$/.test(expression.getText()));
}

function reaches({ outcome }: Part, { tests }: Part): boolean {
  return !(outcome instanceof Refusal) && tests.some(({ node }) => isWithin(outcome.region.code, node));
}

/** Whether an operation answers one question, and repeats nothing that is the same for all values. */
function isCohesive({ region, bodies }: Operation, choices: readonly ts.Node[]): boolean {
  const isFrame = (node: ts.Node): boolean =>
    ts.isBlock(node) || (ts.isIfStatement(node) && choices.some((choice) => contains(node, choice)));
  const repeated = region.run
    .flatMap((part) => (ts.isStatement(part) ? descendants(part, ts.isStatement) : part))
    .filter((node) => !isWithin(choices, node) && !isFrame(node) && !isBriefReturn(node))
    .filter((node) => [...new Set(bodies)].filter(({ alive }) => alive.has(node)).length > 1);
  const isTemporary = (node: ts.Node): boolean =>
    ts.isVariableStatement(node) && !choices.some((choice) => contains(node, choice));
  return region.extraction.outputs.length <= 1 && repeated.length <= 2 && repeated.every(isTemporary);
}

function isBriefReturn(node: ts.Node): boolean {
  return ts.isReturnStatement(node) && node.getWidth() <= longestRepeat;
}
