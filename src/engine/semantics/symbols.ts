import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { basename, withoutExtension } from "../project/paths";
import { isJavaScriptPath } from "../project/paths";
import type { Project } from "../project/project";
import { boundSymbolOf } from "../syntax/compiler-internals";
import { isAmbient, isAssignment, isConst, isInJavaScript, nameText, pathOf, unwrap } from "../syntax/nodes";

/** What a name stands for where it is written: an import stays an import. */
export function localSymbolAt({ checker }: Project, name: ts.Node): ts.Symbol | undefined {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === name)
    return checker.getShorthandAssignmentValueSymbol(parent);
  return checker.getSymbolAtLocation(name);
}

/** Follows imports and exports to what is declared. One that leads nowhere stays as it is. */
export function resolveAlias({ checker }: Project, symbol: ts.Symbol): ts.Symbol {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return checker.getMergedSymbol(
    checker.getExportSymbolOfSymbol(checker.isUnknownSymbol(target) ? symbol : target),
  );
}

/** What a name, or an expression such as `ns.A`, stands for behind all imports. */
export function symbolAt(project: Project, node: ts.Node): ts.Symbol | undefined {
  const inner = ts.isExpression(node) ? unwrap(node) : node;
  const symbol = localSymbolAt(
    project,
    ts.isElementAccessExpression(inner) ? inner.argumentExpression : inner,
  );
  return symbol && resolveAlias(project, symbol);
}

/** The symbol of a declaration, also of one without a name. */
export function symbolOf(project: Project, declaration: ts.Node): ts.Symbol {
  const symbol = boundSymbolOf(declaration);
  if (!symbol) throw new Error(`${project.where(declaration)} declares nothing.`);
  return resolveAlias(project, symbol);
}

/** The declaration that a name or an expression stands for. */
export function declarationAt(project: Project, node: ts.Node): ts.Declaration | undefined {
  const symbol = originAt(project, node);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

/** As `symbolAt`, but a constant that only renames a class, function or namespace counts as what it renames. */
export function originAt(project: Project, node: ts.Node): ts.Symbol | undefined {
  const direct = symbolAt(project, node);
  const seen = new Set<ts.Symbol>();
  let symbol = direct;
  while (symbol && !seen.has(symbol)) {
    if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function | ts.SymbolFlags.ValueModule))
      return symbol;
    seen.add(symbol);
    symbol = renamedBy(project, symbol.valueDeclaration);
  }
  return direct;
}

function renamedBy(project: Project, declaration: ts.Node | undefined): ts.Symbol | undefined {
  if (!declaration) return undefined;
  if (
    ts.isBindingElement(declaration) &&
    ts.isObjectBindingPattern(declaration.parent) &&
    isConst(declaration)
  ) {
    const name = (declaration.propertyName ?? declaration.name).getText();
    const property = project.checker.getTypeAtLocation(declaration.parent).getProperty(name);
    return property && resolveAlias(project, property);
  }
  // A framework's auto-imports are declared as `const A: typeof import("./a").A`.
  if (
    ts.isVariableDeclaration(declaration) &&
    isAmbient(declaration) &&
    declaration.type?.getText().startsWith("typeof import(")
  )
    return project.checker.getTypeAtLocation(declaration.name).getSymbol();
  const value = soleValueOf(declaration);
  if (!value) return undefined;
  if (ts.isClassExpression(value)) return symbolOf(project, value);
  return ts.isIdentifier(value) || ts.isPropertyAccessExpression(value)
    ? symbolAt(project, value)
    : undefined;
}

/** What a constant or a CommonJS export is set to. */
function soleValueOf(declaration: ts.Node): ts.Expression | undefined {
  if (ts.isVariableDeclaration(declaration)) {
    return isConst(declaration) && !declaration.type ? declaration.initializer : undefined;
  }
  if (!isCommonJsExport(declaration)) return undefined;
  if (ts.isShorthandPropertyAssignment(declaration)) return declaration.name;
  if (ts.isPropertyAssignment(declaration)) return declaration.initializer;
  return isAssignment(declaration.parent) ? declaration.parent.right : undefined;
}

/** Whether the node is `module.exports`, `exports.a` or a property of what is assigned to them, or that value. */
export function isCommonJsExport(node: ts.Node): boolean {
  if (!isInJavaScript(node) || !node.parent?.parent) return false;
  const owner =
    ts.isPropertyAssignment(node.parent) || ts.isShorthandPropertyAssignment(node.parent)
      ? node.parent
      : node;
  const { parent } = ts.isObjectLiteralExpression(owner.parent) ? owner.parent : owner;
  return isAssignment(parent) && /^(module\.exports(\.[\w$]+)?|exports\.[\w$]+)$/.test(parent.left.getText());
}

/** What a name means at a node. */
export function lookUp({ checker }: Project, name: string, at: ts.Node): ts.Symbol | undefined {
  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  return checker.resolveName(name, at, Value | Type | Namespace | Alias, false);
}

/** The name that a declaration goes by: its own, that of its variable, or `default`. */
export function declaredName(declaration: ts.Node): string {
  const holder =
    ts.isExpression(declaration) && ts.isVariableDeclaration(declaration.parent)
      ? declaration.parent
      : declaration;
  return nameText(holder) ?? "default";
}

/** The name under which a module offers a symbol; `=` if it is the module's whole value. */
export function exportNameOf(project: Project, module: ts.Symbol, symbol: ts.Symbol): string | undefined {
  // Listing a barrel's exports parses every file behind it, which the usual case can do without.
  if (module.exports?.has(ts.InternalSymbolName.ExportStar) && !mayOffer(project, module, symbol))
    return undefined;
  const namesake = project.checker.tryGetMemberInModuleExports(symbol.name, module);
  const isWhole = module.exports?.has(ts.InternalSymbolName.ExportEquals);
  if (namesake && !isWhole && resolveAlias(project, namesake) === symbol) return symbol.name;
  const names = exportsOf(project, module).get(symbol) ?? [];
  return names.find((name) => name === symbol.name) ?? names[0];
}

/** Whether, by its text, a file may export the symbol: it declares it, or passes on what others declare. */
export function mayExport(project: Project, path: string, symbol: ts.Symbol): boolean {
  const isPlain = project.paths.has(path) && !isJavaScriptPath(path);
  const mayLieThere = (declaration: ts.Node): boolean =>
    declaration.getSourceFile().fileName === path || !!ts.findAncestor(declaration, ts.isModuleDeclaration);
  return !isPlain || !!symbol.declarations?.some(mayLieThere) || passingOnPattern.test(project.textOf(path));
}

const passingOnPattern = /\bexport\s*(type\s*)?[{*=/]|\bexport\s+(import|default)\b/;

/** Errs towards yes, and parses few of the files behind the barrel. */
function mayOffer(project: Project, barrel: ts.Symbol, symbol: ts.Symbol): boolean {
  const modules = new Set([barrel]);
  for (const { exports } of modules) {
    if (exports?.has(ts.InternalSymbolName.ExportEquals) || exports?.has(symbol.escapedName)) return true;
    for (const star of exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? []) {
      const specifier = ts.isExportDeclaration(star) ? star.moduleSpecifier : undefined;
      const path = specifier && ts.isStringLiteral(specifier) ? project.moduleOf(specifier) : undefined;
      if (path === undefined || !project.paths.has(path) || isJavaScriptPath(path)) return true;
      const file = mayExport(project, path, symbol) ? project.fileAt(path) : undefined;
      const module = file && moduleSymbolOf(project, file);
      if (module) modules.add(module);
    }
  }
  return [...modules].some(({ exports }) =>
    [...(exports?.values() ?? [])].some((exported) => resolveAlias(project, exported) === symbol),
  );
}

/** Each symbol that a module offers, with its names there. */
export function exportsOf(project: Project, module: ts.Symbol): ReadonlyMap<ts.Symbol, readonly string[]> {
  return project.rememberFor("exports", module, () => {
    const names = new Map<ts.Symbol, string[]>();
    const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    const { checker } = project;
    const properties = whole
      ? checker
          .getTypeOfSymbol(whole)
          .getProperties()
          .filter(({ valueDeclaration }) => valueDeclaration && isCommonJsExport(valueDeclaration))
      : [];
    for (const exported of [
      ...(whole ? [whole] : []),
      ...checker.getExportsOfModule(module),
      ...properties,
    ]) {
      const resolved = resolveAlias(project, exported);
      const declaration = resolved.valueDeclaration;
      const renamed =
        declaration && isCommonJsExport(declaration) ? renamedBy(project, declaration) : undefined;
      const symbol = renamed ?? resolved;
      names.set(symbol, [...(names.get(symbol) ?? []), exported === whole ? "=" : exported.name]);
    }
    return names;
  });
}

/** Absent for a script, whose declarations are global. */
export function moduleSymbolOf(project: Project, file: ts.SourceFile): ts.Symbol | undefined {
  const symbol = boundSymbolOf(file);
  return symbol && project.checker.getMergedSymbol(symbol);
}

/** Whether an alias passes through `import type` or `export type` on its way. */
export function isTypeOnlyAlias({ checker }: Project, alias: ts.Symbol | undefined): boolean {
  const seen = new Set<ts.Symbol>();
  for (
    let link = alias;
    link && link.flags & ts.SymbolFlags.Alias && !seen.has(link);
    link = checker.getImmediateAliasedSymbol(link)
  ) {
    if (link.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    seen.add(link);
  }
  return false;
}

/** An anonymous default export goes by its file's name. */
export function subjectName(target: ts.Node): string {
  const name = declaredName(target);
  return name === "default" ? pascalCase(withoutExtension(basename(pathOf(target)))) : name;
}
