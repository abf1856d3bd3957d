import { ts } from "ts-morph";
import { boundSymbolOf, takeOverLinks } from "../syntax/compiler-internals";
import { type ExportIndex, hasStarExport } from "./export-index";
import { isJavaScriptPath, isLibraryPath } from "./paths";

/** Such a file gets one checker's table of exports, so programs cannot share it. */
export function isLazyBarrel({ fileName, text }: ts.SourceFile): boolean {
  return !isLibraryPath(fileName) && !isJavaScriptPath(fileName) && hasStarExport(text);
}

/**
 * Lets the checker find a name behind a barrel's `export *` without reading every file behind it. Any other question,
 * and any name that is not found this way, gets the checker's own table.
 */
export function resolveStarsOnDemand(
  barrel: ts.SourceFile,
  checker: ts.TypeChecker,
  index: ExportIndex,
): void {
  const module = boundSymbolOf(barrel);
  if (!module || module.exports?.has(ts.InternalSymbolName.ExportEquals)) return;
  const links = takeOverLinks(module);
  const wholeTable = (): ts.SymbolTable => {
    if (links.resolvedExports === onDemand) {
      links.resolvedExports = undefined;
      checker.getExportsOfModule(module);
    }
    return links.resolvedExports as ts.SymbolTable;
  };
  const get = (name: ts.__String): ts.Symbol | undefined =>
    name === ts.InternalSymbolName.Default
      ? module.exports?.get(name)
      : (findExport(module, name, checker, index) ?? wholeTable().get(name));
  const onDemand = new Proxy(new Map() as ts.SymbolTable, {
    get(_, property): unknown {
      if (property === "get") return get;
      const value: unknown = Reflect.get(wholeTable(), property);
      return typeof value === "function" ? value.bind(wholeTable()) : value;
    },
  });
  links.resolvedExports = onDemand;
}

/** In the compiler's order: a module's own export, then that of its first `export *` to have one. */
function findExport(
  module: ts.Symbol,
  name: ts.__String,
  checker: ts.TypeChecker,
  index: ExportIndex,
  seen = new Set<ts.Symbol>(),
): ts.Symbol | undefined {
  const declared = module.exports?.get(name);
  if (declared || seen.has(module)) return declared;
  seen.add(module);
  const text = ts.unescapeLeadingUnderscores(name);
  for (const star of module.exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? []) {
    const specifier = ts.isExportDeclaration(star) && !star.isTypeOnly ? star.moduleSpecifier : undefined;
    if (!specifier || !ts.isStringLiteral(specifier)) continue;
    if (!index.seemsToExport(specifier.text, star.getSourceFile().fileName, text)) continue;
    const starred = checker.getSymbolAtLocation(specifier);
    const found = starred && findExport(starred, name, checker, index, seen);
    if (found) return found;
  }
  return undefined;
}
