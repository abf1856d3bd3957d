import type { Config } from "./configs";
import type { ImportGraph } from "./import-graph";
import type { Workspace } from "./workspace";

/** The files that a refactoring looks at, and the config that it reads them by. */
export interface Scope {
  readonly workspace: Workspace;
  readonly config: Config;
  readonly files: ReadonlySet<string>;
}

export function scopeAround(workspace: Workspace, file: string): Scope {
  const config = workspace.configOf(file);
  if (config.fault) throw config.fault;
  return { workspace, config, files: filesInScope(workspace, config, file) };
}

/** What another config compiles: its own files, those of `files` that fall to it, and all that they import. */
export function filesUnder(
  workspace: Workspace,
  config: Config,
  files: Iterable<string>,
  drafts: ReadonlyMap<string, string>,
): Set<string> {
  const covered = [...files].filter((path) => workspace.configOf(path) === config);
  return workspace.graph.closureOf([...config.files, ...covered], drafts);
}

/**
 * The files of the target's own config, what they import, and all that can see any of those. Other projects
 * in the same repository stay out, as their globals would clash.
 */
function filesInScope(workspace: Workspace, targetConfig: Config, target: string): Set<string> {
  const { graph, sources } = workspace;
  const isLoose = (file: string): boolean =>
    !targetConfig.files.has(file) && workspace.configOf(file) === targetConfig;
  // The target may be a use of something that another package declares, and that has other users.
  const scope = graph.closureOf([
    ...targetConfig.files,
    ...(isLoose(target) ? [...sources].filter(isLoose) : []),
  ]);
  const importers = graph.importersAmong([...sources].filter((file) => !scope.has(file)));
  if (importers.size === 0) return scope;
  for (const file of scope) {
    for (const importer of importers.get(file) ?? []) scope.add(importer);
  }
  return graph.closureOf(scope);
}

/**
 * The files that a program has to start with to know every global: those that declare any, and one importer
 * of each library. All others can wait until the checker asks for them.
 */
export function filesWithGlobals(graph: ImportGraph, files: Iterable<string>): string[] {
  const covered = new Set<string>();
  return [...files].filter((file, index) => {
    const { isAmbient, libraries } = graph.importsOf(file);
    // JSX imports its runtime without saying so.
    const brought = file.endsWith("x") ? [...libraries, ["jsx", true] as const] : libraries;
    const bringsLibrary = brought.some(([key]) => !covered.has(key));
    for (const [key, isSure] of brought) if (isSure) covered.add(key);
    // A program without files would not even have the standard library.
    return index === 0 || isAmbient || bringsLibrary;
  });
}
