import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { type Cursor, headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { instanceTypeOf, supertypesOf } from "../../engine/semantics/hierarchy";
import { membersOf } from "../../engine/semantics/members";
import { declaredName } from "../../engine/semantics/symbols";
import { refuseAt, typeAtCursor } from "../../engine/semantics/targets";
import { isAmbient, refuse } from "../../engine/syntax/nodes";
import { type Decorated, requiredBaseOf } from "./base";

function isDecoratable(node: ts.Node): node is Decorated {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

export function isOnInterface(cursor: Cursor): boolean {
  const node = headAtCursor(cursor, isDecoratable);
  const body = node && ts.isTypeAliasDeclaration(node) ? node.type : node;
  if (!body || !(ts.isInterfaceDeclaration(body) || ts.isTypeLiteralNode(body))) return false;
  const isMethod = (member: ts.TypeElement): boolean =>
    ts.isMethodSignature(member) ||
    (ts.isPropertySignature(member) && !!member.type && ts.isFunctionTypeNode(member.type));
  return (
    body.members.some(isMethod) ||
    (ts.isInterfaceDeclaration(body) && !!body.heritageClauses && body.members.length === 0)
  );
}

/** The interface at the cursor. A class stands for the one interface that it implements. */
export function interfaceAtCursor(cursor: Cursor, project: Project): Decorated {
  const isInside =
    !!ts.findAncestor(cursor.node, ts.isTypeElement) || isDecoratable(cursor.node.parent ?? cursor.node);
  const type = (isInside ? nodeAtCursor(cursor, isDecoratable) : undefined) ?? typeAtCursor(cursor, project);
  if (!type) refuseAt(cursor, "There is no interface here.");
  if (isDecoratable(type)) return forwardable(project, type);
  const implemented = supertypesOf(project, type)
    .filter(isDecoratable)
    .filter((supertype) => project.isEditable(supertype));
  const [only, another] = implemented.filter(
    (decorated) => !implemented.some((other) => supertypesOf(project, other).includes(decorated)),
  );
  if (only && !another) return forwardable(project, only);
  const advice = only ? "Aim at one of its interfaces." : "Extract an interface from it first.";
  refuse(type, `\`${declaredName(type)}\` is a class. ${advice}`, only ? undefined : "extract-interface");
}

function forwardable(project: Project, node: Decorated): Decorated {
  const subject = `\`${node.name.text}\``;
  const type = instanceTypeOf(project, node);
  const isObject = (part: ts.Type): boolean =>
    part.isIntersection() ? part.types.every(isObject) : (part.flags & ts.TypeFlags.Object) !== 0;
  if (!isObject(type)) refuse(node, `${subject} is not an interface or an object type.`);
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
    refuse(node, `${subject} can be called or constructed, which an instance of a class cannot.`);
  }
  const members = membersOf(project, node);
  if (members.length === 0) refuse(node, `${subject} has no members to forward.`);
  if (project.checker.getIndexInfosOfType(type).length > 0) {
    refuse(node, `${subject} has an index signature, and a class can forward only members that have a name.`);
  }
  requiredBaseOf(project, node);
  if (members.some(({ key }) => key === "constructor"))
    refuse(node, `${subject} has a \`constructor\`, which a class cannot forward.`);
  const isAugmentation = ts.findAncestor(
    node,
    (above) => ts.isModuleDeclaration(above) && ts.isStringLiteral(above.name),
  );
  if (isAugmentation && isAmbient(node))
    refuse(node, `${subject} belongs to another module, which is only declared here.`);
  return node;
}
