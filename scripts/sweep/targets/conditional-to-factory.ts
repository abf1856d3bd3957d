import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type Target, type TargetSet } from "../target";

type Branching = ts.IfStatement | ts.SwitchStatement | ts.ConditionalExpression;

function isBranching(node: ts.Node): node is Branching {
  return ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isConditionalExpression(node);
}

/** For an `if` that returns and has no `else`, the statement behind it is its other branch. */
function branchesOf(node: ts.Node): ts.Node[] {
  if (ts.isSwitchStatement(node)) return [...node.caseBlock.clauses];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(branchesOf);
  if (!ts.isIfStatement(node)) return [node];
  const siblings: readonly ts.Node[] = ts.isBlock(node.parent) ? node.parent.statements : [];
  const last = ts.isBlock(node.thenStatement) ? node.thenStatement.statements.at(-1) : node.thenStatement;
  const other =
    node.elseStatement ??
    (last && ts.isReturnStatement(last) ? siblings[siblings.indexOf(node) + 1] : undefined);
  return [node.thenStatement, ...(other ? branchesOf(other) : [])];
}

/** The first class that a branch constructs, other than to throw it or in a callback. */
function classConstructedBy(branch: ts.Node): string | undefined {
  const isAside = (site: ts.Node): boolean =>
    !!ts.findAncestor(site, (above) =>
      above === branch.parent ? "quit" : ts.isThrowStatement(above) || ts.isFunctionLike(above),
    );
  const sites = ts.isNewExpression(branch) ? [branch] : descendants(branch, ts.isNewExpression);
  return sites.find((site) => !isAside(site))?.expression.getText();
}

/** The outermost ladders, switches and ternaries of which two branches construct different classes. */
function find(sources: readonly ts.SourceFile[]): Target[] {
  const covered = new Set<ts.Node>();
  return sources
    .flatMap((source) => descendants(source, isBranching))
    .flatMap((node) => {
      const branches = branchesOf(node);
      const classes = new Set(branches.flatMap((branch) => classConstructedBy(branch) ?? []));
      if (classes.size < 2 || branches.some((branch) => covered.has(branch))) return [];
      for (const branch of branches) covered.add(branch);
      return targetAt(node, [...classes].slice(0, 2).join("|"));
    });
}

export default { find } satisfies TargetSet;
