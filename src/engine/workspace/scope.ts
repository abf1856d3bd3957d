import { ts } from "ts-morph";
import type { Config } from "./configs";
import type { Resolver } from "./resolver";
import type { Workspace } from "./workspace";

const specifierPattern = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

/** The workspace files that a text seems to import. It errs towards too many, and needs no parser. */
export function scanImports(workspace: Workspace, resolver: Resolver, file: string): string[] {
  const text = workspace.store.read(file) ?? "";
  return [...text.matchAll(specifierPattern)].flatMap(([, specifier = ""]) => {
    const resolved =
      resolver.resolve(specifier, file, ts.ModuleKind.CommonJS) ??
      resolver.resolve(specifier, file, ts.ModuleKind.ESNext);
    return resolved?.resolvedFileName ?? [];
  });
}

/**
 * The files of the target's own config, what they import, and all that can see any of those. Other projects
 * in the same repository stay out, as their globals would clash.
 */
export function filesInScope(
  workspace: Workspace,
  resolver: Resolver,
  own: Config,
  target: string,
): string[] {
  const isLoose = (file: string): boolean => !own.files.has(file) && workspace.configOf(file) === own;
  const scope = new Set([...own.files, ...(isLoose(target) ? [...workspace.sources].filter(isLoose) : [])]);
  if ([...workspace.sources].every((file) => scope.has(file))) return [...scope];
  // The target may be a use of something that another package declares, and that has other users.
  for (const file of scope) {
    for (const imported of scanImports(workspace, resolver, file)) {
      if (workspace.sources.has(imported)) scope.add(imported);
    }
  }
  const importers = new Map<string, string[]>();
  for (const file of workspace.sources) {
    if (scope.has(file)) continue;
    for (const imported of scanImports(workspace, resolver, file)) {
      importers.set(imported, [...(importers.get(imported) ?? []), file]);
    }
  }
  for (const file of scope) {
    for (const importer of importers.get(file) ?? []) scope.add(importer);
  }
  return [...scope];
}
