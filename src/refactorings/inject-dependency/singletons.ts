// Objects that a module holds for good, and that code reaches for by name.
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Project } from "../../engine/project/project";
import { callAt } from "../../engine/semantics/callees";
import { isLocalDeclaration } from "../../engine/semantics/captures";
import { assignmentsTo, isPrimitive } from "../../engine/semantics/constants";
import type { Cursor } from "../../engine/semantics/cursor";
import { runsAtLoadUpTo } from "../../engine/semantics/load-time";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declarationAt, isCommonJsExport, symbolAt } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { isErased, isScopeLookup } from "../../engine/syntax/identifiers";
import { type Binding, bindingsOf } from "../../engine/syntax/imports";
import { freeName, upperFirst } from "../../engine/syntax/names";
import { descendants, isStatic, isWritten, pathOf, refuse, statementOf } from "../../engine/syntax/nodes";

/** `auditLog`, `audit.log` or `Config.instance`. */
export type Singleton = ts.Identifier | ts.PropertyAccessExpression;

/** An object in a module-level variable, a default export or a static field. The platform's globals are not meant. */
export function isSharedObject(project: Project, node: ts.Node): node is Singleton {
  const declaration = declarationOf(project, node);
  if (!declaration) return false;
  const holder = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  const isHolder =
    ts.isVariableDeclaration(holder) ||
    ts.isExportAssignment(holder) ||
    isCommonJsExport(holder) ||
    (ts.isPropertyDeclaration(holder) && isStatic(holder));
  const type = project.checker.getTypeAtLocation(node);
  const isData = project.checker.isArrayLikeType(type) || type.symbol?.name === "RegExp";
  const isFunction = type.getCallSignatures().length > 0 && type.getProperties().length === 0;
  return (
    isHolder &&
    !isPrimitive(project, node) &&
    !isData &&
    !isFunction &&
    type.getConstructSignatures().length === 0
  );
}

/** An imported function that is called, or a module or class of which a function is. */
export function isSharedCode(project: Project, node: ts.Node): node is Singleton {
  if (!ts.isIdentifier(node) || !declarationOf(project, node)) return false;
  const isImported = bindingOf(node) !== undefined;
  const isGroup = isImported || ts.isClassLike(declarationAt(project, node) ?? node);
  return isReceiver(node) ? isGroup && !!callAt(node.parent) : isImported && !!callAt(node);
}

/** Whether the cursor is on an import whose method a function or class calls. Syntax only. */
export function isOnImportedObject({ node }: Cursor): boolean {
  return (
    ts.isIdentifier(node) &&
    /^\p{Ll}/u.test(node.text) &&
    isReceiver(node) &&
    !!callAt(node.parent) &&
    !!bindingOf(node)
  );
}

/** Where the owner's own code reads the same singleton. A class stays itself where it is constructed or tested for. */
export function usesIn(project: Project, owner: ts.Node, site: Singleton): Singleton[] {
  const symbol = symbolAt(project, site);
  const isGroup = !!symbol && (symbol.flags & ts.SymbolFlags.Class) !== 0;
  const isUse = (node: ts.Node): node is Singleton =>
    node.kind === site.kind && !!declarationOf(project, node) && symbolAt(project, node) === symbol;
  const code: readonly ts.Node[] = ts.isClassLike(owner)
    ? owner.members.filter((member) => !isStatic(member))
    : [owner];
  return code
    .flatMap((part) => descendants(part, isUse))
    .filter((use) => (!isGroup || isReceiver(use)) && !ts.findAncestor(use, ts.isDecorator));
}

/** A parameter takes the value that the singleton has at the call, so that has to be its only one. */
export function requireSettled(project: Project, site: Singleton, starts: readonly ts.Node[]): void {
  const name = `\`${site.getText()}\``;
  const declaration = declarationAt(project, site);
  if (!declaration) return;
  const isField = ts.isPropertyDeclaration(declaration);
  const [write] = isField
    ? referencesToMember(project, declaration).map(qualified).filter(isWritten)
    : ts.isVariableDeclaration(declaration)
      ? assignmentsTo(project, declaration)
      : [];
  if (write)
    refuse(site, `${name} is assigned to (${project.where(write)}), and a parameter would miss that.`);
  if (!ts.isVariableDeclaration(declaration) && !isField) return;
  const early = starts.find(
    (start) =>
      pathOf(start) === pathOf(declaration) && runsAtLoadUpTo(project, start, statementOf(declaration)),
  );
  if (early) refuse(early, `This runs before ${name} has its value, and would now need that at once.`);
}

/** The import through which a name arrives. */
export function bindingOf(site: ts.Expression): Binding | undefined {
  return ts.isIdentifier(site)
    ? bindingsOf(site.getSourceFile()).find(({ local }) => local.text === site.text)
    : undefined;
}

/** The singleton as the parameter list spells it. Where the parameter hides its name, it is imported under another. */
export function singletonCode(draft: Draft, site: Singleton, parameter: string): string {
  const binding = bindingOf(site);
  if (binding?.local.text !== parameter) return codeOf(site);
  const local = freeName(
    ["default", "real", "shared"].map((prefix) => prefix + upperFirst(parameter)),
    (name) => isNameTaken(draft.project, name, site),
  );
  if (!draft.importRequests.some((request) => request.local === local))
    draft.importRequests.push({
      specifier: binding.from.specifier.text,
      imported: binding.imported,
      after: binding.from.statement,
      exportsToAdd: [],
      into: pathOf(site),
      point: site,
      local,
      symbol: symbolAt(draft.project, site),
    });
  return local;
}

export function isReceiver(node: ts.Node): boolean {
  return (
    !ts.isSourceFile(node) && ts.isPropertyAccessExpression(node.parent) && node.parent.expression === node
  );
}

/** What a name means at run time, if a module or a class declares that. */
function declarationOf(project: Project, node: ts.Node): ts.Declaration | undefined {
  const isName = ts.isPropertyAccessExpression(node)
    ? /^[\w$.]+$/.test(node.getText()) && !/^(this|super)\b/.test(node.getText())
    : isScopeLookup(node);
  if (
    !isName ||
    isErased(node) ||
    ts.isJsxOpeningLikeElement(node.parent) ||
    ts.isJsxClosingElement(node.parent)
  )
    return undefined;
  const symbol = symbolAt(project, node);
  const declaration = symbol?.valueDeclaration;
  if (!declaration) return undefined;
  const isGlobal =
    project.isLibrary(declaration.getSourceFile()) &&
    project.checker.resolveName(symbol.name, undefined, ts.SymbolFlags.Value, false) === symbol;
  return isGlobal || isLocalDeclaration(declaration) ? undefined : declaration;
}
