import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { hasNoEffects } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { isAssignment, isWritten } from "../../syntax/nodes";
import { dropped, type Fate, type Fates, kept, standInFor, survivorsOf } from "./fates";

/** Removes the locals that only dropped code read, but for their effects. `spared` is read from outside. */
export function pruneLocals(
  project: Project,
  code: readonly ts.Node[],
  fates: Fates,
  spared?: ts.Node,
): void {
  for (let isChanged = true; isChanged;) {
    const alive = survivorsOf(code, fates);
    isChanged = [...alive].filter(isLocalName).some((declaration) => {
      const uses = referencesTo(project, declaration);
      const reads = uses.filter((use) => !isOnlyWritten(use));
      if (declaration === spared || reads.length === 0 || reads.some((use) => alive.has(use))) return false;
      const writes = uses.filter((use) => alive.has(use)).map((use) => use.parent as ts.BinaryExpression);
      for (const write of writes) fates.set(write.parent, remainderOf(project, write.right, fates));
      return removeDeclaration(project, declaration, alive, fates) || writes.length > 0;
    });
  }
}

type LocalName =
  ts.VariableDeclaration | ts.BindingElement | ts.ParameterDeclaration | ts.FunctionDeclaration;

function isLocalName(node: ts.Node): node is LocalName {
  const isVariable = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node);
  return isVariable ? ts.isIdentifier(node.name) : ts.isFunctionDeclaration(node);
}

function isOnlyWritten(use: ts.Node): boolean {
  return isWritten(use) && isAssignment(use.parent) && ts.isExpressionStatement(use.parent.parent)
    ? !/^(\|\||&&|\?\?)/.test(use.parent.operatorToken.getText())
    : false;
}

function remainderOf(project: Project, value: ts.Expression | undefined, fates: Fates): Fate {
  const isDroppable = !value || hasNoEffects(project, standInFor(value, fates));
  return isDroppable ? dropped : { kind: "evaluated", nodes: [value] };
}

function removeDeclaration(
  project: Project,
  node: ts.Node,
  alive: ReadonlySet<ts.Node>,
  fates: Fates,
): boolean {
  const { parent } = node;
  if (ts.isFunctionDeclaration(node)) return Boolean(fates.set(node, dropped));
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(parent)) {
    const others = parent.elements.filter((element) => element !== node && alive.has(element));
    if (others.some(({ dotDotDotToken }) => dotDotDotToken)) return false;
    if (others.length === 0 && removeDeclaration(project, parent.parent, alive, fates)) return true;
    return Boolean(fates.set(parent, kept(...others)));
  }
  if (
    ts.isVariableDeclaration(node) &&
    ts.isVariableDeclarationList(parent) &&
    ts.isVariableStatement(parent.parent)
  ) {
    if (parent.flags & ts.NodeFlags.Using) return markUnused(node, fates);
    const others = parent.declarations.filter((other) => other !== node && alive.has(other));
    const rest = remainderOf(project, node.initializer, fates);
    if (others.length === 0) fates.set(parent.parent, rest);
    else if (rest === dropped) fates.set(parent, kept(...others));
    return others.length === 0 || rest === dropped;
  }
  return markUnused(node, fates);
}

/** A parameter, a loop variable or an element of an array pattern has to keep its place. */
function markUnused(node: ts.Node, fates: Fates): boolean {
  const { name } = node as ts.VariableDeclaration;
  if (!ts.isIdentifier(name) || name.text.startsWith("_") || fates.has(name)) return false;
  fates.set(name, { kind: "text", text: `_${name.text}` });
  return true;
}
