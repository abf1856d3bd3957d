import { camelCase, kebabCase, pascalCase, snakeCase } from "change-case";
import { ts } from "ts-morph";
import { basename, dirname, extensionOf, isTestPath, join, withoutExtension } from "../../project/paths";
import type { Project } from "../../project/project";
import { isImportable } from "../../semantics/access";
import { freeName } from "../../syntax/names";
import { pathOf, someDescendant } from "../../syntax/nodes";
import { mostCommon, nearestPaths } from "../templates/style";

type Naming = (name: string) => string;

/** `UserFactory` as `user.factory`. */
const dotted: Naming = (name) => kebabCase(name).replace(/-(?=[^-]*$)/, ".");

const namings: readonly [RegExp, Naming][] = [
  [/^[\p{Ll}\d-]+\.\p{Ll}+$/u, dotted],
  [/^[\p{Ll}\d]+(-[\p{Ll}\d]+)+$/u, kebabCase],
  [/^[\p{Ll}\d]+(_[\p{Ll}\d]+)+$/u, snakeCase],
  [/^\p{Lu}[\p{L}\d]*$/u, (name) => (/^\p{Lu}[\p{L}\d]*$/u.test(name) ? name : pascalCase(name))],
  [/^\p{Ll}[\p{Ll}\d]*\p{Lu}[\p{L}\d]*$/u, camelCase],
];

/** A new file for `name` if `near` can be imported from one, and otherwise its own file. `moved` is code that goes there. */
export function defaultPathFor(
  project: Project,
  near: ts.Node,
  name: string,
  moved: readonly ts.Node[] = [],
): string {
  const isJsx = (node: ts.Node): boolean => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  return isImportable(project, near)
    ? newFilePath(
        project,
        near,
        name,
        moved.some((node) => someDescendant(node, isJsx)),
      )
    : pathOf(near);
}

/** A free path beside `near` for a file that holds `name`, spelled as the files around it are. */
export function newFilePath(project: Project, near: ts.Node, name: string, holdsJsx = false): string {
  const own = pathOf(near);
  const others = nearestPaths(project, own).filter((path) => !isTestPath(project.shown(path)));
  const startsAlike = (path: string): boolean =>
    /^\p{Lu}/u.test(basename(path)) === /^\p{Lu}/u.test(basename(own));
  const observed = others.filter(startsAlike).flatMap((path) => namingOf(path) ?? []);
  const naming = namingOf(own) ?? mostCommon(observed.slice(0, 20)) ?? kebabCase;
  const extension = extensionOf(own)
    .replace(/^\.d/, "")
    .replace(/x$/, holdsJsx ? "x" : "");
  const folder = dirname(own);
  const taken = new Set(
    project.workspace.store.entries(folder).map((entry) => withoutExtension(entry.name).toLowerCase()),
  );
  return join(
    folder,
    freeName(naming(name) || "generated", (stem) => taken.has(stem.toLowerCase())) + extension,
  );
}

function namingOf(path: string): Naming | undefined {
  const stem = withoutExtension(basename(path)).replace(/\.(test|spec|config|stories)$/, "");
  return namings.find(([pattern]) => pattern.test(stem))?.[1];
}
