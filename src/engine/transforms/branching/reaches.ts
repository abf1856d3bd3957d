import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { declarationAt, symbolAt } from "../../semantics/symbols";
import {
  contains,
  type FunctionNode,
  isInJavaScript,
  isWritten,
  refuse,
  thisOwnerOf,
} from "../../syntax/nodes";

/** A place where moved code reaches for something of the class that it leaves. */
export interface Reach {
  /** `this.total`, `super.close`, `Order.#count`, an element of `const { total } = this`, or a bare `this`. */
  readonly node: ts.Node;
  /** `this`, `super` or the class's name. */
  readonly receiver: ts.Node;
  /** Absent for a bare `this`. */
  readonly member?: { readonly name: string; readonly symbol?: ts.Symbol };
  readonly use: "read" | "write" | "call";
  /** Whether code outside the class could not write the same. */
  readonly isHidden: boolean;
}

/** `alive` is what moves of the function. Refuses what only code inside the class can do. */
export function reachesOf(project: Project, owner: FunctionNode, alive: Iterable<ts.Node>): Reach[] {
  const thisOwner = thisOwnerOf(owner.body ?? owner);
  const host = ts.findAncestor(owner, ts.isClassLike);
  const nodes = new Set(alive);
  return [...nodes].flatMap((node): Reach[] => {
    const isOwnThis = (keyword: ts.Node): boolean =>
      (keyword.kind === ts.SyntaxKind.ThisKeyword || keyword.kind === ts.SyntaxKind.SuperKeyword) &&
      thisOwnerOf(keyword) === thisOwner;
    if (isOwnThis(node)) return reachesThrough(project, node, nodes);
    if (!host) return [];
    if (ts.isNewExpression(node)) {
      const constructor = project.checker.getResolvedSignature(node)?.declaration;
      if (constructor && isHiddenMember(constructor) && !contains(owner, constructor))
        refuse(node, "It calls a constructor that is not public.");
    }
    if (!ts.isPropertyAccessExpression(node) || isOwnThis(node.expression)) return [];
    const symbol = symbolAt(project, node);
    if (!isHidden(symbol) || symbol?.declarations?.some((declaration) => contains(owner, declaration)))
      return [];
    const receiver = declarationAt(project, node.expression);
    if (!receiver || !ts.isClassLike(receiver) || thisOwner?.parent !== host)
      refuse(node, `It reaches \`${node.name.text}\` of another instance, which only the class itself can.`);
    return [
      {
        node,
        receiver: node.expression,
        member: { name: node.name.text, symbol },
        use: useOf(node),
        isHidden: true,
      },
    ];
  });
}

function reachesThrough(project: Project, receiver: ts.Node, alive: ReadonlySet<ts.Node>): Reach[] {
  const { parent } = receiver;
  const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
  if (ts.isPropertyAccessExpression(parent) && parent.name.text !== "constructor") {
    const symbol = symbolAt(project, parent);
    const member = { name: parent.name.text, symbol };
    const isPrivate = isSuper || ts.isPrivateIdentifier(parent.name) || isHidden(symbol);
    if (ts.isDeleteExpression(parent.parent)) {
      if (isPrivate) refuse(parent, `It deletes \`${member.name}\`, which only the class itself can.`);
      // Deleting from a view would leave the object as it is.
      return [{ node: receiver, receiver, use: "read", isHidden: false }];
    }
    return [{ node: parent, receiver, member, use: useOf(parent), isHidden: isPrivate }];
  }
  if (isSuper) refuse(receiver, "It reaches a computed member of `super`.");
  const pattern =
    ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
  if (!pattern || pattern.elements.some(({ dotDotDotToken }) => dotDotDotToken))
    return [{ node: receiver, receiver, use: "read", isHidden: false }];
  return pattern.elements
    .filter((element) => alive.has(element))
    .map((element) => {
      const name = (element.propertyName ?? element.name).getText();
      const symbol = project.checker
        .getApparentType(project.checker.getTypeAtLocation(receiver))
        .getProperty(name);
      return { node: element, receiver, member: { name, symbol }, use: "read", isHidden: isHidden(symbol) };
    });
}

function useOf(access: ts.Node): Reach["use"] {
  const node = ts.isNonNullExpression(access.parent) ? access.parent : access;
  if (isWritten(node)) return "write";
  return ts.isCallExpression(node.parent) && node.parent.expression === node ? "call" : "read";
}

function isHidden(symbol: ts.Symbol | undefined): boolean {
  return symbol?.declarations?.some(isHiddenMember) ?? false;
}

function isHiddenMember(member: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(member);
  return isInJavaScript(member)
    ? !!name && ts.isPrivateIdentifier(name)
    : accessibilityOf(member) !== "public";
}
