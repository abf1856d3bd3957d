import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../codegen/edits/declarations";
import { destinationAt } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { defaultPathFor } from "../../codegen/edits/file-names";
import { refer } from "../../codegen/imports/refer";
import { isTestPath } from "../../project/paths";
import type { Project } from "../../project/project";
import { isImportable } from "../../semantics/access";
import { moduleSyntaxOf } from "../../semantics/module-syntax";
import { freeName } from "../../syntax/names";
import { isInJavaScript, nameText, pathOf } from "../../syntax/nodes";
import { renderTyped } from "./doc-types";

/** A general class that generated code relies on. A project gets it once. */
export interface SupportClass {
  /** The first that is free is taken. */
  readonly names: readonly [string, ...string[]];
  /** A class with all of these counts as the same, wherever it was moved and whatever it is called by now. */
  readonly members: readonly string[];
  /** What else such a class must be. */
  readonly fits?: (node: ts.ClassDeclaration) => boolean;
  readonly template: string;
}

/** The one that code at `near` can use: in its package and language, and not among the tests unless `near` is. */
export function existingSupportClass(
  project: Project,
  { members, fits = () => true }: SupportClass,
  near: ts.Node,
): ts.ClassDeclaration | undefined {
  const { workspace } = project;
  const nearFile = near.getSourceFile();
  const isTest = ({ fileName }: ts.SourceFile): boolean => isTestPath(project.shown(fileName));
  const isScript = (file: ts.SourceFile): boolean => moduleSyntaxOf(project, file) === "script";
  const isInReach = (file: ts.SourceFile): boolean =>
    project.isEditable(file) &&
    workspace.packageOf(file.fileName) === workspace.packageOf(nearFile.fileName) &&
    (workspace.configOf(file.fileName) === workspace.configOf(nearFile.fileName) || isTest(nearFile)) &&
    isInJavaScript(file) === isInJavaScript(nearFile) &&
    moduleSyntaxOf(project, file) === moduleSyntaxOf(project, nearFile) &&
    (!isTest(file) || isTest(nearFile));
  return project
    .filesWhere((text) => members.every((member) => text.includes(member)))
    .filter(isInReach)
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .filter(
      (node) => node.getSourceFile() === nearFile || (!isScript(nearFile) && isImportable(project, node)),
    )
    .filter((node) => members.every((member) => node.members.some((other) => nameText(other) === member)))
    .find(fits);
}

/** The file that has the class, or else a new one beside `near`. A script can only have it itself. */
export function supportPathFor(project: Project, support: SupportClass, near: ts.Node): string {
  const existing = existingSupportClass(project, support, near);
  return existing ? pathOf(existing) : defaultPathFor(project, near, support.names, { named: [] });
}

/** Refuses a path that neither has the class nor can get it. */
export function requireSupportPath(
  project: Project,
  support: SupportClass,
  path: string,
  near: ts.Node,
): void {
  const existing = existingSupportClass(project, support, near);
  if (!existing || pathOf(existing) !== path) destinationAt(project, path, topStatementOf(near));
}

/** Adds the class unless it is there, and gives its code and its name at `at`. `data` goes to the template, with `name`. */
export function provideSupportClass(
  draft: Draft,
  support: SupportClass,
  path: string,
  at: ts.Node,
  data: object,
): { name: string; code: string } {
  const { project } = draft;
  const existing = existingSupportClass(project, support, at);
  if (existing && pathOf(existing) === path)
    return { name: refer(draft, existing, at), code: existing.getText() };
  const destination = destinationAt(project, path, topStatementOf(at));
  const name = freeName(support.names, (preferred) => isNameTaken(project, preferred, at));
  const declared = declare(draft, destination, name);
  const code = renderTyped(draft, support.template, { ...data, name }, destination);
  addDeclarations(draft, destination, code, "before");
  return { name: refer(draft, declared, at), code };
}

export function topStatementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (above) => ts.isSourceFile(above.parent ?? above)) ?? node;
}
