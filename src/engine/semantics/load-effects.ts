// What loading a module does to, and takes from, the state that it shares with others. Unlike `effectsOf`, this trusts
// a library call whose result is used: otherwise every module with a schema or a logger would be fixed in its place.
import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isErased, isScopeLookup } from "../syntax/identifiers";
import { requiredBy } from "../syntax/imports";
import { isStatic, isThis, isWritten, parenthesized, pathOf, thisOwnerOf, unwrap } from "../syntax/nodes";
import { calledName, isBuiltIn, mutators } from "./built-ins";
import { functionAt } from "./callees";
import { isLocalDeclaration } from "./captures";
import { isConstant, isPrimitive } from "./constants";
import { expressionsRunBy, isNamespace, runningStatements } from "./load-time";
import { declarationAt, declaredName } from "./symbols";

/** A module-level variable or class, or the environment that libraries share. */
export type SharedState = string;

export const environment: SharedState = "environment";

export interface LoadEffects {
  /** The first statement that others can notice: output, a registration elsewhere, a change to a global. */
  readonly first?: ts.Node;
  readonly changes: ReadonlySet<SharedState>;
}

export function loadEffectsOf(project: Project, file: ts.SourceFile): LoadEffects {
  return project.rememberFor("load effects", file, () => {
    const changes = new Set<SharedState>();
    let first: ts.Node | undefined;
    for (const statement of runningStatements(file)) {
      for (const node of expressionsRunBy(project, statement)) {
        const state = stateChangedBy(project, node, file);
        if (state === undefined) continue;
        first ??= statement;
        changes.add(state);
      }
    }
    return { first, changes };
  });
}

export function loadEffectOf(project: Project, file: ts.SourceFile): ts.Node | undefined {
  return loadEffectsOf(project, file).first;
}

/** The first read of each shared state while a file loads. */
export function loadReadsOf(project: Project, file: ts.SourceFile): ReadonlyMap<SharedState, ts.Node> {
  return project.rememberFor("load reads", file, () => {
    const reads = new Map<SharedState, ts.Node>();
    for (const node of runningStatements(file).flatMap((statement) => expressionsRunBy(project, statement))) {
      const isRead =
        ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || isScopeLookup(node);
      const state = isRead && !isErased(node) ? foreignStateAt(project, node, file) : undefined;
      if (state === undefined || reads.has(state)) continue;
      const variable = isScopeLookup(node) ? declarationAt(project, node) : undefined;
      const holdsObject =
        variable &&
        ts.isVariableDeclaration(variable) &&
        project.isEditable(variable) &&
        !isPrimitive(project, node);
      const mayDiffer =
        state === environment
          ? /^(process|globalThis|window|global)\b/.test(node.getText())
          : holdsObject || !isConstant(project, node);
      if (mayDiffer) reads.set(state, node);
    }
    return reads;
  });
}

function stateChangedBy(project: Project, node: ts.Node, loading: ts.SourceFile): SharedState | undefined {
  if (isWritten(node)) return foreignStateAt(project, node, loading);
  if (!ts.isCallExpression(node) || requiredBy(node)) return undefined;
  const { parent } = parenthesized(node);
  const isForEffect = ts.isExpressionStatement(
    ts.isAwaitExpression(parent) || ts.isVoidExpression(parent) ? parent.parent : parent,
  );
  const callee = unwrap(node.expression);
  if (callee.getText().startsWith("console.")) return "output";
  if (/^(Object|Reflect|Error)\./.test(callee.getText()))
    return isForEffect && node.arguments[0] ? foreignStateAt(project, node.arguments[0], loading) : undefined;
  const isMutating =
    mutators.test(calledName(node)) && !/^(exec|test)$/.test(calledName(node)) && isBuiltIn(project, callee);
  if (!(isForEffect || isMutating) || callee.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  const code = functionAt(project, callee);
  // A method of the project may change its receiver, and a library call may do anything.
  return !code || (ts.isMethodDeclaration(code) && !isStatic(code))
    ? foreignStateAt(project, callee, loading)
    : undefined;
}

/** The state that an expression leads into, unless that is local or belongs to the loading file. */
function foreignStateAt(project: Project, node: ts.Node, loading: ts.SourceFile): SharedState | undefined {
  let root = node;
  while (
    ts.isPropertyAccessExpression(root) ||
    ts.isElementAccessExpression(root) ||
    ts.isCallExpression(root)
  ) {
    if (ts.isPropertyAccessExpression(root) && isNamespace(project, root.expression)) break;
    root = unwrap(root.expression);
  }
  const owner = isThis(root) ? thisOwnerOf(root) : undefined;
  const isNamed =
    ts.isPropertyAccessExpression(root) || (ts.isIdentifier(root) && !/^(module|exports)$/.test(root.text));
  if (!isNamed && !(owner && isStatic(owner))) return undefined;
  const declaration = owner?.parent ?? declarationAt(project, root);
  const isOutside =
    !declaration ||
    declaration.getSourceFile().isDeclarationFile ||
    ts.isImportSpecifier(declaration) ||
    ts.isImportClause(declaration);
  if (isOutside) return environment;
  const isForeign = !isLocalDeclaration(declaration) && pathOf(declaration) !== loading.fileName;
  return isForeign ? `${pathOf(declaration)}#${declaredName(declaration)}` : undefined;
}
