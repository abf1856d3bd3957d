// Lines up the statements of several methods: which steps they have in common, and what lies between those.
import { ts } from "ts-morph";
import { Fingerprinter, identityOfName } from "../../engine/patterns/choices/fingerprint";
import type { Project } from "../../engine/project/project";
import { isLocalDeclaration } from "../../engine/semantics/captures";
import { localSymbolAt } from "../../engine/semantics/symbols";
import { isBinding, isScopeLookup } from "../../engine/syntax/identifiers";
import { walk } from "../../engine/syntax/nodes";
import { isValueDeclaration } from "../../engine/transforms/extract-function/extraction";
import { type Fragment, fragmentOf } from "../../engine/transforms/extract-function/fragment";

/** A statement that all the methods have. The blocks in it are lined up in their turn. */
export interface Step {
  /** One for each method. */
  readonly nodes: readonly ts.Node[];
  /** For each method, the statement's nodes outside its blocks. */
  readonly parts: readonly (readonly ts.Node[])[];
}

/** What each method has between two steps. It becomes a hook. */
export type Difference = readonly [Fragment, ...Fragment[]];

export interface Alignment {
  readonly steps: Step[];
  readonly differences: Difference[];
}

/** `excluded` are statements of the first method that must not count as common. */
export function align(
  project: Project,
  blocks: readonly ts.Block[],
  excluded: ReadonlySet<ts.Node>,
  into: Alignment = { steps: [], differences: [] },
): Alignment {
  const [first = [], ...others] = blocks.map(({ statements }): readonly ts.Statement[] => statements);
  let rows = first.filter((statement) => !excluded.has(statement)).map((statement) => [statement]);
  for (const list of others) rows = longestMatch(project, rows, list);
  let above: readonly ts.Statement[] = [];
  for (const row of [...rows, []]) {
    const [fragment, ...rest] = blocks.map((block, index) => {
      const [start, end] = [above[index]?.end ?? block.statements.pos, row[index]?.pos ?? block.end];
      const run = block.statements.filter(({ pos }) => start <= pos && pos < end);
      return fragmentOf(project, run, block, start);
    });
    if (fragment && [fragment, ...rest].some(({ code }) => code.length > 0))
      into.differences.push([fragment, ...rest]);
    if (row.length > 0)
      into.steps.push({ nodes: row, parts: row.map((node) => partsOf(node, blocksOf(node))) });
    const inner = row.map(blocksOf);
    for (const index of inner[0]?.keys() ?? [])
      align(
        project,
        inner.flatMap((list) => list[index] ?? []),
        excluded,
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
  project: Project,
  rows: readonly ts.Statement[][],
  list: readonly ts.Statement[],
): ts.Statement[][] {
  type Match = { readonly score: number; readonly rows: ts.Statement[][] };
  const none: Match = { score: 0, rows: [] };
  let above: Match[] = [];
  for (const row of rows) {
    const best: Match[] = [];
    for (const [index, statement] of list.entries()) {
      const before = above[index - 1] ?? none;
      const score = row[0] ? likeness(project, row[0], statement) : 0;
      const options = [above[index] ?? none, best[index - 1] ?? none];
      if (score > 0)
        options.push({ score: before.score + score, rows: [...before.rows, [...row, statement]] });
      best.push(options.reduce((a, b) => (b.score > a.score ? b : a)));
    }
    above = best;
  }
  return above.at(-1)?.rows ?? [];
}

function likeness(project: Project, a: ts.Statement, b: ts.Statement): number {
  const headOf = (node: ts.Node): string =>
    project.rememberFor("step shapes", node, () => shapeOf(project, node, blocksOf(node)));
  if (headOf(a) !== headOf(b)) return 0;
  const inner = (node: ts.Node): string[] =>
    blocksOf(node).flatMap(({ statements }) => statements.map(headOf));
  const shared = inner(a).filter((shape) => inner(b).includes(shape)).length;
  if ((ts.isBlock(a) || ts.isTryStatement(a)) && shared === 0) return 0;
  return 2 + 2 * shared + Number(a.getText().replace(/\s/g, "") === b.getText().replace(/\s/g, ""));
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
