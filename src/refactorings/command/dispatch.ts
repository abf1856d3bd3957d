// The functions that pick what to do by a name. Syntax only.
import { ts } from "ts-morph";
import {
  type Branching,
  branchingAtCursor,
  branchingsOf,
  comparisonsOf,
  functionAtCursor,
} from "../../engine/patterns/branching/branchings";
import { constantsOf, functionsOf } from "../../engine/patterns/branching/tests";
import type { Cursor } from "../../engine/semantics/cursor";
import { contains, enclosingFunction, type FunctionNode } from "../../engine/syntax/nodes";

/** What the function compares with two or more names, the likeliest first: not its own status, nor what only its cases test. */
function dispatchesOf(owner: FunctionNode): Branching[] {
  const isField = ({ key }: Branching): number => Number(key.startsWith("this."));
  const all = branchingsOf(owner)
    .flatMap((branching) => comparisonsOf(branching) ?? [])
    .map(upToSwitch)
    .filter(({ key, tests }) => constantsOf(tests).length >= 2 && !/^typeof |\.length$/.test(key));
  const isNested = (inner: Branching): number => {
    const holders = all.flatMap((other) => (other === inner ? [] : other.tests.map(({ node }) => node)));
    const cases = holders.filter(ts.isSwitchStatement).flatMap(({ caseBlock }) => caseBlock.clauses);
    const holding = new Set(inner.tests.map(({ node }) => cases.find((clause) => contains(clause, node))));
    return Number(holding.size > 1 && !holding.has(undefined));
  };
  return all.toSorted((a, b) => isNested(a) - isNested(b) || isField(a) - isField(b));
}

/** The cases of a switch on a field may set it, so a test below asks a new question. */
function upToSwitch(branching: Branching): Branching {
  const [first, ...others] = branching.tests;
  const last = branching.tests.findLast(({ node }) => ts.isSwitchStatement(node))?.node;
  if (!last || !branching.key.startsWith("this.")) return branching;
  return { ...branching, tests: [first, ...others.filter(({ node }) => node.pos < last.end)] };
}

/** The dispatch of the function at the cursor, or of one around it. */
export function dispatchAtCursor(cursor: Cursor): Branching | undefined {
  for (let owner = functionAtCursor(cursor); owner; owner = enclosingFunction(owner)) {
    const all = dispatchesOf(owner);
    const found = branchingAtCursor(cursor, all) ?? all[0];
    if (found) return found;
  }
  return undefined;
}

/** The dispatches on a parameter or a local among the functions of a class or file, the widest first. */
export function dispatchesIn(scope: ts.ClassLikeDeclaration | ts.SourceFile): Branching[] {
  return functionsOf(scope)
    .flatMap((owner) => dispatchesOf(owner).slice(0, 1))
    .filter(({ key }) => !key.startsWith("this."))
    .sort((a, b) => constantsOf(b.tests).length - constantsOf(a.tests).length);
}
