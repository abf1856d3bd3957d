import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { boundSymbolOf } from "../syntax/compiler-internals";
import { importsOf, requiredBy } from "../syntax/imports";
import { isInJavaScript, walk } from "../syntax/nodes";
import { usageOf } from "./import-usage";
import { symbolAt } from "./symbols";

/** What a file loads at run time, in order: files by path, and what cannot be found by its specifier. */
export function loadsOf(project: Project, file: ts.SourceFile): readonly string[] {
  return project.rememberFor("loads", file, () => {
    const options = project.optionsOf(file.fileName);
    const keepsAll = isInJavaScript(file) || options.verbatimModuleSyntax;
    const loading = importsOf(file).filter(({ statement, bindings }) => {
      if (ts.isImportDeclaration(statement) && statement.importClause?.isTypeOnly) return false;
      if (keepsAll || bindings.length === 0 || ts.isVariableStatement(statement)) return true;
      return bindings.some(
        ({ local, isTypeOnly }) =>
          !isTypeOnly && usageOf(file, local.text, options) === "value" && isValue(project, local),
      );
    });
    const exporting = file.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ isTypeOnly, exportClause, moduleSpecifier }) => {
        if (isTypeOnly || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) return [];
        const names = exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : undefined;
        return keepsAll || !names || names.some((name) => !name.isTypeOnly && isValue(project, name.name))
          ? moduleSpecifier
          : [];
      });
    const specifiers = [
      ...loading.map(({ specifier }) => specifier),
      ...exporting,
      ...requiredAtLoad(file),
    ].sort((a, b) => a.pos - b.pos);
    return file.isDeclarationFile
      ? []
      : [...new Set(specifiers.map((specifier) => project.moduleOf(specifier) ?? specifier.text))];
  });
}

/** The files that import any of the given ones, in any way and at any distance. Globals are seen by all. */
export function dependentsOf(project: Project, paths: Iterable<string>): Set<string> {
  const found = new Set(paths);
  for (const path of found) {
    const file = project.workspace.graph.importsOf(path).isAmbient ? project.fileAt(path) : undefined;
    if (file && !boundSymbolOf(file)) return new Set(project.paths);
    for (const importer of project.importersOf(path)) found.add(importer);
  }
  return found;
}

/** The files whose types can depend on the given ones. What a file adds to the globals or to another module, all see. */
export function filesSeeing(project: Project, paths: Iterable<string>): ReadonlySet<string> {
  const dependents = dependentsOf(project, paths);
  const isAugmenting = (path: string): boolean =>
    project.workspace.graph.importsOf(path).isAmbient &&
    /\b(declare\s+(global|module)|as\s+namespace)\b/.test(project.textOf(path));
  return [...dependents].some(isAugmenting) ? project.paths : dependents;
}

/** Every `require` outside a function, in whatever expression. */
function requiredAtLoad(file: ts.SourceFile): ts.StringLiteralLike[] {
  const specifiers: ts.StringLiteralLike[] = [];
  if (!file.text.includes("require")) return specifiers;
  walk(file, (node) => {
    const specifier = requiredBy(node);
    if (specifier) specifiers.push(specifier);
    return !ts.isFunctionLike(node);
  });
  return specifiers;
}

function isValue(project: Project, name: ts.Node): boolean {
  const flags = symbolAt(project, name)?.flags ?? ts.SymbolFlags.Alias;
  return (flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias)) !== 0;
}
