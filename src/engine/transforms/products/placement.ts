import type { ts } from "ts-morph";
import { declare, isNameTaken } from "../../codegen/edits/declarations";
import { type Declared, type Destination, destinationAt } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { defaultPathFor } from "../../codegen/edits/file-names";
import { refer } from "../../codegen/imports/refer";
import { dirname } from "../../project/paths";
import type { Project } from "../../project/project";
import { isImportable } from "../../semantics/access";
import { usesOf } from "../../semantics/class-uses";
import type { ClassNode } from "../../semantics/hierarchy";
import { loadEffectOf } from "../../semantics/load-effects";
import { inSourceOrder } from "../../semantics/references";
import { subjectName } from "../../semantics/symbols";
import { isDeclarationName, listed } from "../../syntax/names";
import { contains, isInJavaScript, pathOf, refuse } from "../../syntax/nodes";

/** A new file beside the type, unless one file holds all the classes and would have to import the factory back. */
export function factoryPathFor(
  project: Project,
  type: ts.Node,
  classes: readonly ClassNode[],
  name: string,
): string {
  const [first = type] = classes;
  const file = first.getSourceFile();
  const needsItsFile = (node: ClassNode): boolean =>
    !isImportable(project, node) ||
    usesOf(project, node).sites.some((site) => site.getSourceFile() === file && !contains(node, site));
  const staysInFile =
    classes.every((node) => node.getSourceFile() === file) &&
    project.isEditable(file) &&
    (classes.some(needsItsFile) || loadEffectOf(project, file) !== undefined);
  // A function's file is called as a class's would be.
  const stem = name.replace(/^(?:create|make)(\p{Lu}.*)/u, "$1Factory");
  return defaultPathFor(project, staysInFile ? first : modelFor(project, type, classes), [stem, name], {
    named: [],
    staysInFile,
  });
}

/** In an existing file the factory follows the last of the type and its classes, which it needs defined. */
export function factoryDestination(
  project: Project,
  path: string,
  type: ts.Node,
  classes: readonly ClassNode[],
): Destination {
  const inFile = [type, ...classes].filter((node) => pathOf(node) === path).sort(inSourceOrder);
  const isExported = inFile.some((node) => isImportable(project, node));
  return destinationAt(
    project,
    path,
    inFile.at(-1) ?? modelFor(project, type, classes),
    isExported || undefined,
  );
}

/**
 * Declares a companion of the factory under the first of the names that is free. One of them should follow from the
 * factory's name, which the user can choose. `avoided` are names that it imports.
 */
export function declareFree(
  draft: Draft,
  destination: Destination,
  preferredNames: readonly string[],
  meaning: "value" | "type" = "value",
  avoided: readonly string[] = [],
): Declared {
  const beside = destination.near.getSourceFile();
  const isTaken = (name: string): boolean =>
    !isDeclarationName(name) ||
    avoided.includes(name) ||
    draft.declared.some((other) => other.name === name) ||
    draft.importRequests.some(({ local, into }) => local === name && into === destination.path) ||
    isNameTaken(draft.project, name, destination.isNew ? beside : destination);
  const name = preferredNames.find((preferred) => !isTaken(preferred));
  if (name === undefined)
    refuse(
      destination.near,
      `The new code needs one of the names ${listed(preferredNames)}, and none is free. Give the factory another name with \`--name\`.`,
    );
  return declare(draft, destination, name, meaning);
}

/** The code whose file the factory is modelled on: the type, if that is source code in the language of the classes. */
function modelFor(project: Project, type: ts.Node, [first = type]: readonly ts.Node[]): ts.Node {
  const isSource = project.isEditable(type) && !type.getSourceFile().isDeclarationFile;
  return isSource && isInJavaScript(type) === isInJavaScript(first) ? type : first;
}

/** Whether enums and parameter properties can be written there: TypeScript that is more than types. */
export function allowsUnerasableSyntax(project: Project, destination: Destination): boolean {
  const options: ts.CompilerOptions = project.optionsOf(destination.path);
  return !isInJavaScript(destination.near) && !options.erasableSyntaxOnly;
}

/** Of namesakes, the one beside the factory or else the outermost keeps its name: the others have a folder to be named after. */
export function nameNearestFirst(
  draft: Draft,
  classes: readonly ClassNode[],
  destination: Destination,
): void {
  const hasNamesake = (node: ClassNode): boolean =>
    classes.some((other) => other !== node && subjectName(other) === subjectName(node));
  const isBeside = (node: ClassNode): boolean => dirname(pathOf(node)) === dirname(destination.path);
  const depthOf = (node: ClassNode): number => (isBeside(node) ? 0 : pathOf(node).split("/").length);
  const isNearest = (node: ClassNode): boolean =>
    classes.every(
      (other) => other === node || subjectName(other) !== subjectName(node) || depthOf(other) > depthOf(node),
    );
  for (const node of classes.filter(hasNamesake).filter(isNearest)) refer(draft, node, destination);
}
