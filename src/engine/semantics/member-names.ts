import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { freeName, requireMemberName, upperFirst } from "../syntax/names";
import { refuse } from "../syntax/nodes";
import { type ClassNode, instanceTypeOf, type Side, staticTypeOf, subclassesOf } from "./hierarchy";
import { probeFor } from "./observers";
import { constructSignaturesOf } from "./signatures";
import { declaredName } from "./symbols";

export function freeStaticName(project: Project, node: ClassNode, others: readonly string[] = []): string {
  // Beside the base's own `create`, a subclass names what it is made from.
  const [only, another] = constructSignaturesOf(project, node)[0]?.parameters ?? [];
  const holder = staticTypeOf(project, node).getProperty("create")?.valueDeclaration?.parent;
  const isInherited = !!holder && holder !== node;
  const from =
    only && !another && isInherited && /^\p{Ll}{3}/u.test(only.name) ? [`from${upperFirst(only.name)}`] : [];
  return freeName(
    ["create", ...from, `create${upperFirst(declaredName(node))}`, "of"],
    (name) => others.includes(name) || !!memberClash(project, node, name, "static"),
  );
}

const functionMembers = /^(name|length|prototype|caller|arguments|call|apply|bind)$/;

/** The class along the hierarchy that has a member of that name, or else the code that would notice a new one. */
export function memberClash(
  project: Project,
  node: ClassNode,
  name: string,
  side: Side,
): ts.Node | undefined {
  if (name in Object.prototype || (side === "static" && functionMembers.test(name))) return node;
  const typeOf = side === "static" ? staticTypeOf : instanceTypeOf;
  const owner = [node, ...subclassesOf(project, node)].find((relative) =>
    typeOf(project, relative)
      .getProperties()
      .some((member) => member.name === name),
  );
  return owner ?? probeFor(project, node, name, side);
}

export function requireFreeMemberName(project: Project, node: ClassNode, name: string, side: Side): void {
  requireMemberName(name);
  const clash = memberClash(project, node, name, side);
  if (!clash) return;
  const member = `a ${side === "static" ? "static " : ""}\`${name}\``;
  refuse(
    clash,
    ts.isClassLike(clash)
      ? `\`${declaredName(clash)}\` already has ${member}. Choose another name.`
      : `This looks for ${member}, and would now find one in \`${declaredName(node)}\`. Choose another name.`,
  );
}
