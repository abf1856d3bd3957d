// The planner's view of a project, as the native compiler is told it.
import { ts } from "ts-morph";
import type { ModuleResolutionEntry } from "typescript-native/proto";
import { parseSource, scriptsOf } from "../../project/components";
import type { Config } from "../../project/configs";
import type { Link } from "../../project/import-graph";
import { dirname, isComponentPath } from "../../project/paths";
import { filesUnder, type Scope } from "../../project/scope";
import type { Workspace } from "../../project/workspace";
import type { Compilation } from "./messages";
import { nativeOptionsOf } from "./options";

type Drafts = ReadonlyMap<string, string>;

const scriptExtensions = new Map([
  [ts.ScriptKind.TS, ".ts"],
  [ts.ScriptKind.TSX, ".tsx"],
  [ts.ScriptKind.JSX, ".jsx"],
]);

/** The files of the program in which a config compiles its part of the scope. */
export function filesOf(scope: Scope, config: Config, drafts: Drafts = new Map()): Set<string> {
  const files = new Set([...scope.files, ...drafts.keys()]);
  return config === scope.config
    ? scope.workspace.graph.closureOf(files, drafts)
    : filesUnder(scope.workspace, config, files, drafts);
}

export function compilationOf(scope: Scope, config: Config, drafts: Drafts = new Map()): Compilation {
  const { workspace } = scope;
  const files = [...filesOf(scope, config, drafts)];
  return {
    key: config.path ?? config.folder,
    options: nativeOptionsOf(config),
    roots: files.map((path) => nativePathOf(workspace, path)),
    resolutions: resolutionsOf(workspace, config, files, drafts),
  };
}

/** A component goes by a name with its script's extension, which no import of it leads to. */
export function nativePathOf({ store }: Workspace, path: string): string {
  if (!isComponentPath(path)) return path;
  const [script] = scriptsOf(path, store.read(path) ?? "");
  return `${path}.script${(script && scriptExtensions.get(script.kind)) ?? ".js"}`;
}

export function nativeTextOf(path: string, text: string): string {
  return isComponentPath(path)
    ? parseSource(path, text, { languageVersion: ts.ScriptTarget.Latest }).text
    : text;
}

/** The planner resolves each import by the config of its own file, and to source in place of build output. */
function resolutionsOf(
  workspace: Workspace,
  config: Config,
  files: readonly string[],
  drafts: Drafts,
): ModuleResolutionEntry[] {
  const { graph, store } = workspace;
  const resolver = graph.resolver.withNewFiles([...drafts.keys()].filter((path) => !store.isFile(path)));
  const entries = new Map<string, ModuleResolutionEntry>();
  for (const path of files) {
    const draft = drafts.get(path);
    const isForeign = workspace.configOf(path) !== config;
    const { links, unresolved } = draft === undefined ? graph.importsOf(path) : graph.scan(path, draft);
    const toNewFiles = (draft === undefined ? [] : unresolved).flatMap((specifier): Link | [] => {
      const found = resolver.resolve(specifier, path, resolver.formatOf(path));
      return found ? { specifier, module: found.resolvedFileName, isRedirected: found.isRedirected } : [];
    });
    for (const { specifier, module, isRedirected } of [...links, ...toNewFiles]) {
      if (!(isRedirected || isForeign) || isComponentPath(module)) continue;
      const folder = dirname(path);
      entries.set(`${folder}|${specifier}`, {
        moduleName: specifier,
        containingDirectory: folder,
        result: { resolvedFileName: module },
      });
    }
  }
  return [...entries.values()];
}
