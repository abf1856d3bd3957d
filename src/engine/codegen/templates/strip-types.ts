import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { spanWithComments } from "../../syntax/comments";
import { hasModifier, isFunctionNode } from "../../syntax/nodes";
import { editFragment } from "./fragment";

const typeScriptModifiers = new Set([
  ts.SyntaxKind.PublicKeyword,
  ts.SyntaxKind.ProtectedKeyword,
  ts.SyntaxKind.PrivateKeyword,
  ts.SyntaxKind.ReadonlyKeyword,
  ts.SyntaxKind.OverrideKeyword,
  ts.SyntaxKind.AbstractKeyword,
]);

interface TypedParts {
  readonly type?: ts.TypeNode;
  readonly questionToken?: ts.Node;
  readonly typeParameters?: ts.NodeArray<ts.Node>;
  readonly typeArguments?: ts.NodeArray<ts.Node>;
}

/** Turns generated TypeScript into JavaScript, so that one template serves both. */
export function stripTypes(code: string): string {
  return editFragment(code, (node, { text }) => {
    const cut = (start: number, end: number): TextEdit => ({ start, end, text: "" });
    const spaceEnd = (from: number): number => from + (/^\s*/.exec(text.slice(from))?.[0].length ?? 0);
    if (isOnlyAType(node)) {
      const { start, end } = spanWithComments(node);
      return [cut(start, spaceEnd(end))];
    }
    if (typeScriptModifiers.has(node.kind)) return [cut(node.getStart(), spaceEnd(node.end))];
    if (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword)
      return [cut(node.pos, node.end)];
    if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node)) {
      return [cut(node.expression.end, node.end)];
    }
    const { type, questionToken, typeParameters, typeArguments }: TypedParts & ts.Node = node;
    const angled = typeParameters ?? typeArguments;
    return [
      ...(type ? [cut(type.pos - 1, type.end)] : []),
      ...(questionToken && !ts.isConditionalExpression(node)
        ? [cut(questionToken.pos, questionToken.end)]
        : []),
      ...(angled ? [cut(angled.pos - 1, text.indexOf(">", angled.end) + 1)] : []),
    ];
  }).trimEnd();
}

function isOnlyAType(node: ts.Node): boolean {
  const isOverload =
    (ts.isMethodDeclaration(node) || ts.isFunctionDeclaration(node)) && !isFunctionNode(node);
  const isAbstractMember = ts.isClassElement(node) && hasModifier(node, ts.SyntaxKind.AbstractKeyword);
  return isOverload || isAbstractMember || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}
