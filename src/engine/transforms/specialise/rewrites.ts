import { ts } from "ts-morph";
import type { Constant } from "../../patterns/branching/constants";
import { contains, walk } from "../../syntax/nodes";

/** What becomes of a node in code that is specialised for one value. A node without a rewrite stays. */
export type Rewrite =
  /** These take its place: a branch, the statements of a case, or nothing. */
  | { readonly kind: "kept"; readonly nodes: readonly ts.Node[]; readonly label?: string }
  | { readonly kind: "text"; readonly text: string }
  /** The statement becomes a `return` of the expression. */
  | { readonly kind: "returned"; readonly nodes: readonly [ts.Expression] }
  /** The statement is reduced to the expression, for its effects. */
  | { readonly kind: "evaluated"; readonly nodes: readonly [ts.Expression] }
  /** An `if` that has lost its `break`, so that the statements below it become its `else`. */
  | { readonly kind: "guard" }
  /** A read of the subject gives way to its value. A pinned one must keep its literal type. */
  | { readonly kind: "value"; readonly known: Constant; readonly isPinned: boolean }
  /** A read that the compiler narrows differently now that the tests around it are gone. */
  | { readonly kind: "cast"; readonly type: ts.Type };

export type Rewrites = Map<ts.Node, Rewrite>;

export const dropped: Rewrite = { kind: "kept", nodes: [] };

export function kept(...nodes: ts.Node[]): Rewrite {
  return { kind: "kept", nodes };
}

/** Every node that is still there, in source order. */
export function survivorsOf(
  code: readonly ts.Node[],
  rewrites: Rewrites,
  found = new Set<ts.Node>(),
): Set<ts.Node> {
  // The label of a case that takes the place of its switch is gone.
  for (const root of code.flatMap((node) => (ts.isCaseOrDefaultClause(node) ? node.statements : [node]))) {
    walk(root, (node) => {
      const rewrite = rewrites.get(node);
      if (!rewrite || rewrite.kind === "cast" || rewrite.kind === "guard") return void found.add(node);
      if ("nodes" in rewrite) survivorsOf(rewrite.nodes, rewrites, found);
      return false;
    });
  }
  return found;
}

/** The expression that ends up in the place of one. */
export function standInFor(node: ts.Node, rewrites: Rewrites): ts.Node {
  const rewrite = rewrites.get(node);
  return rewrite?.kind === "kept" && rewrite.nodes[0] ? standInFor(rewrite.nodes[0], rewrites) : node;
}

/** The statements that end up in the place of these, without the blocks around them but for those that `isKept`. */
export function remaining(
  statements: readonly ts.Node[],
  rewrites: Rewrites,
  isKept?: (block: ts.Block) => boolean,
): ts.Node[] {
  return statements.flatMap((statement) => {
    const rewrite = rewrites.get(statement);
    if (rewrite)
      return rewrite.kind === "kept" && !rewrite.label
        ? remaining(rewrite.nodes, rewrites, isKept)
        : statement;
    if (!("statements" in statement) || (ts.isBlock(statement) && isKept?.(statement))) return statement;
    return remaining((statement as ts.Block).statements, rewrites, isKept);
  });
}

/** Whether nothing around a node has taken it away. */
export function isShown(node: ts.Node, rewrites: Rewrites): boolean {
  return !ts.findAncestor(node.parent, (above) => {
    const rewrite = rewrites.get(above);
    if (!rewrite || rewrite.kind === "cast" || rewrite.kind === "guard") return false;
    return !("nodes" in rewrite && rewrite.nodes.some((part) => contains(part, node)));
  });
}
