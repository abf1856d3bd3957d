// Lines up the statements of several methods: which steps they have in common, and what lies between those.
import { ts } from "ts-morph";
import type { Variation } from "../../engine/patterns/choices/differences";
import { Fingerprinter, identityOfName } from "../../engine/patterns/choices/fingerprint";
import type { Project } from "../../engine/project/project";
import { isLocalDeclaration } from "../../engine/semantics/captures";
import { localSymbolAt } from "../../engine/semantics/symbols";
import { isBinding, isScopeLookup } from "../../engine/syntax/identifiers";
import { walk } from "../../engine/syntax/nodes";
import { isValueDeclaration } from "../../engine/transforms/extract-function/extraction";
import { type Fragment, fragmentOf } from "../../engine/transforms/extract-function/fragment";
import { hookableVariationsIn } from "./variations";

/** A statement that all the methods have. The blocks in it are lined up in their turn. */
export interface Step {
  /** One for each method. */
  readonly nodes: readonly ts.Node[];
  /** For each method, the statement's nodes outside its blocks and its differing expressions. */
  readonly parts: readonly (readonly ts.Node[])[];
}

/** What each method has between two steps, or at one place in a step. It becomes a hook. */
export type Difference = readonly [Fragment, ...Fragment[]];

export interface Alignment {
  readonly steps: Step[];
  readonly differences: Difference[];
}

export interface Rules {
  /** Statements of the first method that must not count as common. */
  readonly excluded: ReadonlySet<ts.Node>;
  /** Whether a step may have expressions that differ. */
  readonly allowsVariations: boolean;
}

export function align(
  project: Project,
  blocks: readonly ts.Block[],
  rules: Rules,
  into: Alignment = { steps: [], differences: [] },
): Alignment {
  const [first = [], ...others] = blocks.map(({ statements }): readonly ts.Statement[] => statements);
  let rows = first.filter((statement) => !rules.excluded.has(statement)).map((statement) => [statement]);
  for (const list of others) rows = longestMatch(rows, list, (row) => likeness(project, row, rules));
  let above: readonly ts.Statement[] = [];
  for (const row of [...rows, []]) {
    const [fragment, ...rest] = blocks.map((block, index) => {
      const [start, end] = [above[index]?.end ?? block.statements.pos, row[index]?.pos ?? block.end];
      const run = block.statements.filter(({ pos }) => start <= pos && pos < end);
      return fragmentOf(project, run, block, start);
    });
    if (fragment && [fragment, ...rest].some(({ code }) => code.length > 0))
      into.differences.push([fragment, ...rest]);
    const variations = (row.length > 0 && variationsOf(project, row, rules)) || [];
    const parts = row.map((node) => partsOf(node, [...blocksOf(node), ...variations.flat()]));
    if (row.length > 0) into.steps.push({ nodes: row, parts });
    for (const variation of variations)
      into.differences.push(variation.map((node) => fragmentOf(project, [node])) as [Fragment]);
    const inner = row.map(blocksOf);
    for (const index of inner[0]?.keys() ?? [])
      align(
        project,
        inner.flatMap((list) => list[index] ?? []),
        rules,
        into,
      );
    above = row;
  }
  return into;
}

/** The parameter or local that a node declares or names. */
export function variableAt(project: Project, node: ts.Node): ts.Declaration | undefined {
  const isName = ts.isIdentifier(node) && (isBinding(node) || isScopeLookup(node));
  const declaration = isName ? localSymbolAt(project, node)?.declarations?.[0] : undefined;
  const isLocal =
    declaration && ts.findAncestor(declaration, ts.isClassElement) && isLocalDeclaration(declaration);
  return isLocal && isValueDeclaration(declaration) ? declaration : undefined;
}

/** The fingerprint of a node without some blocks. Locals all look alike in it, as each method has its own. */
export function shapeOf(project: Project, node: ts.Node, blocks: readonly ts.Node[] = []): string {
  const standIn = (part: ts.Node): string | undefined =>
    blocks.includes(part) ? "{}" : variableAt(project, part) ? "$" : identityOfName(project, part);
  return new Fingerprinter([], standIn).of([node]);
}

export function partsOf(root: ts.Node, blocks: readonly ts.Node[] = []): ts.Node[] {
  const parts: ts.Node[] = [];
  walk(root, (node) => !blocks.includes(node) && parts.push(node) > 0);
  return parts;
}

/** The rows that go on in the list, in order, the most alike preferred. */
function longestMatch(
  rows: readonly ts.Statement[][],
  list: readonly ts.Statement[],
  scoreOf: (row: readonly ts.Statement[]) => number,
): ts.Statement[][] {
  type Match = { readonly score: number; readonly rows: ts.Statement[][] };
  const none: Match = { score: 0, rows: [] };
  let above: Match[] = [];
  for (const row of rows) {
    const best: Match[] = [];
    for (const [index, statement] of list.entries()) {
      const before = above[index - 1] ?? none;
      const score = scoreOf([...row, statement]);
      const options = [above[index] ?? none, best[index - 1] ?? none];
      if (score > 0)
        options.push({ score: before.score + score, rows: [...before.rows, [...row, statement]] });
      best.push(options.reduce((a, b) => (b.score > a.score ? b : a)));
    }
    above = best;
  }
  return above.at(-1)?.rows ?? [];
}

/** How well the last statement goes with the others. */
function likeness(project: Project, row: readonly ts.Statement[], rules: Rules): number {
  const [a, b] = [row[0], row.at(-1)] as [ts.Statement, ts.Statement];
  const variations = variationsOf(project, row, rules);
  if (!variations) return 0;
  const shared = sharedInnerSteps(project, a, b);
  if ((ts.isBlock(a) || ts.isTryStatement(a)) && shared === 0) return 0;
  const isIdentical = a.getText().replace(/\s/g, "") === b.getText().replace(/\s/g, "");
  return (variations.length > 0 ? 1 : 2) + 2 * shared + Number(isIdentical);
}

/** None for statements that are the same outside their blocks. Absent for those that cannot be one step. */
function variationsOf(project: Project, row: readonly ts.Statement[], rules: Rules): Variation[] | undefined {
  const [first] = row as [ts.Statement];
  if (row.every((node) => headOf(project, node) === headOf(project, first))) return [];
  if (!rules.allowsVariations || row.some(({ kind }) => kind !== first.kind)) return undefined;
  const blocks = row.flatMap(blocksOf);
  // Without a common step inside, the hooks for a test and for its block would be two for one.
  if (blocks.length > 0 && row.some((node) => sharedInnerSteps(project, first, node) === 0)) return undefined;
  const areSame = (nodes: readonly ts.Node[]): boolean =>
    new Set(nodes.map((node) => shapeOf(project, node, blocks))).size === 1;
  return hookableVariationsIn(project, row, areSame);
}

function sharedInnerSteps(project: Project, a: ts.Statement, b: ts.Statement): number {
  const [inA = [], inB = []] = [a, b].map((node) =>
    blocksOf(node).flatMap(({ statements }) => statements.map((statement) => headOf(project, statement))),
  );
  return inA.filter((shape) => inB.includes(shape)).length;
}

function headOf(project: Project, statement: ts.Statement): string {
  return project.rememberFor("step shapes", statement, () =>
    shapeOf(project, statement, blocksOf(statement)),
  );
}

/** The outermost blocks of a statement in which `this` is still the instance. */
function blocksOf(statement: ts.Node): ts.Block[] {
  const blocks: ts.Block[] = [];
  walk(statement, (node) => {
    if (ts.isBlock(node)) return !blocks.push(node);
    return !ts.isClassLike(node) && (!ts.isFunctionLike(node) || ts.isArrowFunction(node));
  });
  return blocks;
}
