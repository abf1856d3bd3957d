// Which of a constructor's code can run before there is an instance.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { isKnownBuiltIn } from "../../semantics/built-ins";
import { runsAtOnce } from "../../semantics/callees";
import { capturesOf } from "../../semantics/captures";
import { effectsOf, isMovableInTime } from "../../semantics/effects";
import { extendsOf, instanceTypeOf, lineageOf, supertypesOf } from "../../semantics/hierarchy";
import { memberClash } from "../../semantics/member-names";
import { referencesToMember } from "../../semantics/references";
import { symbolAt } from "../../semantics/symbols";
import {
  contains,
  hasDecorators,
  hasModifier,
  isAmbient,
  isStatic,
  nameText,
  thisOwnerOf,
} from "../../syntax/nodes";
import { type Constructor, fieldNamed, isDataAccess, isOwnAccess } from "./fields";
import type { SpecialisedBody } from "./specialised-body";

const listenerMethods = /^(on|once|addListener|setMaxListeners)$/;

/** Among the nodes, `this`, `super` and `new.target` where they belong to the object under construction. */
export function instanceUses(nodes: readonly ts.Node[], { parent }: Constructor): ts.Node[] {
  const { ThisKeyword, ThisType, SuperKeyword, NewKeyword } = ts.SyntaxKind;
  return nodes.filter((node) => {
    const isUse =
      [ThisKeyword, ThisType, SuperKeyword].includes(node.kind) ||
      (ts.isMetaProperty(node) && node.keywordToken === NewKeyword);
    const owner = isUse ? thisOwnerOf(node) : undefined;
    return (
      owner?.parent === parent && (ts.isConstructorDeclaration(owner) || ts.isPropertyDeclaration(owner))
    );
  });
}

/** The accesses to the instance's fields in some of a specialised body's code. */
export function accessesIn(
  specialised: SpecialisedBody,
  code: readonly ts.Node[],
): ts.PropertyAccessExpression[] {
  return instanceUses(specialised.nodesIn(code), specialised.owner)
    .map(({ parent }) => parent)
    .filter(isOwnAccess);
}

/** The access to a field that a use of `this` is part of, if a local variable could stand in for that field. */
export function plainAccessAt(
  project: Project,
  use: ts.Node,
  step: ts.Node,
  owner: Constructor,
): ts.PropertyAccessExpression | undefined {
  const access = use.parent;
  if (!isOwnAccess(access) || !runsAtOnce(access, step) || !isDataAccess(project, access)) return undefined;
  const { parent } = access;
  if (ts.isDeleteExpression(parent) || (ts.isCallExpression(parent) && parent.expression === access))
    return undefined;
  const field = fieldNamed(owner.parent, access.name.text);
  const holdsInstance =
    field?.initializer &&
    capturesOf(project, [field.initializer]).thisUses.some((thisUse) => !runsAtOnce(thisUse, field));
  return holdsInstance ? undefined : access;
}

/** The method that a use of `this` calls, if it is the constructor's helper and can become static. */
export function helperCalledAt(
  project: Project,
  use: ts.Node,
  owner: Constructor,
): ts.MethodDeclaration | undefined {
  const [method, overload] = isOwnAccess(use.parent)
    ? (symbolAt(project, use.parent)?.declarations ?? [])
    : [];
  if (!method || overload || !ts.isMethodDeclaration(method) || method.parent !== owner.parent)
    return undefined;
  if (
    !method.body ||
    isStatic(method) ||
    hasDecorators(method) ||
    hasModifier(method, ts.SyntaxKind.OverrideKeyword)
  )
    return undefined;
  const name = nameText(method) ?? "";
  const { thisUses, functionBound, inputs } = capturesOf(project, [
    ...method.parameters,
    method.body,
    ...(method.type ? [method.type] : []),
  ]);
  const isFree =
    thisUses.length + functionBound.length === 0 &&
    !inputs.some(({ declaration }) => declaration.parent === owner.parent) &&
    !memberClash(project, owner.parent, name, "static") &&
    !supertypesOf(project, owner.parent).some((type) => instanceTypeOf(project, type).getProperty(name));
  const isInternal = accessibilityOf(method) !== "public" || name.startsWith("_");
  const isOnlyCalled = referencesToMember(project, method).every(
    ({ parent }) =>
      isOwnAccess(parent) &&
      ts.isCallExpression(parent.parent) &&
      parent.parent.expression === parent &&
      contains(owner.parent, parent),
  );
  return isInternal && isFree && isOnlyCalled ? method : undefined;
}

/** Statements that are about the object itself, and belong in its constructor. */
export function isPrototypeSetUp(step: ts.Node): boolean {
  return /^(Object\.setPrototypeOf|Error\.captureStackTrace(\?\.)?)\(this\b|^if \(Error\.captureStackTrace\)|^this\.name = (new\.target|this\.constructor)\.name;?$/.test(
    step.getText(),
  );
}

/** `this.on("error", ignore)` in a subclass of Node's `EventEmitter`: it changes the new object, and nothing else. */
export function isListenerSetUp(project: Project, step: ts.Node): boolean {
  const call = ts.isExpressionStatement(step) ? step.expression : step;
  if (!ts.isCallExpression(call) || !isOwnAccess(call.expression)) return false;
  const { text } = call.expression.name;
  if (!listenerMethods.test(text)) return false;
  const owner = ts.findAncestor(step, ts.isClassLike);
  const lineage = owner ? lineageOf(project, owner).filter((node) => !isAmbient(node)) : [];
  const root = lineage.at(-1);
  const base = root && extendsOf(root)?.expression;
  return (
    base?.getText() === "EventEmitter" &&
    isKnownBuiltIn(project, base) &&
    !lineage.some(({ members }) => members.some((member) => listenerMethods.test(nameText(member) ?? ""))) &&
    !lineage.some((node) => node.getText().includes("newListener")) &&
    isMovableInTime(effectsOf(project, call.arguments)) &&
    capturesOf(project, call.arguments).inputs.length === 0
  );
}

/** A function that is stored for later: its `this` is not needed yet. */
export function isCallback(value: ts.Expression): boolean {
  return (
    ts.isArrowFunction(value) ||
    ts.isFunctionExpression(value) ||
    /^this\.#?[\w$]+\.bind\(this\)$/.test(value.getText())
  );
}
