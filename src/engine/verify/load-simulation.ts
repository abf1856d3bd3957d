import type { ts } from "ts-morph";
import type { Project } from "../project/project";
import { expressionsRunBy, initialisedDeclarationAt, runningStatements } from "../semantics/load-time";
import { contains, enclosingFunction, pathOf, statementOf } from "../syntax/nodes";

export type Edges = (path: string) => readonly string[];

export interface Load {
  /** The modules in the order in which their code runs. */
  readonly order: readonly string[];
  /** Those that run while something that they import, at any distance, has not. */
  readonly early: ReadonlySet<string>;
}

/** A name that is read while a module loads, and what has to be initialised for that. */
export interface Need {
  readonly use: ts.Node;
  readonly declaration: ts.Declaration;
  readonly running: ts.Statement;
}

/** Loads an entry as ES modules and CommonJS both do: depth first, passing over what is already under way. */
export function simulateLoad(entry: string, edges: Edges): Load {
  const order: string[] = [];
  const early = new Set<string>();
  const depths = new Map([[entry, 0]]);
  /** For a finished module in a cycle: the outermost module under way that it leads back to. */
  const waitsFor = new Map<string, string>();
  const stack = [{ path: entry, next: 0, low: Infinity }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const imported = edges(top.path)[top.next];
    if (imported !== undefined && !depths.has(imported)) {
      depths.set(imported, stack.length);
      stack.push({ path: imported, next: 0, low: Infinity });
    } else if (imported !== undefined) {
      let open: string | undefined = imported;
      while (open !== undefined && stack[depths.get(open) ?? 0]?.path !== open) open = waitsFor.get(open);
      if (open !== undefined) top.low = Math.min(top.low, depths.get(open) ?? 0);
      top.next++;
    } else {
      stack.pop();
      order.push(top.path);
      const awaited = stack[top.low]?.path;
      if (awaited === undefined) continue;
      waitsFor.set(top.path, awaited);
      early.add(top.path);
    }
  }
  return { order, early };
}

function needsOf(project: Project, path: string): readonly Need[] {
  const file = project.fileAt(path);
  if (!file || project.isLibrary(file)) return [];
  return project.rememberFor("load needs", file, () =>
    runningStatements(file).flatMap((running) =>
      expressionsRunBy(project, running).flatMap((use) => {
        const declaration = initialisedDeclarationAt(project, use);
        return declaration ? { use, declaration, running } : [];
      }),
    ),
  );
}

/** The needs that are not met when their module runs. `suspects` are looked at even outside a cycle. */
export function unmetNeeds(
  project: Project,
  { order, early }: Load,
  suspects: ReadonlySet<string>,
  counts: (need: Need) => boolean = () => true,
): Need[] {
  const unmet: Need[] = [];
  const positions = new Map(order.map((path, index) => [path, index]));
  for (const [index, path] of order.entries()) {
    if (!early.has(path) && !suspects.has(path)) continue;
    const isUnmet = ({ declaration, running, use }: Need): boolean => {
      if (pathOf(declaration) !== path) return (positions.get(pathOf(declaration)) ?? -1) > index;
      const isDeclaredLater = statementOf(declaration).pos >= running.end;
      return (
        isDeclaredLater || (isVariableBeingSet(declaration, running) && enclosingFunction(use) !== undefined)
      );
    };
    unmet.push(...needsOf(project, path).filter((need) => isUnmet(need) && counts(need)));
  }
  return unmet;
}

function isVariableBeingSet(declaration: ts.Declaration, running: ts.Statement): boolean {
  return "declarationList" in running && contains(running, declaration);
}
