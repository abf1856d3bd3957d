// Lines up the statements of several methods: which steps they have in common, and what lies between those.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { isLocalDeclaration } from "../../engine/semantics/captures";
import { localSymbolAt, resolveAlias } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { walk } from "../../engine/syntax/nodes";

/** A statement that all the methods have. The blocks in it are lined up in their turn. */
export interface Step {
  /** One for each method. */
  readonly nodes: readonly ts.Node[];
  /** For each method, the statement's tokens outside its blocks. */
  readonly tokens: readonly (readonly ts.Node[])[];
}

/** What lies between two steps. It becomes a hook. */
export interface Gap {
  /** One for each method; some may be empty. */
  readonly runs: readonly (readonly ts.Statement[])[];
  readonly blocks: readonly ts.Block[];
  /** For each method, where the run starts. */
  readonly offsets: readonly number[];
  /** The step below it in the first method. */
  readonly next?: ts.Statement;
}

export interface Alignment {
  readonly steps: Step[];
  readonly gaps: Gap[];
}

/** The parameter or local that a token declares or names. */
export function variableAt(project: Project, token: ts.Node): ts.Declaration | undefined {
  if (!ts.isIdentifier(token)) return undefined;
  const { parent } = token;
  const declares =
    (ts.isVariableDeclaration(parent) ||
      ts.isParameter(parent) ||
      ts.isBindingElement(parent) ||
      ts.isFunctionDeclaration(parent)) &&
    parent.name === token;
  const declaration = declares
    ? parent
    : isScopeLookup(token)
      ? localSymbolAt(project, token)?.declarations?.[0]
      : undefined;
  const isOwn =
    declaration && ts.findAncestor(declaration, ts.isClassElement) && isLocalDeclaration(declaration);
  return isOwn && !ts.isTypeParameterDeclaration(declaration) ? declaration : undefined;
}

export class Aligner {
  private readonly symbols = new Map<ts.Symbol, number>();
  private readonly shapes = new Map<ts.Node, string>();

  /** `banned` are statements of the first method that must not count as common. */
  constructor(
    private readonly project: Project,
    private readonly banned: ReadonlySet<ts.Node>,
  ) {}

  align(blocks: readonly ts.Block[], into: Alignment = { steps: [], gaps: [] }): Alignment {
    const [first = [], ...others] = blocks.map(({ statements }): readonly ts.Statement[] => statements);
    let rows = first.filter((statement) => !this.banned.has(statement)).map((statement) => [statement]);
    for (const list of others) rows = this.longestMatch(rows, list);
    let starts = blocks.map(() => 0);
    for (const row of [...rows, undefined]) {
      const ends = blocks.map(({ statements }, index) =>
        row?.[index] ? statements.indexOf(row[index]) : statements.length,
      );
      const runs = blocks.map(({ statements }, index) => statements.slice(starts[index], ends[index]));
      const offsets = blocks.map(
        ({ statements }, index) => statements[(starts[index] ?? 0) - 1]?.end ?? statements.pos,
      );
      if (runs.some((run) => run.length > 0)) into.gaps.push({ runs, blocks, offsets, next: row?.[0] });
      starts = ends.map((end) => end + 1);
      if (!row) break;
      into.steps.push({ nodes: row, tokens: row.map((node) => tokensOf(node)) });
      const inner = row.map(blocksOf);
      for (const index of inner[0]?.keys() ?? [])
        this.align(
          inner.flatMap((blocks) => blocks[index] ?? []),
          into,
        );
    }
    return into;
  }

  /** A node's tokens, with what its names stand for. Locals all look alike, as each method has its own. */
  shapeOf(node: ts.Node, withBlocks = false): string {
    const known = withBlocks ? undefined : this.shapes.get(node);
    if (known !== undefined) return known;
    const shape = tokensOf(node, withBlocks)
      .map((token) => this.wordFor(token))
      .join(" ");
    if (!withBlocks) this.shapes.set(node, shape);
    return shape;
  }

  private wordFor(token: ts.Node): string {
    if (ts.isBlock(token)) return "{}";
    if (ts.isStringLiteralLike(token)) return JSON.stringify(token.text);
    const { parent } = token;
    if (variableAt(this.project, token)) {
      const namesProperty =
        ts.isShorthandPropertyAssignment(parent) ||
        (ts.isBindingElement(parent) &&
          parent.name === token &&
          !parent.propertyName &&
          ts.isObjectBindingPattern(parent.parent));
      return namesProperty ? `$${token.getText()}` : "$";
    }
    const local = isScopeLookup(token) ? localSymbolAt(this.project, token) : undefined;
    if (!local || local.flags & ts.SymbolFlags.TypeParameter || token.getText() === "arguments")
      return token.getText();
    const symbol = resolveAlias(this.project, local);
    if (!this.symbols.has(symbol)) this.symbols.set(symbol, this.symbols.size);
    return `@${this.symbols.get(symbol)}`;
  }

  /** The rows that go on in the list, in order, the most alike preferred. */
  private longestMatch(rows: readonly ts.Statement[][], list: readonly ts.Statement[]): ts.Statement[][] {
    type Match = { readonly score: number; readonly rows: ts.Statement[][] };
    const none: Match = { score: 0, rows: [] };
    let above: Match[] = [];
    for (const row of rows) {
      const best: Match[] = [];
      for (const [index, statement] of list.entries()) {
        const before = above[index - 1] ?? none;
        const score = row[0] ? this.likeness(row[0], statement) : 0;
        const options = [above[index] ?? none, best[index - 1] ?? none];
        if (score > 0)
          options.push({ score: before.score + score, rows: [...before.rows, [...row, statement]] });
        best.push(options.reduce((a, b) => (b.score > a.score ? b : a)));
      }
      above = best;
    }
    return above.at(-1)?.rows ?? [];
  }

  private likeness(a: ts.Statement, b: ts.Statement): number {
    if (this.shapeOf(a) !== this.shapeOf(b)) return 0;
    const inner = (node: ts.Node): string[] =>
      blocksOf(node).flatMap(({ statements }) => statements.map((statement) => this.shapeOf(statement)));
    const shared = inner(a).filter((shape) => inner(b).includes(shape)).length;
    const hasNoHead = ts.isBlock(a) || ts.isTryStatement(a);
    if (hasNoHead && shared === 0) return 0;
    return 2 + 2 * shared + Number(a.getText().replace(/\s/g, "") === b.getText().replace(/\s/g, ""));
  }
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

/** Without the punctuation that is a matter of style. A block counts as one token, unless it is asked for. */
export function tokensOf(root: ts.Node, withBlocks = false): ts.Node[] {
  const blocks: ts.Node[] = withBlocks ? [] : blocksOf(root);
  const visit = (node: ts.Node): ts.Node[] => {
    if (ts.isJSDoc(node)) return [];
    if (node.kind === ts.SyntaxKind.SemicolonToken) return ts.isForStatement(node.parent) ? [node] : [];
    if (blocks.includes(node) || ts.isToken(node)) return [node];
    const children = node.getChildren();
    const hasTrailingComma =
      node.kind === ts.SyntaxKind.SyntaxList && children.at(-1)?.kind === ts.SyntaxKind.CommaToken;
    return (hasTrailingComma ? children.slice(0, -1) : children).flatMap(visit);
  };
  return visit(root);
}
