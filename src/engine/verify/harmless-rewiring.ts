// Simulating the load parses every file that depends on a change. Most changes of imports can be cleared from nearby.
import { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Project } from "../project/project";
import { holdsWord } from "../project/words";
import { loadReadsOf } from "../semantics/load-effects";
import { runningStatements } from "../semantics/load-time";
import { dependentsOf } from "../semantics/module-graph";
import { rangesAfter } from "../syntax/changes";
import { walkSpan } from "../syntax/code";
import { boundNames, isErased, isScopeLookup, occurrences } from "../syntax/identifiers";
import { hasModifier, isStatic, nameText, pathOf, statementOf } from "../syntax/nodes";
import type { Edges } from "./load-simulation";

export interface Rewiring {
  readonly before: Project;
  readonly after: Project;
  readonly changes: readonly FileChange[];
  readonly oldEdges: Edges;
  readonly newEdges: Edges;
  hasEffects(path: string): boolean;
}

/** Past these, the simulation is about as quick. */
const limits = { depth: 200, names: 60 };

/** Whether nothing outside the changed files can notice their new imports, from any entry. False says nothing. */
export function isHarmlessRewiring(rewiring: Rewiring): boolean {
  const { before, after, changes, oldEdges, newEdges } = rewiring;
  const changed = changes.map(({ path }) => path);
  const created = changed.filter((path) => !before.fileAt(path));
  const rewired = changed.filter(
    (path) => !created.includes(path) && oldEdges(path).join() !== newEdges(path).join(),
  );
  const isInert = inertnessTest(rewiring);
  const isPassable = (path: string): boolean =>
    isInert(path) || (!readsSharedState(after, path) && !reachedFrom(newEdges(path), newEdges).has(path));
  if (!created.every(isPassable)) return false;

  // A new file outside any cycle only loads what it imports, in its importer's place.
  const noticeable = (modules: readonly string[]): string[] =>
    modules.flatMap((path) => (created.includes(path) ? noticeable(newEdges(path)) : path));
  const moved = new Set(created);
  for (const path of rewired) {
    const [was, is] = [oldEdges(path), [...new Set(noticeable(newEdges(path)))]];
    let [start, tail] = [0, 0];
    const shared = Math.min(was.length, is.length);
    while (start < shared && was[start] === is[start]) start++;
    while (tail < shared - start && was.at(-1 - tail) === is.at(-1 - tail)) tail++;
    const [old = [], now = []] = [was, is].map((modules) => modules.slice(start, modules.length - tail));
    const [oldOrder, newOrder] = [old, now].map((modules) =>
      modules.filter((module) => !isInert(module)).join(),
    );
    if (oldOrder !== newOrder) return false;
    const inert = [...old, ...now].filter(isInert);
    for (const module of reachedFrom(inert, (from) => [...oldEdges(from), ...newEdges(from)]))
      moved.add(module);
  }

  // The other modules run in their old order. Only in a cycle can one of them run before all that it uses.
  const users = dependentsOf(
    before,
    [...changed, ...moved].filter((path) => before.paths.has(path)),
  );
  return (
    !hasCycle(before, users) || isUnusedAtLoad(rewiring, moved, new Set([...users, ...created]), isInert)
  );
}

/** An inert module may load at any time: neither it nor what it loads has effects, reads state or is in a cycle. */
function inertnessTest({
  before,
  after,
  oldEdges,
  newEdges,
  hasEffects,
}: Rewiring): (path: string) => boolean {
  const known = new Map<string, boolean>();
  const isInert = (path: string, depth: number): boolean => {
    if (!known.has(path)) {
      // A module that is met again on the way is in a cycle.
      known.set(path, false);
      const isQuiet =
        depth < limits.depth &&
        !hasEffects(path) &&
        ![before, after].some((project) => readsSharedState(project, path));
      known.set(
        path,
        isQuiet && [...oldEdges(path), ...newEdges(path)].every((module) => isInert(module, depth + 1)),
      );
    }
    return known.get(path) === true;
  };
  return (path) => isInert(path, 0);
}

function readsSharedState(project: Project, path: string): boolean {
  const file = project.fileAt(path);
  return !!file && !project.isLibrary(file) && loadReadsOf(project, file).size > 0;
}

function reachedFrom(starts: readonly string[], edges: Edges): Set<string> {
  const reached = new Set(starts);
  for (const path of reached) for (const module of edges(path)) reached.add(module);
  return reached;
}

/** By the text, where an import of types counts too. Files that nothing imports are taken away until none is left. */
function hasCycle({ workspace: { graph } }: Project, paths: ReadonlySet<string>): boolean {
  const importers = new Map([...graph.importersAmong(paths)].map(([path, others]) => [path, others.length]));
  const taken = [...paths].filter((path) => !importers.has(path));
  for (const path of taken) {
    for (const module of graph.importsOf(path).files) {
      importers.set(module, (importers.get(module) ?? 0) - 1);
      if (importers.get(module) === 0 && paths.has(module)) taken.push(module);
    }
  }
  return taken.length < paths.size;
}

/**
 * Whether only inert modules, while they load, can run the written code or read what the moved modules declare. It
 * goes by names, from each to the functions that mention it.
 */
function isUnusedAtLoad(
  { after, changes }: Rewiring,
  moved: ReadonlySet<string>,
  users: ReadonlySet<string>,
  isInert: (path: string) => boolean,
): boolean {
  const names = new Set<string>();
  const isDeferred = (use: ts.Node): boolean => {
    const holders = holdersOf(use);
    for (const name of holders ?? []) if (name !== undefined) names.add(name);
    return holders ? !holders.includes(undefined) : isInert(pathOf(use));
  };
  for (const file of after.filesAt(moved).filter((other) => !after.isLibrary(other))) {
    const declared = runningStatements(file).flatMap(namesDeclaredBy);
    if (declared.includes(undefined)) return false;
    for (const name of declared) names.add(name as string);
  }
  const written: ts.Node[] = [];
  for (const { path, edits, before } of changes) {
    const file = after.fileAt(path);
    if (!file) continue;
    for (const range of before === undefined ? [{ start: 0, end: file.end }] : rangesAfter(edits)) {
      walkSpan({ file, ...range }, (node) => {
        const isUse = isScopeLookup(node) || ts.isPropertyAccessExpression(node);
        if (isUse && !isErased(node) && !isInModuleSyntax(node)) written.push(node);
      });
    }
  }
  if (!written.every(isDeferred)) return false;
  for (const name of names) {
    if (names.size > limits.names || name === "default") return false;
    const files = after.filesWhere((text, path) => users.has(path) && holdsWord(text, name));
    for (const mention of files.flatMap((file) => occurrences(file, name))) {
      const { parent } = mention;
      const isDeclaring =
        (parent as ts.NamedDeclaration).name === mention &&
        (ts.isClassLike(parent) || ts.isFunctionLike(parent) || ts.isVariableDeclaration(parent));
      if (ts.isImportOrExportSpecifier(parent)) names.add(parent.name.text);
      else if (ts.isExportAssignment(parent)) return false;
      else if (!isDeclaring && !isErased(mention) && !isDeferred(mention)) return false;
    }
  }
  return true;
}

function isInModuleSyntax(node: ts.Node): boolean {
  return ts.isImportDeclaration(statementOf(node)) || ts.isExportDeclaration(statementOf(node));
}

/** Undefined stands for something that importers name as they like. */
function namesDeclaredBy(statement: ts.Statement): (string | undefined)[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) =>
      boundNames(name).map(({ text }) => text),
    );
  return hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? [undefined] : [nameText(statement)];
}

/** The names by which the code around a node is entered, with undefined for any name. Absent if it runs at load. */
function holdersOf(node: ts.Node): (string | undefined)[] | undefined {
  const names: (string | undefined)[] = [];
  let isHeld = false;
  for (let [inner, code] = [node, node.parent]; code; [inner, code] = [code, code.parent]) {
    // Decorators and computed names run with their class.
    if (ts.isDecorator(code) || ts.isComputedPropertyName(code)) return undefined;
    const isField = ts.isPropertyDeclaration(code) && !isStatic(code) && code.initializer === inner;
    if (!isField && !ts.isFunctionLike(code)) continue;
    const isExpression = ts.isArrowFunction(code) || ts.isFunctionExpression(code);
    const owner = isField || isExpression || ts.isConstructorDeclaration(code) ? code.parent : code;
    // A callback runs no sooner than the function around it.
    isHeld = !isExpression || ts.hasOnlyExpressionInitializer(owner);
    const isRenamed = ts.isClassExpression(owner) || hasModifier(owner, ts.SyntaxKind.DefaultKeyword);
    if (isHeld) names.push(isRenamed ? undefined : nameText(owner));
  }
  return isHeld ? names : undefined;
}
