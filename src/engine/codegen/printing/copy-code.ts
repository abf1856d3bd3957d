import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { isRune, isSveltePath } from "../../project/file-rules";
import { dirname } from "../../project/paths";
import { isLocalDeclaration } from "../../semantics/captures";
import { jsxFactoryOf } from "../../semantics/import-usage";
import { localSymbolAt, resolveAlias } from "../../semantics/symbols";
import { asSpan, codeOf, type Span, walkSpan } from "../../syntax/code";
import { docNodesOf } from "../../syntax/compiler-internals";
import { isErased, isInDocComment, isScopeLookup } from "../../syntax/identifiers";
import { bindingsOf, isSpecifier } from "../../syntax/imports";
import { isInJavaScript, isWritten, pathOf, refuse, walk } from "../../syntax/nodes";
import { type InsertionPoint, pathAt } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { refer } from "../imports/refer";
import { respelled } from "../imports/routes";

/**
 * Existing code as it must read at another insertion point, where what it names is imported (and exported) as needed.
 * `edits` are applied on the way. Locals, `this` and jumps are the caller's concern: see `capturesOf`.
 * `movingAlong` are declarations that end up at the same insertion point.
 */
export function copyCode(
  draft: Draft,
  source: ts.Node | Span,
  to: InsertionPoint,
  edits: readonly TextEdit[] = [],
  movingAlong: readonly ts.Node[] = [],
): string {
  const span = asSpan(source);
  const moved = [span, ...movingAlong.map(asSpan)];
  const isWithin = (node: ts.Node, { start, end }: TextEdit | Span): boolean =>
    start <= node.getStart() && node.end <= end;
  const isMoved = (node: ts.Node): boolean =>
    moved.some((part) => node.getSourceFile() === part.file && isWithin(node, part));
  const renames: TextEdit[] = [];
  const visit = (node: ts.Node): void => {
    if (isInJavaScript(node)) {
      for (const doc of docNodesOf(node)) walk(doc, visit);
    }
    if (!isWithin(node, span) || edits.some((edit) => isWithin(node, edit))) return;
    const text = textAt(draft, node, to, isMoved);
    if (text !== undefined && text !== node.getText())
      renames.push({ start: node.getStart(), end: node.end, text });
  };
  walkSpan(span, visit);
  return codeOf(span, [...edits, ...renames]);
}

function textAt(
  draft: Draft,
  node: ts.Node,
  to: InsertionPoint,
  isMoved: (node: ts.Node) => boolean,
): string | undefined {
  const { project } = draft;
  const file = node.getSourceFile();
  const leavesFile = pathAt(to) !== file.fileName;
  if (leavesFile && isSpecifier(node) && node.text.startsWith(".")) {
    return node.getText().replace(node.text, () => respelled(project, node, to));
  }
  if (leavesFile && dependsOnItsFile(node, pathAt(to))) {
    refuse(
      node,
      `\`${(ts.isMetaProperty(node) ? node.parent : node).getText()}\` would mean something else in another file.`,
    );
  }
  if (ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node)) {
    const factory = bindingsOf(file).find(
      ({ local }) => local.text === jsxFactoryOf(file, project.optionsOf(file.fileName)),
    );
    if (factory) referLike(draft, factory.local, to, isMoved);
  }
  if (!isScopeLookup(node) || (isInDocComment(node) && !ts.isTypeNode(node.parent))) return undefined;
  const name = referLike(draft, node, to, isMoved);
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
  return name && isShorthand && name !== node.getText() ? `${node.getText()}: ${name}` : name;
}

function referLike(
  draft: Draft,
  name: ts.Node,
  to: InsertionPoint,
  isMoved: (node: ts.Node) => boolean,
): string | undefined {
  const { project } = draft;
  // In `typeof this.a`, the compiler takes `this` for a name of the class.
  const local = name.getText() === "this" ? undefined : localSymbolAt(project, name);
  const declaration = local?.declarations?.[0];
  if (!local || !declaration || isMoved(declaration) || isLocalDeclaration(declaration)) return undefined;
  if (ts.isSourceFile(declaration) || ["module", "exports"].includes(local.name)) return undefined;
  const file = name.getSourceFile();
  if (isWritten(name) && pathAt(to) !== file.fileName && ts.isExternalModule(declaration.getSourceFile())) {
    refuse(name, `It assigns to \`${name.getText()}\`, which only its own file can do.`);
  }
  const via = bindingsOf(file).find((binding) => binding.local.parent === declaration);
  return refer(draft, resolveAlias(project, local), to, isErased(name) ? "type" : "value", via);
}

function dependsOnItsFile(node: ts.Node, to: string): boolean {
  const leavesFolder = dirname(to) !== dirname(pathOf(node));
  if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
    const member = ts.isPropertyAccessExpression(node.parent) ? node.parent.name.text : "";
    return /^(dir|dirname|resolve|glob)$/.test(member)
      ? leavesFolder
      : !/^(env|dev|client|server|browser)$/.test(member);
  }
  if (!ts.isIdentifier(node) || !isScopeLookup(node)) return false;
  return (
    (isRune(node) && !isSveltePath(to)) ||
    node.text === "__filename" ||
    (node.text === "__dirname" && leavesFolder)
  );
}
