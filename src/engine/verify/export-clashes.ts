// A new export can clash with another one of its name, where `export *` brings them together.
import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { moduleSymbolOf } from "../semantics/symbols";

/** The barrels among `dependents` that a new export of the changed files could break. */
export function barrelsAtRisk(
  before: Project,
  after: Project,
  changed: readonly string[],
  dependents: ReadonlySet<string>,
): string[] {
  const gainsClash = (path: string): boolean => {
    const old = exportsOf(before, path);
    return [...(exportsOf(after, path)?.keys() ?? [])].some(
      (name) => !old?.has(name) && mayClash(after, path, name),
    );
  };
  return changed.some(gainsClash) ? barrelsAmong(before, dependents) : [];
}

function exportsOf(project: Project, path: string): ts.SymbolTable | undefined {
  const file = project.fileAt(path);
  return file && moduleSymbolOf(project, file)?.exports;
}

function mayClash(project: Project, path: string, name: ts.__String): boolean {
  const hasNamesake = project
    .filesMentioning(ts.unescapeLeadingUnderscores(name))
    .some(({ fileName }) => fileName !== path && exportsOf(project, fileName)?.has(name));
  const mayStarLibrary = (barrel: string): boolean =>
    project.workspace.graph.importsOf(barrel).libraries.length > 0;
  return hasNamesake || barrelsAmong(project, project.paths).some(mayStarLibrary);
}

function barrelsAmong(project: Project, paths: ReadonlySet<string>): string[] {
  return [...paths].filter((path) => /\bexport\s*(type\s*)?\*\s*from\b/.test(project.textOf(path)));
}
