import { ts } from "ts-morph";
import type { Choice } from "../../engine/api";
import { isSourcePath } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { cursorAtTarget } from "../../engine/semantics/cursor";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { classAtCursor, typeNamed } from "../../engine/semantics/targets";
import { isAmbient, isInJavaScript, isStatic, nameText, pathOf, refuse } from "../../engine/syntax/nodes";

/** The target, and then the others that are to implement the interface. */
export type Classes = readonly [ClassNode, ...ClassNode[]];

export function classesNamed(project: Project, target: ClassNode, also: readonly string[]): Classes {
  const others = also.map((text) => {
    const node = isSourcePath(text)
      ? classAtCursor(cursorAtTarget(project, text), project)
      : typeNamed(project, text, target);
    if (!ts.isClassLike(node)) refuse(node, `\`${declaredName(node)}\` is not a class.`);
    if (isAmbient(node) || isInJavaScript(node) || !project.isEditable(node)) {
      refuse(target, `\`${declaredName(node)}\` is not a TypeScript class of this project.`);
    }
    return node;
  });
  return [target, ...new Set(others.filter((node) => node !== target))];
}

/** Classes that have at least half of the target's public methods. */
export function lookalikesOf(project: Project, target: ClassNode): Choice[] {
  const methods = publicMethodsOf(target);
  const files = new Set(methods.flatMap((name) => project.filesMentioning(name)));
  return [...files]
    .filter((file) => project.isEditable(file) && !isInJavaScript(file))
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .flatMap((node) => {
      const shared = publicMethodsOf(node).filter((name) => methods.includes(name));
      if (node === target || isAmbient(node) || shared.length * 2 < methods.length) return [];
      const label = declaredName(node);
      return {
        value: `${project.shown(pathOf(node))}#${label}`,
        label,
        detail: `Also has ${shared.join(", ")}`,
      };
    });
}

function publicMethodsOf({ members }: ClassNode): string[] {
  const methods = members.filter(
    (member) => ts.isMethodDeclaration(member) && !isStatic(member) && accessibilityOf(member) === "public",
  );
  return [...new Set(methods.flatMap((method) => nameText(method) ?? []))];
}
