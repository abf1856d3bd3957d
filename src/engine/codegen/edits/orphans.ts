import { ts } from "ts-morph";
import { effectsOf, isDroppable } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { localSymbolAt } from "../../semantics/symbols";
import { walkSpan } from "../../syntax/code";
import { isInDocComment, isScopeLookup } from "../../syntax/identifiers";
import { importsOf } from "../../syntax/imports";
import { contains, hasModifier, isStatic, nameText } from "../../syntax/nodes";
import type { Draft } from "./draft";
import { remove } from "./statements";

/** Removes the unexported types, constants and functions whose last uses the edits so far have taken away. */
export function removeOrphans(draft: Draft): void {
  const { project } = draft;
  // A removal is an edit too, and may orphan more.
  for (const { file, start, end } of draft.edits) {
    walkSpan({ file, start, end }, (name) => {
      const declarations = isScopeLookup(name) ? (localSymbolAt(project, name)?.declarations ?? []) : [];
      const [declaration, merged] = declarations;
      if (!declaration || merged || declaration.getSourceFile() !== file) return;
      const statement = removableStatementOf(draft, declaration);
      if (statement && isOrphaned(draft, declaration, statement)) remove(draft, statement);
    });
  }
}

/** Whether an edit replaces the whole node. */
export function isEditedAway(draft: Draft, node: ts.Node): boolean {
  const file = node.getSourceFile();
  return draft.edits.some(
    (edit) => edit.file === file && edit.start <= node.getStart() && node.end <= edit.end,
  );
}

function isOrphaned(draft: Draft, declaration: ts.Node, statement: ts.Statement): boolean {
  const file = statement.getSourceFile();
  const edits = draft.edits.filter((edit) => edit.file === file);
  const name = nameText(declaration) ?? "";
  const isTouched = edits.some(({ start, end }) => start < statement.end && end > statement.getStart());
  const isWrittenAgain =
    edits.some(({ text }) => scopeNamesIn(text).includes(name)) ||
    draft.importRequests.some(({ symbol }) => symbol?.declarations?.some((other) => other === declaration));
  return (
    !isTouched &&
    !isWrittenAgain &&
    referencesTo(draft.project, declaration).every(
      (use) => isInDocComment(use) || contains(statement, use) || isEditedAway(draft, use),
    )
  );
}

function removableStatementOf({ project }: Draft, declaration: ts.Node): ts.Statement | undefined {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (!ts.isStatement(statement) || hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return undefined;
  if (!("statements" in statement.parent)) return undefined;
  if (ts.isVariableStatement(statement)) {
    const { declarations, flags } = statement.declarationList;
    const isImport = importsOf(statement.getSourceFile()).some((other) => other.statement === statement);
    const isPlain = declarations.length === 1 && !(flags & ts.NodeFlags.Using) && !isImport;
    return isPlain && isDroppable(effectsOf(project, [statement])) ? statement : undefined;
  }
  const isOnlyDeclared =
    ts.isTypeAliasDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isFunctionDeclaration(statement) ||
    (ts.isClassDeclaration(statement) && !statement.modifiers && !statement.members.some(isStatic));
  return isOnlyDeclared ? statement : undefined;
}

/** The words of some code that are not plainly a member's name or a string. */
function scopeNamesIn(code: string): string[] {
  const plain = code.replace(
    /(?<!\.)\.[\p{ID_Continue}$]+|\bstatic [\p{ID_Continue}$]+(?=[(<])|(["'])[\w-]*\1/gu,
    " ",
  );
  return plain.split(/[^\p{ID_Continue}$]+/u);
}
