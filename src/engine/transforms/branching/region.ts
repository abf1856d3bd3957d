import { ts } from "ts-morph";
import { isLogical } from "../../patterns/branching/comparisons";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { type Captures, capturesOf, jumpTargetOf, type Local } from "../../semantics/captures";
import { referencesTo } from "../../semantics/references";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  hasModifier,
  isConst,
  isWithin,
  refuse,
} from "../../syntax/nodes";
import type { Knowledge } from "../specialise/knowledge";
import { remaining } from "../specialise/rewrites";
import { specialise } from "../specialise/specialise";
import { adoptableDeclaration, type Tie, tieOfInput, tieOfNarrowing } from "./ties";

/** The part of a function that moves. What comes before and after it stays, and so is not repeated. */
export interface Region {
  /** Neighbouring statements, or the expression that is an arrow function's body. */
  readonly run: readonly ts.Node[];
  /** The run, behind the declarations from above that go with it. */
  readonly code: readonly ts.Node[];
  readonly captures: Captures;
  readonly inputs: readonly Local[];
  /** The variable whose value the moved code hands back. */
  readonly result?: Local;
  /** Whether nothing of the function comes after it. */
  readonly isTail: boolean;
  /** Whether some value reaches its end. */
  readonly completes: boolean;
}

export interface Setting {
  readonly project: Project;
  readonly subject: Subject;
  readonly knowns: readonly Knowledge[];
  /** The statement beside which the code ends up. Locals from further out stay in reach. */
  readonly anchor: ts.Node;
}

/** The fewest statements around the tests that can run as a function of their own. Refuses if there are none. */
export function regionOf(setting: Setting): Region {
  const { project, subject } = setting;
  const body = subject.owner.body ?? subject.owner;
  if (!ts.isBlock(body)) return describe(setting, [body]);
  const tested = testedNodes(project, subject);
  if (tested.length === 0)
    refuse(subject.tests[0].node, "It is tested only in a callback, which may run later.");
  const [{ root, origin }] = subject.tests;
  let tie: Tie | undefined;
  for (const list of listsAround(tested, subject.owner)) {
    for (;;) {
      const held = list.filter((statement) => tested.some((node) => contains(statement, node)));
      const run = list.slice(list.indexOf(held[0] ?? body), list.indexOf(held.at(-1) ?? body) + 1);
      const isTooEarly = subject.isComputed ? run[0] !== subject.tests[0].node : isWithin(run, root);
      if (isTooEarly) refuse(tie?.to ?? origin, tie?.reason ?? "The value is set between its tests.");
      const region = describe(setting, run);
      tie = tieOf(setting, region, list);
      if (!tie) return region;
      if (isWithin(run, tie.to) || !isWithin(list, tie.to)) break;
      tested.push(tie.to);
    }
  }
  refuse(tie?.to ?? body, tie?.reason ?? "The branches cannot be told from the code around them.");
}

/** The tests, and the uses of constants that hold their outcomes. */
function testedNodes(project: Project, { tests, owner, isStable }: Subject): ts.Node[] {
  return tests.flatMap(({ node, origin }) => {
    if (!isStable && enclosingFunction(origin) !== owner) return [];
    const holder = ts.findAncestor(node.parent, (up) => !isLogical(up) && !ts.isParenthesizedExpression(up));
    const isVerdict = holder && ts.isVariableDeclaration(holder) && isConst(holder);
    return [origin, node, ...(isVerdict ? referencesTo(project, holder) : [])];
  });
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

function describe({ project, subject, knowns, anchor }: Setting, run: readonly ts.Node[]): Region {
  const adopted = capturesOf(project, run)
    .inputs.filter((input) => input.isWritten && input.declaration !== subject.root)
    .flatMap((input) => adoptableDeclaration(project, input, run) ?? [])
    .sort((a, b) => a.pos - b.pos);
  const code = [...adopted, ...run];
  const captures = capturesOf(project, code);
  const inputs = captures.inputs.filter(({ declaration }) => contains(anchor, declaration));
  const isTail = endsFunction(run.at(-1) ?? subject.owner, subject.owner);
  const completes = knowns.some((known) => specialise(project, code, { key: subject, known }).completes);
  const region = { run, code, captures, inputs, isTail, completes };
  return { ...region, result: resultsOf(project, region)[0] };
}

/** The variables that the region sets and other code reads. */
function resultsOf(project: Project, { code, inputs, captures, isTail }: Region): Local[] {
  const end = code.at(-1)?.end ?? 0;
  const loop = ts.findAncestor(code[0]?.parent, (above) => ts.isIterationStatement(above, false));
  const changed = inputs.flatMap((input) => {
    const uses = referencesTo(project, input.declaration).filter((use) => use.pos >= end);
    const isCarried = loop !== undefined && !contains(loop.statement, input.declaration);
    return input.isWritten && !isTail && (uses.length > 0 || isCarried) ? [{ ...input, uses }] : [];
  });
  return [...captures.outputs, ...changed];
}

function tieOf(setting: Setting, region: Region, list: readonly ts.Node[]): Tie | undefined {
  const { project, subject } = setting;
  const { run, code, captures, inputs, result, isTail, completes } = region;
  const last = list.at(-1) ?? subject.owner;
  const toEnd = (reason: string): Tie => ({ to: last, reason });
  const holder = last.parent;
  const loop = ts.isBlock(holder) ? holder.parent : holder;
  const endsRound = run.at(-1) === last && ts.isIterationStatement(loop, false);
  const jump = captures.jumps.find(
    (breakOrContinueStatement) =>
      !(
        endsRound &&
        ts.isContinueStatement(breakOrContinueStatement) &&
        jumpTargetOf(breakOrContinueStatement) === loop
      ),
  );
  if (jump) return toEnd(`A branch leaves the code around it with \`${jump.getFirstToken()?.getText()}\`.`);
  const isGuarded =
    ts.findAncestor(holder, (up) => up === subject.owner || ts.isTryStatement(up)) !== subject.owner;
  const isAsync = hasModifier(subject.owner, ts.SyntaxKind.AsyncKeyword);
  if (
    captures.returns.length > 0 &&
    ((!isTail && completes) || (isAsync && isGuarded) || captures.jumps.length > 0)
  )
    return toEnd("Some branches return from the function while others go on.");
  // A call that is awaited pauses also in the branches that did not, and lets other code come between.
  const pausesAnyway = endsRound && ts.isForOfStatement(loop) && loop.awaitModifier !== undefined;
  if (captures.awaits.length > 0 && !pausesAnyway && ((!isTail && completes) || isGuarded))
    return toEnd(
      "A branch awaits in the middle of the function. Extract the loop's body into a function first.",
    );
  for (const input of inputs) {
    const tie = tieOfInput(project, input, code);
    if (tie) return tie;
  }
  const results = resultsOf(project, region);
  const isCarriedBack = (local: Local): boolean =>
    ts.isIdentifier((local.declaration as ts.NamedDeclaration).name ?? last) &&
    (isWithin(code, local.declaration) ? isOwnVariable(local, region) : !isGuarded && hasValue(local));
  const isBusy = captures.returns.length + captures.awaits.length + captures.yields.length > 0;
  if (result && (results.length > 1 || isBusy || !isCarriedBack(result))) {
    const outside = results.flatMap(({ uses }) => uses).find((use) => !isWithin(run, use));
    return { to: outside ?? last, reason: `The branches set \`${result.name}\` for the code around them.` };
  }
  if (run.at(-1) !== last && isGuard(setting, code)) return toEnd("It guards the code below.");
  return tieOfNarrowing(project, subject.owner, code, subject.key);
}

/** Whether the variable is a plain one of the region's own level, that no callback in there shares. */
function isOwnVariable({ declaration, uses, isWritten: isWrittenBelow }: Local, region: Region): boolean {
  const statement = declaration.parent.parent;
  const isShared = !isConst(declaration) || isWrittenBelow;
  const holdsCallback = (node: ts.Node): boolean =>
    ts.isFunctionLike(node)
      ? node.getText().includes(uses[0]?.getText() ?? "")
      : !!node.forEachChild(holdsCallback);
  return (
    ts.isVariableDeclaration(declaration) &&
    region.code.includes(statement) &&
    !(declaration.parent.flags & ts.NodeFlags.Using) &&
    uses.every((use) => use.pos >= statement.end) &&
    !(isShared && region.code.some(holdsCallback))
  );
}

function hasValue({ declaration }: Local): boolean {
  return !ts.isVariableDeclaration(declaration) || declaration.initializer !== undefined;
}

/** Whether the region only decides which values get to the code below, which then belongs to those. */
function isGuard({ project, subject, knowns }: Setting, code: readonly ts.Node[]): boolean {
  const runs = knowns.map((known) => specialise(project, code, { key: subject, known }));
  const passing = runs.filter(({ completes }) => completes);
  const isDroppable = passing.every(({ rewrites }) => remaining(code, rewrites).length === 0);
  return passing.length < runs.length && (passing.length <= 1 || isDroppable);
}

function endsFunction(node: ts.Node, owner: FunctionNode): boolean {
  const { parent } = node;
  if (node === owner.body) return true;
  if (ts.isBlock(parent)) return parent.statements.at(-1) === node && endsFunction(parent, owner);
  return ts.isIfStatement(parent) && endsFunction(parent, owner);
}
