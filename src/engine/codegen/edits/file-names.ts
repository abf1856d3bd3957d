import { camelCase, kebabCase, pascalCase, snakeCase } from "change-case";
import { ts } from "ts-morph";
import { hasFixedExports, isRune } from "../../project/file-rules";
import { basename, dirname, extensionOf, isTestPath, join, withoutExtension } from "../../project/paths";
import type { Project } from "../../project/project";
import { isImportable } from "../../semantics/access";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import { freeName } from "../../syntax/names";
import { isAmbient, pathOf, someDescendant } from "../../syntax/nodes";
import { mostCommon, nearestPaths } from "../templates/style";

type Naming = (name: string) => string;

/** `UserFactory` as `user.factory`. */
const dotted: Naming = (name) => kebabCase(name).replace(/-(?=[^-]*$)/, ".");

/** As a class is called, with any prefix such as `V1_`. */
const capitalised = /^\p{Lu}[\p{L}\d_]*$/u;

const namings: readonly [RegExp, Naming][] = [
  [/^[\p{Ll}\d-]+\.\p{Ll}+$/u, dotted],
  [/^[\p{Ll}\d]+(-[\p{Ll}\d]+)+$/u, kebabCase],
  [/^[\p{Ll}\d]+(_[\p{Ll}\d]+)+$/u, snakeCase],
  [capitalised, (name) => (capitalised.test(name) ? name : pascalCase(name))],
  [/^\p{Ll}[\p{Ll}\d]*\p{Lu}[\p{L}\d]*$/u, camelCase],
];

/** What decides whether new code can have a file of its own. */
export interface NewCodeNeeds {
  /** The declarations beside it that it names, and would have to import. By default `near`. */
  readonly named?: readonly ts.Node[];
  /** Existing code that goes with it. */
  readonly moved?: readonly ts.Node[];
  /** Whether it belongs in the file of `near` anyway, as when the two files would load each other. */
  readonly staysInFile?: boolean;
}

/**
 * The file for new code: a new one beside `near`, called after the first of the names that needs no number.
 * It is the file of `near` if that is a script, or keeps to itself what the code names.
 */
export function defaultPathFor(
  project: Project,
  near: ts.Node,
  names: string | readonly string[],
  { named = [near], moved = [], staysInFile = false }: NewCodeNeeds = {},
): string {
  const isScript = moduleSyntaxOf(project, near.getSourceFile()) === "script";
  const isBound =
    staysInFile ||
    hasFixedExports(project.workspace, near.getSourceFile()) ||
    named.some((node) => !isImportable(project, node));
  if (isScript || (isBound && !isAmbient(near))) return pathOf(near);

  const isJsx = (node: ts.Node): boolean => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  const holdsJsx = moved.some((node) => someDescendant(node, isJsx));
  const holdsRune = moved.some((node) => someDescendant(node, isRune));
  const marker = holdsRune ? ".svelte" : "";
  const extension =
    marker +
    extensionOf(pathOf(near))
      .replace(/^\.d/, "")
      .replace(/x$/, holdsJsx ? "x" : "");
  const folder = dirname(pathOf(near));
  const taken = new Set(
    project.workspace.store.entries(folder).map((entry) => withoutExtension(entry.name).toLowerCase()),
  );
  const naming = namingAround(project, pathOf(near));
  const stems = [names].flat().map((name) => naming(name) || "generated");
  return join(folder, freeName(stems, (stem) => taken.has(stem.toLowerCase() + marker)) + extension);
}

/** How the file is spelled or, if a single word does not show that, those around it. */
function namingAround(project: Project, path: string): Naming {
  const isCapitalised = (file: string): boolean => /^\p{Lu}/u.test(basename(file));
  const observed = nearestPaths(project, path)
    .filter((other) => !isTestPath(project.shown(other)) && isCapitalised(other) === isCapitalised(path))
    .flatMap((other) => namingOf(other) ?? []);
  return namingOf(path) ?? mostCommon(observed.slice(0, 20)) ?? kebabCase;
}

function namingOf(path: string): Naming | undefined {
  const stem = withoutExtension(basename(path)).replace(/\.(test|spec|config|stories|svelte)$/, "");
  return namings.find(([pattern]) => pattern.test(stem))?.[1];
}
