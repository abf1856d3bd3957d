import { ts } from "ts-morph";
import type { FileChange } from "../api";
import { Refusal } from "../errors";
import { outlineOf } from "./outline";
import { isLibraryPath } from "./paths";
import type { Project } from "./project";

/**
 * A file that is linked into two places is read and checked in one. This refuses a change that bears on an import
 * which leads elsewhere from the other place.
 */
export function requireLinksAgree(project: Project, changes: readonly FileChange[]): void {
  const changed = new Map(changes.map(({ path, after }) => [path, after]));
  const created = changes.filter(({ before }) => before === undefined).map(({ path }) => path);
  const resolver = project.resolver.withNewFiles(created);
  const moduleOf = (specifier: string, from: string): string | undefined =>
    (
      resolver.resolve(specifier, from, ts.ModuleKind.CommonJS) ??
      resolver.resolve(specifier, from, ts.ModuleKind.ESNext)
    )?.resolvedFileName;

  for (const [path, aliases] of project.workspace.names.aliases) {
    const oldSpecifiers = outlineOf(path, project.textOf(path)).specifiers;
    const newSpecifiers = outlineOf(path, changed.get(path) ?? "").specifiers;
    for (const specifier of new Set([...oldSpecifiers.keys(), ...newSpecifiers.keys()])) {
      const here = moduleOf(specifier, path);
      const alias = aliases.find((other) => {
        const there = moduleOf(specifier, other);
        if (there === here || (there && isLibraryPath(there))) return false;
        if (!oldSpecifiers.has(specifier)) return true;
        return there !== undefined && [path, here ?? path, there].some((file) => changed.has(file));
      });
      if (alias) {
        throw new Refusal(
          `The file is also linked as ${project.shown(alias)}, where "${specifier}" does not mean the same module.`,
          { path, line: 1, column: 1 },
        );
      }
    }
  }
}
