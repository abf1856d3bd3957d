import { camelCase, pascalCase } from "change-case";
import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { basename, withoutExtension } from "../../project/paths";
import type { Project } from "../../project/project";
import { isLocalDeclaration } from "../../semantics/captures";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import {
  declaredName,
  exportNameOf,
  isTypeOnlyAlias,
  lookUp,
  moduleSymbolOf,
  resolveAlias,
  symbolOf,
} from "../../semantics/symbols";
import { boundSymbolOf } from "../../syntax/compiler-internals";
import { type Binding, bindingsOf } from "../../syntax/imports";
import { freeName, lowerFirst, upperFirst } from "../../syntax/names";
import { contains, hasModifier, isInJavaScript, pathOf, placeOf, statementOf } from "../../syntax/nodes";
import { canExport, isNameTaken } from "../edits/declarations";
import {
  type Declared,
  type InsertionPoint,
  isJavaScriptAt,
  modelFileOf,
  pathAt,
  scopeAt,
} from "../edits/destination";
import type { Draft } from "../edits/draft";
import type { ExportToAdd, Route } from "../edits/import-requests";
import { moduleSyntaxAt } from "../edits/module-syntax";
import { routeLike, routeTo, routeToLibrary, symbolOfImport } from "./routes";

export type Use = "value" | "type";

/**
 * What to write at an insertion point to name a declaration, old or new. Imports, and exports where need be, follow by
 * themselves if the name ends up in the text. Refuses what cannot be reached from there.
 */
export function refer(
  draft: Draft,
  subject: ts.Node | ts.Symbol | Declared,
  at: InsertionPoint,
  use: Use = "value",
  via?: Binding,
): string {
  if ("destination" in subject) return referToNew(draft, subject, at, subject.isType ? "type" : use);
  const { project } = draft;
  const symbol = "kind" in subject ? symbolOf(project, subject) : subject;
  const scope = scopeAt(at);
  const known = scope && nameInScope(project, symbol, scope, use, via);
  if (known) return known;
  const route = via && routeLike(project, via, at);
  if (route) return imported(draft, route, via.local.text, at, use, symbol);
  const modelled = !scope && !via && nameAsInModel(draft, symbol, at, use);
  if (modelled) return modelled;

  const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
  if (!declaration) return symbol.name;
  if (ts.isClassExpression(declaration) && ts.isVariableDeclaration(declaration.parent))
    return refer(draft, declaration.parent, at, use);
  if (project.checker.resolveName(symbol.name, undefined, ts.SymbolFlags.All, false) === symbol) {
    return scope || isReserved(draft, symbol.name, at) ? `globalThis.${symbol.name}` : symbol.name;
  }
  const container = containerOf(declaration);
  if (container) return `${refer(draft, container, at, use)}.${symbol.name}`;
  return imported(
    draft,
    routeToSymbol(project, symbol, declaration, at, use),
    via?.local.text ?? nameFor(declaration),
    at,
    use,
    symbol,
  );
}

function referToNew(
  draft: Draft,
  { name, destination, isType }: Declared,
  at: InsertionPoint,
  use: Use,
): string {
  const { project } = draft;
  const [declaringScope, scope] = [scopeAt(destination), scopeAt(at)];
  if (pathAt(at) === destination.path && (!declaringScope || !scope || contains(declaringScope, scope))) {
    const hiding =
      scope &&
      lookUp(project, name, scope)?.declarations?.find((other) => pathOf(other) === destination.path);
    if (hiding)
      throw new Refusal(`\`${name}\` means something else here (${project.where(hiding)}).`, placeOf(hiding));
    return name;
  }
  const file = destination.near.getSourceFile();
  if (declaringScope && ts.isModuleBlock(declaringScope) && destination.isExported)
    return `${refer(draft, declaringScope.parent, at, use)}.${name}`;
  if (declaringScope === file && moduleSyntaxOf(project, file) === "script") return name;
  if (declaringScope && (declaringScope !== file || !destination.isExported || !canExport(project, file))) {
    throw new Refusal(`\`${name}\` cannot be reached from ${project.shown(pathAt(at))}.`);
  }
  const holder =
    ts.isExpression(destination.near) && ts.isVariableDeclaration(destination.near.parent)
      ? destination.near.parent
      : destination.near;
  const like = boundSymbolOf(holder) && symbolOf(project, holder);
  return imported(
    draft,
    routeTo(project, { path: destination.path, name, isType, like, exists: false }, at),
    name,
    at,
    use,
  );
}

/** `schema.Node` in a new file, if the file that it is modelled on has that name from `import * as schema`. */
function nameAsInModel(draft: Draft, symbol: ts.Symbol, at: InsertionPoint, use: Use): string | undefined {
  const model = modelFileOf(at);
  const [namespace, member] = nameInScope(draft.project, symbol, model, use)?.split(".") ?? [];
  const binding = bindingsOf(model).find(({ local }) => local.text === namespace);
  const module = member && binding && symbolOfImport(draft.project, binding.local);
  return module ? `${refer(draft, module, at, use, binding)}.${member}` : undefined;
}

function nameInScope(
  project: Project,
  symbol: ts.Symbol,
  scope: ts.Node,
  use: Use,
  via?: Binding,
): string | undefined {
  const { checker } = project;
  const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  // Any value of the name hides a value, and any type a type, whatever kind of declaration it is.
  const meaning =
    (use === "type" && symbol.flags & Type ? Type : symbol.flags & Value ? Value : Type) |
    (symbol.flags & Namespace) |
    Alias;
  const means = (name: string, wanted: ts.Symbol): boolean => {
    const found = checker.resolveName(name, scope, meaning | (wanted === symbol ? 0 : Value), false);
    if (!found || resolveAlias(project, found) !== wanted) return false;
    // An import that is type-only gets promoted; a type-only export further on cannot be.
    return (
      use === "type" ||
      !(found.flags & ts.SymbolFlags.Alias) ||
      !isTypeOnlyAlias(project, checker.getImmediateAliasedSymbol(found))
    );
  };
  const bindings = bindingsOf(scope.getSourceFile());
  const names = [
    via?.local.text,
    declaration && declaredName(declaration),
    symbol.name,
    ...bindings.map(({ local }) => local.text),
  ];
  const plain = names.find((name) => name && means(name, symbol));
  if (plain) return plain;
  for (const { local, isTypeOnly } of bindings.filter(
    ({ imported }) => imported === "*" || imported === "=",
  )) {
    const module = symbolOfImport(project, local);
    const name =
      module && module.flags & ts.SymbolFlags.Module ? exportNameOf(project, module, symbol) : undefined;
    if (module && name && name !== "=" && means(local.text, module) && (use === "type" || !isTypeOnly))
      return `${local.text}.${name}`;
  }
  return undefined;
}

/** The enum, class or namespace through which a declaration is named. */
function containerOf(declaration: ts.Declaration): ts.Declaration | undefined {
  if (ts.isEnumMember(declaration) || (ts.isClassElement(declaration) && ts.isClassLike(declaration.parent)))
    return declaration.parent as ts.Declaration;
  if (ts.isSourceFile(declaration)) return undefined;
  if (ts.isModuleDeclaration(declaration.parent)) return declaration.parent;
  const statement = statementOf(declaration);
  const { parent } = statement;
  const isOffered =
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) || declaration.getSourceFile().isDeclarationFile;
  return ts.isModuleBlock(parent) &&
    ts.isIdentifier(parent.parent.name) &&
    isOffered &&
    !isLocalDeclaration(declaration)
    ? parent.parent
    : undefined;
}

function routeToSymbol(
  project: Project,
  symbol: ts.Symbol,
  declaration: ts.Declaration,
  at: InsertionPoint,
  use: Use,
): Route {
  const file = declaration.getSourceFile();
  const module = moduleSymbolOf(project, file);
  const name = module && exportNameOf(project, module, symbol);
  const wanted = { path: file.fileName, isType: use === "type", like: symbol };
  const isOwn = !project.isLibrary(file) && file.fileName !== pathAt(at) && module !== undefined;
  if (isOwn && name) return routeTo(project, { ...wanted, name, exists: true }, at);
  const isTopLevel =
    !ts.isSourceFile(declaration) &&
    statementOf(declaration).parent === file &&
    !isLocalDeclaration(declaration);
  const isNamed =
    !ts.isExpression(declaration) && !ts.isClassElement(declaration) && !ts.isTypeElement(declaration);
  if (isOwn && isTopLevel && isNamed && project.isEditable(file) && canExport(project, file)) {
    const route = routeTo(
      project,
      { ...wanted, name: symbol.name, isType: !(symbol.flags & ts.SymbolFlags.Value), exists: false },
      at,
    );
    // A typedef in JavaScript is exported as it stands.
    const exportsToAdd: ExportToAdd[] =
      isInJavaScript(file) && use === "type" ? [] : [{ kind: "export", symbol }];
    return { ...route, exportsToAdd: [...exportsToAdd, ...route.exportsToAdd] };
  }
  const route = routeToLibrary(project, symbol, at);
  if (route) return route;
  const reason = `\`${declaredName(declaration)}\` (${project.where(declaration)}) cannot be named in ${project.shown(pathAt(at))} where it is needed.`;
  throw new Refusal(reason, project.isEditable(file) ? placeOf(declaration) : undefined);
}

function nameFor(declaration: ts.Declaration): string {
  const name = declaredName(declaration);
  return name === "default" ? pascalCase(withoutExtension(basename(pathOf(declaration)))) : name;
}

function isReserved(draft: Draft, name: string, at: InsertionPoint): boolean {
  return (
    draft.declared.some((other) => other.name === name && other.destination.path === pathAt(at)) ||
    draft.importRequests.some(({ local, into }) => local === name && into === pathAt(at))
  );
}

function imported(
  draft: Draft,
  route: Route,
  preferred: string,
  at: InsertionPoint,
  use: Use,
  symbol?: ts.Symbol,
): string {
  const { project } = draft;
  const into = pathAt(at);
  const syntax = moduleSyntaxAt(project, at);
  const isWhole = route.imported === "*" || route.imported === "=";
  if (use === "type" && isJavaScriptAt(at))
    return `import("${route.specifier}")${isWhole ? "" : `.${route.imported}`}`;
  if (syntax === "script")
    throw new Refusal(`${project.shown(into)} is a script, and an import would turn it into a module.`);
  const objection = use === "value" && draft.constraints.noNewLoads.get(into);
  if (objection) throw new Refusal(objection);
  if (syntax === "import-equals" && use === "value" && !isWhole) {
    const module = imported(
      draft,
      { ...route, imported: "=" },
      `${camelCase(withoutExtension(basename(route.specifier)))}Module`,
      at,
      use,
    );
    return `${module}.${route.imported}`;
  }

  const scope = scopeAt(at);
  // What a package that is not installed exports has no symbol to compare.
  const bindingOnRoute = (name: string): Binding | undefined =>
    scope &&
    bindingsOf(scope.getSourceFile()).find(
      ({ local, imported, from }) =>
        imported === route.imported &&
        from.specifier.text === route.specifier &&
        local.parent === lookUp(project, name, scope)?.declarations?.[0],
    );
  const existing = bindingOnRoute(preferred);
  if (existing && (use === "type" || !existing.isTypeOnly)) return preferred;
  const isSameThing = (name: string): boolean => {
    const found = scope && lookUp(project, name, scope);
    if (!found || !(found.flags & ts.SymbolFlags.Alias)) return false;
    return resolveAlias(project, found) === symbol || !!bindingOnRoute(name);
  };
  const isFree = (name: string): boolean => isSameThing(name) || !isNameTaken(project, name, at);
  const earlier = draft.importRequests.find(
    (other) =>
      other.into === into &&
      isFree(other.local) &&
      (other.symbol && symbol
        ? other.symbol === symbol
        : other.specifier === route.specifier && other.imported === route.imported),
  );
  if (earlier) return earlier.local;
  const local = freeName(
    [preferred, ...namesAfterPlace(preferred, route.specifier)],
    (name) => isReserved(draft, name, at) || !isFree(name),
  );
  draft.importRequests.push({ ...route, into, point: at, local, symbol });
  return local;
}

/** `UsLamp` for a second `Lamp`, from `./us/lamp`, and `usLamps` for a second `lamps`. */
function namesAfterPlace(name: string, specifier: string): string[] {
  const word = upperFirst(name);
  const places = withoutExtension(specifier)
    .split("/")
    .reverse()
    .map((part) => pascalCase(part));
  const place = places.find(
    (other) =>
      /^\p{L}/u.test(other) &&
      !/^(Index|Src|Lib)$/.test(other) &&
      !other.includes(word) &&
      !word.includes(other),
  );
  return place ? [(word === name ? place : lowerFirst(place)) + word] : [];
}
