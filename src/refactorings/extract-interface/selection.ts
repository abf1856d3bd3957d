import { ts } from "ts-morph";
import type { Choice } from "../../engine/api";
import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { type ClassNode, supertypesOf } from "../../engine/semantics/hierarchy";
import { type Member, membersOf } from "../../engine/semantics/members";
import { declaredName } from "../../engine/semantics/symbols";
import { listed } from "../../engine/syntax/names";
import { contains, refuse } from "../../engine/syntax/nodes";
import type { Classes } from "./classes";

export function publicMember(project: Project, node: ClassNode, key: string): Member | undefined {
  return membersOf(project, node).find((member) => member.isPublic && member.key === key);
}

/** The public instance members that all the classes have. */
export function offeredMembers(project: Project, classes: Classes): Choice[] {
  return sharedMembers(project, classes).map(({ key, declarations: [first] }) => {
    const owner =
      first && ts.findAncestor(first, (above) => ts.isClassLike(above) || ts.isInterfaceDeclaration(above));
    return {
      value: key,
      detail: owner && !contains(classes[0], owner) ? `Inherited from ${declaredName(owner)}` : undefined,
    };
  });
}

export function defaultMembers(project: Project, classes: Classes): string[] {
  const shared = sharedMembers(project, classes);
  const inProject = shared.filter(({ declarations }) =>
    declarations.some((node) => !project.isLibrary(node.getSourceFile())),
  );
  return (inProject.length > 0 ? inProject : shared).map(({ key }) => key);
}

export function requireMembers(project: Project, classes: Classes, keys: readonly string[]): void {
  const [target] = classes;
  if (sharedMembers(project, classes).length === 0 && keys.length === 0) {
    const names = listed(classes.map(declaredName));
    refuse(
      target,
      classes.length > 1
        ? `${names} have no public instance member in common.`
        : `${names} has no public instance member.`,
    );
  }
  if (keys.length === 0) throw new UsageError("Choose at least one member.");
  for (const node of classes) {
    const key = keys.find((candidate) => !publicMember(project, node, candidate));
    if (key === undefined) continue;
    const subject = `\`${declaredName(node)}\``;
    const hidden = membersOf(project, node).find((member) => member.key === key)?.declarations[0];
    if (hidden) refuse(hidden, `\`${key}\` is not public in ${subject}, so an interface cannot have it.`);
    const isStatic = node.members.some(({ name }) => name?.getText() === key);
    if (isStatic) refuse(node, `\`${key}\` is static in ${subject}, so an interface cannot have it.`);
    if (node !== target) refuse(node, `${subject} has no \`${key}\`.`);
    throw new UsageError(`${subject} has no member \`${key}\`.`);
  }
}

function sharedMembers(project: Project, classes: Classes): Member[] {
  return membersOf(project, classes[0]).filter(({ key }) =>
    classes.every((node) => publicMember(project, node, key)),
  );
}

/** An interface with just these members that the classes implement already. */
export function implementedTwinOf(
  project: Project,
  classes: Classes,
  keys: readonly string[],
): ts.Node | undefined {
  const [target] = classes;
  return supertypesOf(project, target).find((type) => {
    if (ts.isClassLike(type) || !classes.every((node) => supertypesOf(project, node).includes(type)))
      return false;
    const declared = membersOf(project, type).map(({ key }) => key);
    return declared.length === keys.length && keys.every((key) => declared.includes(key));
  });
}
