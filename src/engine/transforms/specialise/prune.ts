import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { hasNoEffects } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { descendants, isAssignment, isWritten } from "../../syntax/nodes";
import { callIn } from "./expressions";
import { dropped, kept, type Rewrite, type Rewrites, standInFor, survivorsOf } from "./rewrites";

/**
 * Removes the locals that only dropped code read, but for their effects. `spared` are read from outside, and `outer`
 * are declared outside and of no use there.
 */
export function tidyLocals(
  project: Project,
  code: readonly ts.Node[],
  rewrites: Rewrites,
  { spared = [], outer = [] }: { spared?: readonly ts.Node[]; outer?: readonly ts.Node[] } = {},
): void {
  const isCandidate = (node: ts.Node): boolean => isLocalName(node) && !spared.includes(node);
  for (let isChanged = true; isChanged;) {
    const alive = survivorsOf(code, rewrites);
    isChanged = [...alive, ...outer].filter(isCandidate).some((declaration) => {
      const uses = referencesTo(project, declaration);
      const reads = uses.filter((use) => !isOnlyWritten(use));
      if (reads.length === 0 || reads.some((use) => alive.has(use))) return false;
      const writes = uses.filter((use) => alive.has(use)).map((use) => use.parent as ts.BinaryExpression);
      for (const write of writes) rewrites.set(write.parent, remainderOf(project, write.right, rewrites));
      return (
        (alive.has(declaration) && removeDeclaration(project, declaration, alive, rewrites)) ||
        writes.length > 0
      );
    });
  }
  const alive = survivorsOf(code, rewrites);
  for (const variable of code.flatMap((part) => descendants(part, ts.isVariableDeclaration))) {
    if (alive.has(variable)) markUnassigned(project, variable, alive, rewrites);
  }
}

/** A variable that no remaining branch assigns stays `undefined`, as it did, whatever its type says. */
function markUnassigned(
  project: Project,
  variable: ts.VariableDeclaration,
  alive: ReadonlySet<ts.Node>,
  rewrites: Rewrites,
): void {
  const { checker } = project;
  if (variable.initializer || !variable.type || variable.exclamationToken) return;
  const writes = referencesTo(project, variable).filter(isWritten);
  const isOptional = checker.isTypeAssignableTo(
    checker.getUndefinedType(),
    checker.getTypeAtLocation(variable),
  );
  if (!isOptional && writes.length > 0 && !writes.some((write) => alive.has(write)))
    rewrites.set(variable.name, { kind: "text", text: `${variable.name.getText()}!` });
}

function isLocalName(node: ts.Node): boolean {
  const isVariable = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node);
  return isVariable ? ts.isIdentifier(node.name) : ts.isFunctionDeclaration(node);
}

function isOnlyWritten(use: ts.Node): boolean {
  return isWritten(use) && isAssignment(use.parent) && ts.isExpressionStatement(use.parent.parent)
    ? !/^(\|\||&&|\?\?)/.test(use.parent.operatorToken.getText())
    : false;
}

function remainderOf(project: Project, value: ts.Expression | undefined, rewrites: Rewrites): Rewrite {
  const isDroppable = !value || hasNoEffects(project, standInFor(value, rewrites));
  return isDroppable ? dropped : { kind: "evaluated", nodes: [callIn(value) ?? value] };
}

function removeDeclaration(
  project: Project,
  node: ts.Node,
  alive: ReadonlySet<ts.Node>,
  rewrites: Rewrites,
): boolean {
  const { parent } = node;
  if (ts.isFunctionDeclaration(node)) return Boolean(rewrites.set(node, dropped));
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(parent)) {
    const others = parent.elements.filter((element) => element !== node && alive.has(element));
    if (others.some(({ dotDotDotToken }) => dotDotDotToken)) return false;
    if (others.length === 0 && removeDeclaration(project, parent.parent, alive, rewrites)) return true;
    return Boolean(rewrites.set(parent, kept(...others)));
  }
  if (
    ts.isVariableDeclaration(node) &&
    ts.isVariableDeclarationList(parent) &&
    ts.isVariableStatement(parent.parent)
  ) {
    if (parent.flags & ts.NodeFlags.Using) return markUnused(node, rewrites);
    const others = parent.declarations.filter((other) => other !== node && alive.has(other));
    const rest = remainderOf(project, node.initializer, rewrites);
    if (others.length === 0) rewrites.set(parent.parent, rest);
    else if (rest === dropped) rewrites.set(parent, kept(...others));
    return others.length === 0 || rest === dropped;
  }
  return markUnused(node, rewrites);
}

/** A parameter, a loop variable or an element of an array pattern has to keep its place. */
function markUnused(node: ts.Node, rewrites: Rewrites): boolean {
  const { name } = node as ts.VariableDeclaration;
  if (!ts.isIdentifier(name) || name.text.startsWith("_") || rewrites.has(name)) return false;
  rewrites.set(name, { kind: "text", text: `_${name.text}` });
  return true;
}
