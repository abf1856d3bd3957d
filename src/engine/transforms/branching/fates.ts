import { ts } from "ts-morph";
import type { Constant } from "../../patterns/branching/constants";
import { walk } from "../../syntax/nodes";

/** What becomes of a node in code that is specialised for one value. A node without a fate stays. */
export type Fate =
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

export type Fates = Map<ts.Node, Fate>;

export const dropped: Fate = { kind: "kept", nodes: [] };

export function kept(...nodes: ts.Node[]): Fate {
  return { kind: "kept", nodes };
}

/** Every node that is still there, in source order. */
export function survivorsOf(
  code: readonly ts.Node[],
  fates: Fates,
  found = new Set<ts.Node>(),
): Set<ts.Node> {
  // The label of a case that takes the place of its switch is gone.
  for (const root of code.flatMap((node) => (ts.isCaseOrDefaultClause(node) ? node.statements : [node]))) {
    walk(root, (node) => {
      const fate = fates.get(node);
      if (!fate || fate.kind === "cast" || fate.kind === "guard") return void found.add(node);
      if ("nodes" in fate) survivorsOf(fate.nodes, fates, found);
      return false;
    });
  }
  return found;
}

/** The expression that ends up in the place of one. */
export function standInFor(node: ts.Node, fates: Fates): ts.Node {
  const fate = fates.get(node);
  return fate?.kind === "kept" && fate.nodes[0] ? standInFor(fate.nodes[0], fates) : node;
}

/** The statements that end up in the place of these, without the blocks around them. */
export function remaining(statements: readonly ts.Node[], fates: Fates): ts.Node[] {
  return statements.flatMap((statement) => {
    const fate = fates.get(statement);
    if (fate) return fate.kind === "kept" && !fate.label ? remaining(fate.nodes, fates) : statement;
    return "statements" in statement ? remaining((statement as ts.Block).statements, fates) : statement;
  });
}
