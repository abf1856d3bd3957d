import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { type Cursor, headAtCursor, isOnHead, nodeAtCursor } from "../../engine/semantics/cursor";
import { lineageOf } from "../../engine/semantics/hierarchy";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { refuseAt } from "../../engine/semantics/targets";
import { isAmbient, refuse, unwrap, wrapped } from "../../engine/syntax/nodes";

const fewestOffered = 3;

/** The declaration that gives a function its name: itself, or the variable or property that holds it. */
export function holderOf(signature: ts.SignatureDeclaration): ts.Node {
  return ts.isExpression(signature) || ts.isTypeNode(signature) ? wrapped(signature).parent : signature;
}

/** The parameter list that a declaration has or holds. */
export function signatureIn(node: ts.Node): ts.SignatureDeclaration | undefined {
  if (ts.isClassLike(node)) return ownConstructorsOf(node).at(-1);
  const isNamed =
    ts.isFunctionDeclaration(node) ||
    ts.isConstructorDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isMethodSignature(node);
  if (isNamed) return node;
  if (ts.isPropertySignature(node))
    return node.type && ts.isFunctionTypeNode(node.type) ? node.type : undefined;
  const holds =
    ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node);
  const value = holds && node.initializer && unwrap(node.initializer);
  return value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? value : undefined;
}

export function nameOf(signature: ts.SignatureDeclaration): string {
  return subjectName(ts.isConstructorDeclaration(signature) ? signature.parent : holderOf(signature));
}

/** Without `this`. */
export function parametersOf({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => name.getText() !== "this");
}

export function isOnLongList(cursor: Cursor): boolean {
  const head = headAtCursor(cursor, (node): node is ts.Node => !!signatureIn(node));
  const signature = head && !isAmbient(head) && signatureIn(head);
  return !!signature && parametersOf(signature).length >= fewestOffered;
}

/** The function, method or constructor that the cursor is in, or that the call at the cursor goes to. */
export function signatureAtCursor(cursor: Cursor, project: Project): ts.SignatureDeclaration {
  const calledBy = (node: ts.Node): ts.SignatureDeclaration | undefined => {
    if (!ts.isCallOrNewExpression(node) || !(cursor.line ?? isOnHead(cursor, node))) return undefined;
    const called = project.checker.getResolvedSignature(node)?.declaration;
    return called && !ts.isJSDocSignature(called) && project.isEditable(called)
      ? signatureIn(holderOf(called))
      : undefined;
  };
  const node =
    nodeAtCursor(
      cursor,
      (near): near is ts.Node => ts.isClassLike(near) || !!(signatureIn(near) ?? calledBy(near)),
    ) ?? refuseAt(cursor, "There is no class, function or method here.");
  const signature = signatureIn(node) ?? calledBy(node);
  if (!signature) {
    const base = ts.isClassLike(node) && lineageOf(project, node).find(signatureIn);
    const advice = base ? ` It has that of \`${declaredName(base)}\` (${project.where(base)}).` : "";
    refuse(node, `\`${declaredName(node)}\` has no constructor of its own.${advice}`);
  }
  if (isAmbient(signature))
    refuse(node, `\`${nameOf(signature)}\` is only declared here; its code is elsewhere.`);
  return signature;
}
