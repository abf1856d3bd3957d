import type { ts } from "ts-morph";
import { Refusal, UsageError } from "../../errors";
import { isRoute } from "../../project/file-rules";
import {
  ancestors,
  dirname,
  isComponentPath,
  isInside,
  isJavaScriptPath,
  isSourcePath,
} from "../../project/paths";
import type { Project } from "../../project/project";
import { isVisibleOutside } from "../../semantics/access";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import { isInJavaScript, pathOf, refuse, statementOf } from "../../syntax/nodes";

/** Where new declarations go: into a new file, or behind the statement that holds `near`. */
export interface Destination {
  readonly path: string;
  readonly isNew: boolean;
  /** The code that they belong with, whose file gives the style. */
  readonly near: ts.Node;
  readonly isExported: boolean;
}

/** A declaration that the change adds. */
export interface Declared {
  readonly name: string;
  readonly destination: Destination;
  readonly isType: boolean;
}

/** Where code will stand: at an existing node, or in a destination. It decides how names are spelled and imported. */
export type InsertionPoint = ts.Node | Destination;

export function isDestination(point: InsertionPoint): point is Destination {
  return !("kind" in point);
}

export function pathAt(point: InsertionPoint): string {
  return isDestination(point) ? point.path : pathOf(point);
}

/** The file whose style and import spelling the insertion point follows. */
export function modelFileOf(point: InsertionPoint): ts.SourceFile {
  return (isDestination(point) ? point.near : point).getSourceFile();
}

export function isJavaScriptAt(point: InsertionPoint): boolean {
  return isComponentPath(pathAt(point))
    ? isInJavaScript(modelFileOf(point))
    : isJavaScriptPath(pathAt(point));
}

/** The node from which names are looked up. A new file has none. */
export function scopeAt(point: InsertionPoint): ts.Node | undefined {
  if (!isDestination(point)) return point;
  return point.isNew ? undefined : (statementOf(point.near).parent ?? point.near);
}

/** `path` is the file of `near`, or one that does not exist yet. In its own file, new code is as visible as `near`. */
export function destinationAt(
  project: Project,
  path: string,
  near: ts.Node,
  isExported?: boolean,
): Destination {
  if (path === pathOf(near))
    return { path, isNew: false, near, isExported: isExported ?? isVisibleOutside(project, near) };
  requireCreatable(project, path, near);
  return { path, isNew: true, near, isExported: true };
}

function requireCreatable(project: Project, path: string, near: ts.Node): void {
  const { workspace } = project;
  const { store } = workspace;
  const shown = project.shown(path);
  if (!isSourcePath(path) || /\.d\.[cm]?ts$/.test(path))
    throw new UsageError(`${shown} is not a name for a source file.`);
  if (isJavaScriptPath(path) !== isInJavaScript(near)) {
    throw new UsageError(`${shown} must be in the same language as ${project.shown(pathOf(near))}.`);
  }
  const existing = ancestors(dirname(path)).find((folder) => store.exists(folder)) ?? "/";
  if (
    !workspace.mayHold(path) ||
    !workspace.roots.some((root) => isInside(store.realPath(existing), store.realPath(root)))
  ) {
    throw new Refusal(`${shown} is outside the project, or ignored by it.`);
  }
  if (isRoute(workspace, path))
    throw new Refusal(`${shown} would be served or run by the framework. Choose a file in another folder.`);
  if (store.isFile(existing)) throw new Refusal(`${project.shown(existing)} is a file, not a folder.`);
  const stemOf = (file: string): string => file.toLowerCase().replace(/\.([cm]?)[jt]sx?$/, ".$1");
  // A name that differs only in case or extension is the same file to some systems, or to an import.
  const twin = store
    .entries(dirname(path))
    .map(({ name }) => `${dirname(path)}/${name}`)
    .find((other) => stemOf(other) === stemOf(path));
  if (twin ?? store.exists(path))
    throw new Refusal(`${project.shown(twin ?? path)} already exists. Choose another file.`);
  if (moduleSyntaxOf(project, near.getSourceFile()) === "script") {
    refuse(near, "The file is a script, not a module, so the new code has to go into the same file.");
  }
}
