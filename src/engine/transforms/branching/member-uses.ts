import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { hiddenMemberUses } from "../../semantics/access";
import { callAt } from "../../semantics/callees";
import { declarationAt, symbolAt } from "../../semantics/symbols";
import { type FunctionNode, isThis, isWritten, refuse, thisOwnerOf } from "../../syntax/nodes";

/** A place where moved code reaches for something of the class that it leaves. */
export interface MemberUse {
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

/** Whether it goes through `this` or `super`, and so needs the object. */
export function isOfObject({ receiver }: MemberUse): boolean {
  return !ts.isIdentifier(receiver) && !ts.isPropertyAccessExpression(receiver);
}

/** `alive` is what moves of the function. Refuses what only code inside the class can do. */
export function memberUsesOf(project: Project, owner: FunctionNode, alive: Iterable<ts.Node>): MemberUse[] {
  const thisOwner = thisOwnerOf(owner.body ?? owner);
  const host = ts.findAncestor(owner, ts.isClassLike);
  const nodes = new Set(alive);
  const hidden = new Set(
    hiddenMemberUses(project, [...owner.parameters, owner.body ?? owner]).map(({ use }) => use),
  );
  const isOwnThis = (keyword: ts.Node): boolean =>
    (isThis(keyword) || keyword.kind === ts.SyntaxKind.SuperKeyword) && thisOwnerOf(keyword) === thisOwner;
  return [...nodes].flatMap((node): MemberUse[] => {
    if (isOwnThis(node)) return usesThrough(project, node, nodes, hidden);
    if (!hidden.has(node)) return [];
    if (ts.isNewExpression(node)) refuse(node, "It calls a constructor that is not public.");
    const { parent } = node;
    const name = node.getText();
    const access = ts.isPropertyAccessExpression(parent) ? parent : undefined;
    const receiver =
      access?.expression ?? (ts.isBindingElement(parent) ? parent.parent.parent.initializer : undefined);
    if (receiver && isOwnThis(receiver)) return [];
    const declaration = access && declarationAt(project, access.expression);
    if (!declaration || !ts.isClassLike(declaration) || thisOwner?.parent !== host)
      refuse(node, `It reaches \`${name}\` of another instance, which only the class itself can.`);
    const member = { name, symbol: symbolAt(project, access) };
    return [{ node: access, receiver: access.expression, member, use: useOf(access), isHidden: true }];
  });
}

function usesThrough(
  project: Project,
  receiver: ts.Node,
  alive: ReadonlySet<ts.Node>,
  hidden: ReadonlySet<ts.Node>,
): MemberUse[] {
  const { parent } = receiver;
  const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
  if (ts.isPropertyAccessExpression(parent) && parent.name.text !== "constructor") {
    const symbol = symbolAt(project, parent);
    const member = { name: parent.name.text, symbol };
    const isPrivate = isSuper || ts.isPrivateIdentifier(parent.name) || hidden.has(parent.name);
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
      return {
        node: element,
        receiver,
        member: { name, symbol },
        use: "read",
        isHidden: hidden.has(element.propertyName ?? element.name),
      };
    });
}

function useOf(access: ts.Expression): MemberUse["use"] {
  const isTag = ts.isTaggedTemplateExpression(access.parent) && access.parent.tag === access;
  return isWritten(access) ? "write" : isTag || callAt(access) ? "call" : "read";
}
