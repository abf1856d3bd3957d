import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import type { Member } from "../../engine/semantics/members";

/** A member as one of the classes has it. */
export interface ClassMember {
  readonly owner: ClassNode;
  readonly member: Member;
}

/** The member whose declaration is true of all. It is read-only or optional if any is. */
export function commonMember(project: Project, members: readonly ClassMember[]): ClassMember | undefined {
  const found = members.find((candidate) =>
    members.every((other) => other === candidate || fits(project, other, candidate)),
  );
  if (!found) return undefined;
  const canWrite = members.every(
    (other) => other.member.canWrite && (other === found || fits(project, found, other)),
  );
  const isOptional = members.some(({ member }) => member.isOptional);
  return { ...found, member: { ...found.member, canWrite, isOptional } };
}

function fits(project: Project, source: ClassMember, target: ClassMember): boolean {
  const { checker } = project;
  if (shapeOf(project, source) === shapeOf(project, target) && isOpen(project, source)) return true;
  const [from, to] = [source, target].map((classMember) => widenedTypeOf(project, classMember.member)) as [
    ts.Type,
    ts.Type,
  ];
  const [given, overload] = from.getCallSignatures();
  const [promised, another] = to.getCallSignatures();
  if (!given || !promised || overload || another || given.typeParameters || promised.typeParameters) {
    return checker.isTypeAssignableTo(from, to);
  }
  const areFluent = [given, promised].every(
    (signature) => checker.typeToString(signature.getReturnType()) === "this",
  );
  const hasEnough = given.parameters.length <= promised.parameters.length;
  if (areFluent ? !hasEnough : !checker.isTypeAssignableTo(from, to)) return false;
  // The compiler lets a method take less than its interface promises.
  const takesAll = given.parameters.every((parameter, index) => {
    const argument = promised.parameters[index];
    return (
      !argument ||
      checker.isTypeAssignableTo(checker.getTypeOfSymbol(argument), checker.getTypeOfSymbol(parameter))
    );
  });
  return takesAll && (hasEnough || !checker.isTypeAssignableTo(to, from));
}

/** `readonly retries = 3` has the type `3`, which would leave other implementations no choice. */
export function widenedTypeOf({ checker }: Project, member: Member): ts.Type {
  const type = checker.getTypeOfSymbol(member.symbol);
  const [first] = member.declarations;
  const isInferred = first && ts.isPropertyDeclaration(first) && !first.type && !type.isUnion();
  const isAsserted = isInferred && first.initializer && ts.isAssertionExpression(first.initializer);
  return isInferred && !isAsserted ? checker.getBaseTypeOfLiteralType(type) : type;
}

/** Each class has its own `this` and type parameters, which the compiler takes to be unrelated. */
function isOpen(project: Project, classMember: ClassMember): boolean {
  return /\bthis\b|#\d/.test(shapeOf(project, classMember));
}

/** The type's text without the names of parameters, and with the class's type parameters numbered. */
function shapeOf(project: Project, classMember: ClassMember): string {
  const names = (classMember.owner.typeParameters ?? []).map(({ name }) => name.text);
  return project.checker
    .typeToString(widenedTypeOf(project, classMember.member), undefined, ts.TypeFormatFlags.NoTruncation)
    .replace(/(?<=\(|, |\.\.\.)[\w$]+(?=\??:)/g, "")
    .replace(/[\p{ID_Continue}$]+/gu, (word) => (names.includes(word) ? `#${names.indexOf(word)}` : word));
}
