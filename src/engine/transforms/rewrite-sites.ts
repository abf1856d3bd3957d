import { ts } from "ts-morph";
import type { TextEdit } from "../api";
import type { Draft } from "../codegen/edits/draft";
import { listAdditions } from "../codegen/edits/lists";
import { remove } from "../codegen/edits/statements";
import { usesOf } from "../semantics/class-uses";
import type { ClassNode } from "../semantics/hierarchy";
import { isImportOrAlias, referencesTo } from "../semantics/references";
import { declarationAt } from "../semantics/symbols";
import { describeUnseenUse, unseenUsesOf } from "../semantics/unseen-uses";
import { indentAt, indentOf, startsLine } from "../syntax/code";
import { contains, hasModifier, refuse, unwrap } from "../syntax/nodes";

/** Turns `new A<T>(x)` into `callee<T>(leading, x)`. The arguments and all comments stay untouched. */
export function callInPlaceOf(
  site: ts.NewExpression,
  callee: string,
  leading: readonly string[] = [],
): TextEdit[] {
  const file = site.getSourceFile();
  const start = site.getStart();
  const comments = file.text.slice(start + "new".length, site.expression.getStart()).trim();
  if (comments.includes("//") || comments.includes("\n"))
    refuse(site, "A comment between `new` and the class spans a line break.");
  // A call cannot be what an outer `new` constructs without parentheses.
  const needsParentheses = isConstructedBy(site);
  const head = `${needsParentheses ? "(" : ""}${comments ? `${comments} ` : ""}${callee}`;
  if (head.startsWith("(") && ts.findAncestor(site, ts.isExpressionStatement)?.getStart() === start) {
    refuse(site, "As a call it would start its line with a parenthesis, and could join the line before.");
  }
  const atEnd = (text: string): TextEdit[] => (text ? [{ start: site.end, end: site.end, text }] : []);
  return [
    { start, end: site.expression.end, text: head },
    ...(site.arguments ? leadingArguments(file, site.arguments, leading) : atEnd(`(${leading.join(", ")})`)),
    ...atEnd(needsParentheses ? ")" : ""),
  ];
}

/** As code, which gets the indentation of the line that it is added to. */
function leadingArguments(
  file: ts.SourceFile,
  list: ts.NodeArray<ts.Node>,
  leading: readonly string[],
): TextEdit[] {
  const [first] = list;
  if (!first || !startsLine(file, first.getStart())) return listAdditions(file, list, leading, 0);
  const step = indentOf(first).slice(indentAt(file, list.pos).length);
  return leading.map((code) => ({ start: list.pos, end: list.pos, text: `\n${step}${code},` }));
}

/** The class as the site names it, fit to stand before a dot. */
export function calleeOf({ expression }: ts.NewExpression): string {
  const inner = unwrap(expression);
  return (ts.isIdentifier(inner) || ts.isPropertyAccessExpression(inner) ? inner : expression).getText();
}

/** Refuses a site that reaches its class by `await import()` or a `require` in a function: an import would load it early. */
export function requireEagerImport(draft: Draft, site: ts.NewExpression): void {
  let root = unwrap(site.expression);
  while (ts.isPropertyAccessExpression(root) || ts.isElementAccessExpression(root))
    root = unwrap(root.expression);
  const local = ts.isIdentifier(root)
    ? draft.project.checker.getSymbolAtLocation(root)?.declarations?.[0]
    : root;
  const source =
    local &&
    (ts.findAncestor(
      local,
      (above) => ts.isVariableDeclaration(above) || ts.isParameter(above) || ts.isStatement(above),
    ) ??
      local);
  const isElsewhere = declarationAt(draft.project, site.expression)?.getSourceFile() !== site.getSourceFile();
  if (!source || !isElsewhere) return;
  const text = ts.isIdentifier(root) ? source.getText() : root.getText();
  const isNested = ts.findAncestor(source, ts.isFunctionLike) !== undefined;
  if (ts.isParameter(source) || /\bimport\s*\(/.test(text) || (isNested && /\brequire\s*\(/.test(text))) {
    refuse(site, "It loads the class on demand, and an import of the factory would load it at once.");
  }
}

/** Lists the sites of a class that no factory can take over. */
export function listOddSites(draft: Draft, node: ClassNode, handled: readonly ts.Node[] = []): void {
  for (const { site, reason } of usesOf(draft.project, node).oddSites) {
    if (!handled.some((code) => contains(code, site))) draft.skip(site, reason);
  }
  for (const use of unseenUsesOf(draft.project, node))
    draft.skipped.push({ path: use.path, line: use.line, column: 1, reason: describeUnseenUse(use) });
}

/** Removes each `const K = A` that only the rewritten sites used. */
export function removeUnusedAliases(draft: Draft, node: ClassNode): void {
  const { project } = draft;
  const mentions = referencesTo(project, node);
  const rewritten = draft.rewrittenSites.filter(ts.isNewExpression).map(({ expression }) => expression);
  const gone: ts.Node[] = [...rewritten];
  for (const name of mentions.toReversed().filter((mention) => isImportOrAlias(project, mention))) {
    const statement = aliasStatementOf(name);
    if (!statement || hasModifier(statement, ts.SyntaxKind.ExportKeyword)) continue;
    const alias = project.checker.getSymbolAtLocation(name);
    const uses = mentions.filter(
      (use) => use !== name && use.text === name.text && usesSymbol(draft, use, alias),
    );
    if (uses.length === 0 || !uses.every((use) => gone.some((part) => contains(part, use)))) continue;
    remove(draft, statement);
    gone.push(statement);
  }
}

function usesSymbol({ project }: Draft, use: ts.Node, symbol: ts.Symbol | undefined): boolean {
  const found = project.checker.resolveName(
    use.getText(),
    use,
    ts.SymbolFlags.Value | ts.SymbolFlags.Alias,
    false,
  );
  return found !== undefined && found.declarations?.[0] === symbol?.declarations?.[0];
}

function aliasStatementOf(name: ts.Node): ts.Statement | undefined {
  const { parent } = name;
  if ((parent as ts.NamedDeclaration).name !== name) return undefined;
  if (ts.isImportEqualsDeclaration(parent))
    return ts.isExternalModuleReference(parent.moduleReference) ? undefined : parent;
  const isOnlyElement = ts.isBindingElement(parent) && parent.parent.elements.length === 1;
  const variable = isOnlyElement ? parent.parent.parent : parent;
  if (
    !ts.isVariableDeclaration(variable) ||
    !variable.initializer ||
    /[()]/.test(variable.initializer.getText())
  )
    return undefined;
  const statement = variable.parent.parent;
  return ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1
    ? statement
    : undefined;
}

function isConstructedBy(site: ts.Node): boolean {
  const { parent } = site;
  if (ts.isNewExpression(parent)) return parent.expression === site;
  const isChain =
    ts.isPropertyAccessExpression(parent) ||
    ts.isElementAccessExpression(parent) ||
    ts.isNonNullExpression(parent);
  return isChain && parent.expression === site && isConstructedBy(parent);
}
