import { ts } from "ts-morph";
import type { Subject } from "../../patterns/branching/subject";
import { isLink, localNamed } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { isScopeLookup } from "../../syntax/identifiers";
import { isInJavaScript, isWritten } from "../../syntax/nodes";
import type { Assumptions, Knowledge } from "./knowledge";
import { isShown, type Rewrite, type Rewrites, survivorsOf } from "./rewrites";
import { StatementFolder } from "./statements";

/** Code as it runs under some assumptions. `Printer` writes it. */
export interface Specialisation {
  readonly rewrites: Rewrites;
  /** The switches and expressions whose outcome is known. */
  readonly settled: ReadonlySet<ts.Node>;
  /** Whether its end can be reached. */
  readonly completes: boolean;
}

/**
 * Settles the tests that the assumptions decide, drops what then cannot run, and writes known values out.
 * `exit` is a statement that does the same as reaching the end of the code, if there is one.
 */
export function specialise(
  project: Project,
  code: readonly ts.Node[],
  assumptions: Assumptions,
  exit?: string,
): Specialisation {
  const folder = new StatementFolder(project, assumptions);
  const completes = folder.visitAll(code, exit);
  const { rewrites, reads, settled } = folder;
  const { key, readsKey } = assumptions;
  for (const node of survivorsOf(code, rewrites)) {
    const known = reads.get(node);
    const isKept = key && readsKey && !rewriteOfKey(project, key, node, undefined);
    const rewrite = key
      ? !isKept && rewriteOfKey(project, key, node, known)
      : known && rewriteOfArgument(known);
    if (rewrite && !rewrites.has(node)) rewrites.set(node, rewrite);
    if (!key) folder.simplify(node);
  }
  return { rewrites, settled, completes };
}

/** Whether two specialisations of the same code do the very same. */
export function isSameCode(code: readonly ts.Node[], a: Rewrites, b: Rewrites): boolean {
  const partsOf = (rewrites: Rewrites): unknown[] => [
    ...[...survivorsOf(code, rewrites)].filter((node) => !ts.isBlock(node) || isOnlyComment(node)),
    ...[...rewrites].flatMap(([node, rewrite]): unknown[] => {
      if (!isShown(node, rewrites)) return [];
      return rewrite.kind === "value"
        ? [node, rewrite.known.value]
        : rewrite.kind === "text"
          ? [node, rewrite.text]
          : [];
    }),
  ];
  const [parts, others] = [partsOf(a), partsOf(b)];
  return parts.length === others.length && parts.every((part, at) => part === others[at]);
}

function isOnlyComment(block: ts.Block): boolean {
  return block.statements.length === 0 && !/^\{\s*\}$/.test(block.getText());
}

function rewriteOfArgument(known: Knowledge): Rewrite | undefined {
  return "value" in known ? { kind: "value", known, isPinned: false } : undefined;
}

/** The key stays in scope, so its value is written out only where that reads well, or the code needs its narrow type. */
function rewriteOfKey(
  { checker }: Project,
  key: Subject,
  node: ts.Node,
  known: Knowledge | undefined,
): Rewrite | undefined {
  if (ts.isIdentifier(node) ? !isScopeLookup(node) : !isLink(node)) return undefined;
  const read = node as ts.Expression;
  const copy = ts.isIdentifier(read) ? localNamed(read) : undefined;
  if (!(key.isReadBy(read) || (copy && key.isCopiedBy(copy))) || isWritten(read)) return undefined;
  const { parent } = read;
  const isCompared =
    ts.isSwitchStatement(parent) ||
    ts.isCaseClause(parent) ||
    (ts.isBinaryExpression(parent) && /^([=!]=|\?\?$|\|\|$|&&$)/.test(parent.operatorToken.getText()));
  if (isCompared) return undefined;
  const type = checker.getTypeAtLocation(read);
  const expected = checker.getContextualType(read);
  const isNarrowed = !isInJavaScript(read) && !checker.isTypeAssignableTo(key.type, type);
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  if (known && "value" in known && !ts.isAssertionExpression(parent)) {
    const isAbsent = known.value === undefined || known.value === null;
    const isTyped =
      isAccess ||
      ts.isTemplateSpan(parent) ||
      ts.isBinaryExpression(parent) ||
      !!expected ||
      isInJavaScript(read);
    if (isAbsent ? ts.isTemplateSpan(parent) || (expected && isNarrowed) : isTyped || isNarrowed)
      return { kind: "value", known, isPinned: !isTyped };
  }
  const fits = expected
    ? checker.isTypeAssignableTo(key.type, expected)
    : !isAccess && !ts.isVariableDeclaration(parent);
  return isNarrowed && !fits ? { kind: "cast", type } : undefined;
}
