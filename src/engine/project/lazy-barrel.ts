import { ts } from "ts-morph";
import { type ExportIndex, hasStarExport } from "./export-index";
import { isJavaScriptPath, isLibraryPath } from "./paths";

// The checker keeps what it knows of a transient symbol on the symbol itself, where it can be filled in beforehand.
interface TransientModule extends ts.Symbol {
  links: { checkFlags: number; resolvedExports?: ts.SymbolTable };
}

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
  const module = (barrel as { symbol?: TransientModule }).symbol;
  if (!module || module.exports?.has(ts.InternalSymbolName.ExportEquals)) return;
  const wholeTable = (): ts.SymbolTable => {
    if (module.links.resolvedExports === onDemand) {
      module.links.resolvedExports = undefined;
      checker.getExportsOfModule(module);
    }
    return module.links.resolvedExports as ts.SymbolTable;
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
  module.flags |= ts.SymbolFlags.Transient;
  module.links = { checkFlags: 0, resolvedExports: onDemand };
}

/** In the compiler's order: a module's own export, then that of its first `export *` to have one. */
function findExport(
  module: ts.Symbol,
  name: ts.__String,
  checker: ts.TypeChecker,
  index: ExportIndex,
  seen = new Set<ts.Symbol>(),
): ts.Symbol | undefined {
  const own = module.exports?.get(name);
  if (own || seen.has(module)) return own;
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
