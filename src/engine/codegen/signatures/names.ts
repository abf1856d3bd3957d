import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { hasModifier, nameText, pathOf } from "../../syntax/nodes";
import { nearestFiles } from "../templates/style";

const filesAsked = 30;

/** Whether most interfaces around the node are named like `IStore`. */
export function prefixesInterfaces(project: Project, near: ts.Node): boolean {
  const names = nearestFiles(project, pathOf(near), filesAsked)
    .filter((file) => !file.isDeclarationFile)
    .flatMap(({ statements }) => statements.filter(ts.isInterfaceDeclaration))
    .map(({ name }) => name.text);
  return names.filter(hasInterfacePrefix).length * 2 > names.length;
}

export function hasInterfacePrefix(name: string): boolean {
  return /^I\p{Lu}\p{Ll}/u.test(name);
}

/** `HTTPClient` gives `HTTP` and `Client`. */
export function wordsOf(text: string): string[] {
  return text.match(/\p{Lu}+\d*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+\d*/gu) ?? [];
}

/** The name for a new `private` member: `_name` or `name_` in a class that marks nearly all of its own so. */
export function privateNameIn({ members }: ts.ClassLikeDeclaration, name: string): string {
  const names = members
    .filter((member) => hasModifier(member, ts.SyntaxKind.PrivateKeyword))
    .flatMap((member) => nameText(member) ?? []);
  const isUsual = (mark: RegExp): boolean =>
    names.length > 1 && names.filter((other) => mark.test(other)).length * 4 > names.length * 3;
  return isUsual(/^_/) ? `_${name}` : isUsual(/_$/) ? `${name}_` : name;
}
