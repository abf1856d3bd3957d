import { ts } from "ts-morph";
import type { Package } from "../project/packages";
import { isTestPath } from "../project/paths";
import type { Project } from "../project/project";
import { holdsWord } from "../project/words";
import { isConst, isInJavaScript } from "../syntax/nodes";
import { dependentsOf } from "./module-graph";
import { declaredName, exportsOf, isTypeOnlyAlias, moduleSymbolOf, resolveAlias, symbolOf } from "./symbols";

const namingPattern = /\b(?:as|namespace|module|import)\s+([^\s,;={}.]+)(?=\s*(?:[,}{.=/]|from\b))/g;

/**
 * The entry point through which a published package offers a declaration to code that cannot be seen.
 * With `asValue`, a type-only export does not count.
 */
export function publishingEntryOf(
  project: Project,
  declaration: ts.Node,
  { asValue = false } = {},
): string | undefined {
  const { workspace } = project;
  const packages = workspace.packages.filter(({ manifest }) => manifest.name && !manifest.private);
  const entries = project.remember("published entries", () =>
    packages.flatMap((owner) => publicModulesOf(project, owner)),
  );
  if (entries.length === 0) return undefined;

  const holder =
    ts.isExpression(declaration) && isConst(declaration.parent) ? declaration.parent : declaration;
  const wanted = symbolOf(project, holder);
  const name = declaredName(declaration);
  const isCommonJs = project
    .filesWhere((text, path) => !/\.[cm]?tsx?$/.test(path) && holdsWord(text, name))
    .some(isInJavaScript);
  const seen = new Set<ts.Symbol>();
  const counts = (exported: ts.Symbol): boolean => !asValue || !isTypeOnlyAlias(project, exported);
  // Following an export parses its file, so those whose names cannot stand for the declaration are passed over.
  const candidatesOf = (module: ts.Symbol): ts.Symbol[] =>
    isCommonJs || module.exports?.has(ts.InternalSymbolName.ExportEquals)
      ? [...exportsOf(project, module).keys()]
      : project.checker
          .getExportsOfModule(module)
          .filter((exported) => exported.name === name || givenNames(project).has(exported.name))
          .filter(counts)
          .map((exported) => resolveAlias(project, exported));
  const offers = (module: ts.Symbol): boolean => {
    if (seen.has(module)) return false;
    seen.add(module);
    const namesake = project.checker.tryGetMemberInModuleExports(name, module);
    if (namesake && counts(namesake) && resolveAlias(project, namesake) === wanted) return true;
    return candidatesOf(module).some(
      (symbol) => symbol === wanted || ((symbol.flags & ts.SymbolFlags.ValueModule) !== 0 && offers(symbol)),
    );
  };
  const dependents = dependentsOf(project, [declaration.getSourceFile().fileName]);
  return entries.find((entry) => {
    const file = dependents.has(entry) ? project.fileAt(entry) : undefined;
    const module = file && moduleSymbolOf(project, file);
    return module !== undefined && offers(module);
  });
}

/** Without an entry point or an `exports` map, a package's users import its files by their paths. */
function publicModulesOf(project: Project, owner: Package): string[] {
  const { workspace } = project;
  const entries = workspace.entryPointsOf(owner);
  if (entries.length > 0 || owner.manifest.exports !== undefined) return entries;
  return [...project.paths].filter(
    (path) => workspace.packageOf(path) === owner && !isTestPath(project.shown(path)),
  );
}

/** Every name that an import or an export may give to something else, or that a namespace may have. */
function givenNames(project: Project): ReadonlySet<string> {
  return project.remember("given names", () => {
    const names = new Set(["default"]);
    for (const path of project.paths) {
      for (const [, name = ""] of project.textOf(path).matchAll(namingPattern)) {
        names.add(name);
      }
    }
    return names;
  });
}
