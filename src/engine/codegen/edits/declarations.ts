import { ts } from "ts-morph";
import { Refusal } from "../../errors";
import { hasFixedExports } from "../../project/file-rules";
import type { Project } from "../../project/project";
import { declaredName, isCommonJsExport, localSymbolAt, lookUp } from "../../semantics/symbols";
import { isInDocComment, isScopeLookup, occurrences } from "../../syntax/identifiers";
import { requireDeclarationName } from "../../syntax/names";
import {
  hasModifier,
  isAssignment,
  isInJavaScript,
  modifierOf,
  nameText,
  placeOf,
  statementOf,
} from "../../syntax/nodes";
import { editFragment } from "../templates/fragment";
import { type Declared, type Destination, type InsertionPoint, scopeAt } from "./destination";
import type { Draft } from "./draft";
import { addToList } from "./lists";
import { moduleSyntaxAt } from "./module-syntax";
import { withReleaseTags } from "./release-tags";
import { insertAfter, insertBefore, styled } from "./statements";

/** Whether a new declaration or import of that name would clash at the insertion point, or hide something that the file uses. */
export function isNameTaken(project: Project, name: string, at: InsertionPoint): boolean {
  const scope = scopeAt(at);
  if (!scope) return false;
  const file = scope.getSourceFile();
  const global = project.checker.resolveName(name, undefined, ts.SymbolFlags.All, false);
  const found = lookUp(project, name, scope);
  if (found && (found !== global || moduleSyntaxAt(project, at) === "script")) return true;
  return occurrences(file, name).some(
    (use) =>
      isScopeLookup(use) &&
      (isInJavaScript(use) || !isInDocComment(use)) &&
      [undefined, global].includes(localSymbolAt(project, use)),
  );
}

/** Reserves a name for a declaration that `addDeclarations` brings. Other code can `refer` to the result. */
export function declare(
  draft: Draft,
  destination: Destination,
  name: string,
  meaning: "value" | "type" = "value",
): Declared {
  requireDeclarationName(name);
  const isReserved =
    draft.declared.some((other) => other.name === name && other.destination.path === destination.path) ||
    draft.importRequests.some(({ local, into }) => local === name && into === destination.path);
  if (
    isReserved ||
    name === declaredName(destination.near) ||
    isNameTaken(draft.project, name, destination)
  ) {
    throw new Refusal(`The name \`${name}\` is already in use. Choose another.`, placeOf(destination.near));
  }
  const declared = { name, destination, isType: meaning === "type" };
  draft.declared.push(declared);
  return declared;
}

/** Adds code that exports in ES syntax. That is adapted to the destination: CommonJS, a script, or not exported at all. */
export function addDeclarations(
  draft: Draft,
  destination: Destination,
  code: string,
  side: "after" | "before" = "after",
): void {
  if (destination.isNew) {
    const added = { destination, code: withReleaseTags(code, destination) };
    draft.newCode.push(added);
    draft.highlights.push(added);
    return;
  }
  const file = destination.near.getSourceFile();
  const { rest, values } = withoutExports(code);
  const syntax = moduleSyntaxAt(draft.project, destination);
  const isInNamespace = ts.isModuleBlock(scopeAt(destination) ?? file);
  const text =
    destination.isExported && (isInNamespace || canExport(draft.project, file)) && syntax !== "commonjs"
      ? withReleaseTags(code, destination)
      : rest;
  const anchor = ts.isSourceFile(destination.near)
    ? file.statements.at(-1)
    : lastOfItsName(statementOf(destination.near), side);
  if (!anchor)
    draft.highlights.push(draft.splice(file, file.end, file.end, `${file.text.trim() ? "\n" : ""}${text}\n`));
  else
    draft.highlights.push(
      (side === "after" ? insertAfter : insertBefore)(draft, anchor, text, { blankLine: true }),
    );
  if (destination.isExported && syntax === "commonjs") addCommonJsExports(draft, file, values);
}

/** Whether one more name can be exported from the file. */
export function canExport(project: Project, file: ts.SourceFile): boolean {
  const hasWholeExport = file.statements.some(
    (statement) => ts.isExportAssignment(statement) && statement.isExportEquals,
  );
  return (
    !hasWholeExport &&
    !hasFixedExports(project.workspace, file) &&
    ["esm", "commonjs"].includes(moduleSyntaxAt(project, file))
  );
}

export function addCommonJsExports(draft: Draft, file: ts.SourceFile, names: readonly string[]): void {
  const assignments = file.statements
    .filter(ts.isExpressionStatement)
    .filter(({ expression }) => isAssignment(expression) && isCommonJsExport(expression.left));
  const last = assignments.at(-1)?.expression;
  if (
    last &&
    isAssignment(last) &&
    last.left.getText() === "module.exports" &&
    ts.isObjectLiteralExpression(last.right)
  ) {
    return addToList(draft, last.right, last.right.properties, names);
  }
  const holder = last?.getText().startsWith("exports") ? "exports" : "module.exports";
  const code = styled(draft, names.map((name) => `${holder}.${name} = ${name};`).join("\n"), file);
  const anchor = file.statements.at(-1);
  if (anchor) insertAfter(draft, anchor, code);
}

/** Code without its `export` keywords, and the names of the values that had one. */
export function withoutExports(code: string): { rest: string; values: string[] } {
  const values = new Set<string>();
  const rest = editFragment(code, (node, file) => {
    const keyword = node.parent === file ? modifierOf(node, ts.SyntaxKind.ExportKeyword) : undefined;
    if (!keyword) return [];
    const declarations = ts.isVariableStatement(node) ? node.declarationList.declarations : [node];
    if (!ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node)) {
      for (const declaration of declarations) values.add(nameText(declaration) ?? "");
    }
    return [{ start: keyword.getStart(), end: keyword.end + 1, text: "" }];
  });
  return { rest, values: [...values] };
}

/** Overloads, and a namespace merged with a class, must stay together. */
function lastOfItsName(statement: ts.Statement, side: "after" | "before"): ts.Statement {
  const { statements } = statement.parent as ts.Block;
  const name = nameText(statement);
  const next = statements[statements.indexOf(statement) + (side === "after" ? 1 : -1)];
  const belongs =
    next && name !== undefined && nameText(next) === name && !hasModifier(next, ts.SyntaxKind.DeclareKeyword);
  return belongs ? lastOfItsName(next, side) : statement;
}
