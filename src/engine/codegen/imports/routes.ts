import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { basename, dirname, isInside, join, relative, withoutExtension } from "../../project/paths";
import type { Project } from "../../project/project";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import {
  exportNameOf,
  isTypeOnlyAlias,
  mayExport,
  moduleSymbolOf,
  resolveAlias,
} from "../../semantics/symbols";
import { type Binding, type Import, importsOf } from "../../syntax/imports";
import { type InsertionPoint, isDestination, modelFileOf, pathAt } from "../edits/destination";
import type { ExportToAdd, Route } from "../edits/import-requests";
import { nearestPaths } from "../templates/style";
import { libraryAliasFor, modeAt, specifierFor } from "./specifiers";

/** An export of one of the project's files, existing or about to. */
export interface Export {
  readonly path: string;
  readonly name: string;
  readonly isType: boolean;
  /** The export itself, or else what it was generated for: it is imported the way that is. */
  readonly like?: ts.Symbol;
  readonly exists: boolean;
}

/** Direct within a package; through the entry point from outside it. */
export function routeTo(project: Project, wanted: Export, at: InsertionPoint): Route {
  const { like, path } = wanted;
  const offering = importsOf(modelFileOf(at)).filter(
    (other) => like && nameOffered(project, other.specifier, like, wanted.isType),
  );
  const model =
    offering.find(({ bindings }) => bindings.some(({ local }) => symbolOfImport(project, local) === like)) ??
    offering[0];
  const after = isDestination(at) && at.isNew ? undefined : model?.statement;
  if (wanted.exists && like && model && !isOwnBarrel(project, model.specifier, at)) {
    const imported = nameOffered(project, model.specifier, like, wanted.isType) ?? wanted.name;
    return { specifier: respelled(project, model.specifier, at), imported, after, exportsToAdd: [] };
  }
  const direct = specifierFor(project, at, path);
  const isByName =
    model && !model.specifier.text.startsWith(".") && !isOwnBarrel(project, model.specifier, at);
  const gateway = libraryAliasFor(project, at, path) ?? (isByName ? model.specifier.text : undefined);
  if (direct && !(gateway && direct.startsWith(".")))
    return { specifier: direct, imported: wanted.name, after, exportsToAdd: [] };

  const specifier = gateway ?? project.workspace.packageOf(path)?.manifest.name ?? "";
  const entry = project.fileAt(
    project.resolver.resolve(specifier, pathAt(at), modeAt(project, at))?.resolvedFileName ?? "",
  );
  const module = entry && moduleSymbolOf(project, entry);
  const offered = wanted.exists && like && module ? exportNameOf(project, module, like) : undefined;
  if (offered) return { specifier, imported: offered, after, exportsToAdd: [] };
  if (
    !entry ||
    !project.isEditable(entry) ||
    moduleSyntaxOf(project, entry) !== "esm" ||
    wanted.name === "default"
  ) {
    throw new Refusal(`${project.shown(pathAt(at))} has no way to import from ${project.shown(path)}.`);
  }
  const exportToAdd: ExportToAdd = {
    kind: "re-export",
    gateway: entry,
    from: path,
    name: wanted.name,
    isType: wanted.isType,
  };
  return {
    specifier,
    imported: wanted.name,
    after,
    exportsToAdd: exportsAllOf(project, entry, path) ? [] : [exportToAdd],
  };
}

/** The same import as another file has. */
export function routeLike(
  project: Project,
  { imported, from }: Binding,
  at: InsertionPoint,
): Route | undefined {
  const isWhole = imported === "*" || imported === "=";
  const module = project.moduleOf(from.specifier);
  if (module === pathAt(at) || (!isWhole && isOwnBarrel(project, from.specifier, at))) return undefined;
  return { specifier: respelled(project, from.specifier, at), imported, exportsToAdd: [] };
}

/** A library's export, from a module that the project imports somewhere. */
export function routeToLibrary(project: Project, symbol: ts.Symbol, at: InsertionPoint): Route | undefined {
  for (const path of [modelFileOf(at).fileName, ...nearestPaths(project, pathAt(at))]) {
    for (const { specifier } of project
      .filesAt([path])
      .flatMap(importsOf)
      .filter((other) => !isInternal(project, other))) {
      const imported = nameOffered(project, specifier, symbol, true);
      if (imported) return { specifier: respelled(project, specifier, at), imported, exportsToAdd: [] };
    }
  }
  return undefined;
}

/** A specifier as it must read in another file. */
export function respelled(project: Project, specifier: ts.StringLiteralLike, at: InsertionPoint): string {
  const [from, to] = [dirname(specifier.getSourceFile().fileName), dirname(pathAt(at))];
  const module = project.moduleOf(specifier);
  const isSamePackage = project.workspace.packageOf(`${from}/`) === project.workspace.packageOf(`${to}/`);
  if (from === to || (!specifier.text.startsWith(".") && isSamePackage)) return specifier.text;
  const spelled =
    module && project.workspace.sources.has(module) ? specifierFor(project, at, module) : undefined;
  if (spelled ?? !specifier.text.startsWith(".")) return spelled ?? specifier.text;
  const moved = relative(to, join(from, specifier.text));
  return moved.startsWith("..") ? moved : `./${moved}`;
}

export function symbolOfImport(project: Project, local: ts.Identifier): ts.Symbol | undefined {
  const symbol = project.checker.getSymbolAtLocation(local);
  return symbol && resolveAlias(project, symbol);
}

function nameOffered(
  project: Project,
  specifier: ts.StringLiteralLike,
  symbol: ts.Symbol,
  isType: boolean,
): string | undefined {
  const path = project.moduleOf(specifier) ?? "";
  if (!mayExport(project, path, symbol)) return undefined;
  const file = project.fileAt(path);
  const module = (file && moduleSymbolOf(project, file)) ?? project.checker.getSymbolAtLocation(specifier);
  const name = module && exportNameOf(project, module, symbol);
  return name &&
    (isType || !isTypeOnlyAlias(project, project.checker.tryGetMemberInModuleExports(name, module)))
    ? name
    : undefined;
}

function isInternal(project: Project, { specifier }: Import): boolean {
  return project.workspace.sources.has(project.moduleOf(specifier) ?? "");
}

/** Importing through an index above oneself is the usual way into a cycle. A file that does so already may go on. */
function isOwnBarrel(project: Project, specifier: ts.StringLiteralLike, at: InsertionPoint): boolean {
  const module = project.moduleOf(specifier) ?? "";
  const isIndex = withoutExtension(basename(module)) === "index" && project.workspace.sources.has(module);
  return (
    specifier.getSourceFile().fileName !== pathAt(at) && isIndex && isInside(pathAt(at), dirname(module))
  );
}

/** Whether `export *` leads from one file to the other. */
function exportsAllOf(project: Project, barrel: ts.SourceFile, path: string): boolean {
  const reached = new Set([barrel.fileName]);
  for (const file of reached) {
    for (const { exportClause, moduleSpecifier, isTypeOnly } of project
      .fileAt(file)
      ?.statements.filter(ts.isExportDeclaration) ?? []) {
      if (!exportClause && !isTypeOnly && moduleSpecifier && ts.isStringLiteral(moduleSpecifier))
        reached.add(project.moduleOf(moduleSpecifier) ?? "");
    }
  }
  return reached.has(path);
}
