import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import { prefixesInterfaces } from "../../engine/codegen/signatures/names";
import { commonEnding } from "../../engine/patterns/products/names";
import { basename, withoutExtension } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { declarationAt, subjectName } from "../../engine/semantics/symbols";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { isDeclarationName, upperFirst } from "../../engine/syntax/names";
import { contains, someDescendant, walk } from "../../engine/syntax/nodes";
import type { Classes } from "./classes";
import { publicMember } from "./selection";
import { supertypesFor } from "./supertypes";

export function defaultName(project: Project, classes: Classes): string {
  const names = classes.map((node) => upperFirst(subjectName(node)));
  const [firstName = ""] = names;
  const role =
    (names.length > 1 && commonEnding(names)) ||
    firstName.replace(/^(Default|Abstract|Base)(?=\p{Lu})|(?<=.)Impl(ementation)?$/u, "");
  const preferredNames = prefixesInterfaces(project, classes[0]) ? [`I${role}`] : [role, `${role}Like`];
  const isGlobal = (name: string): boolean =>
    !!project.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false);
  const isTaken = (name: string): boolean =>
    !isDeclarationName(name) ||
    names.includes(name) ||
    isGlobal(name) ||
    classes.some((node) => isNameTaken(project, name, node));
  const candidates = [...preferredNames, `${firstName}Like`, `${firstName}Contract`, `${firstName}Interface`];
  return candidates.find((name) => !isTaken(name)) ?? `${firstName}Like`;
}

/** A file of its own, unless that would have to import from the class's file in turn. */
export function defaultFile(
  project: Project,
  classes: Classes,
  keys: readonly string[],
  name: string,
): string {
  const [target, ...others] = classes;
  const file = target.getSourceFile();
  const isOfThatFile = (node: ts.Node): boolean => {
    const declaration = isScopeLookup(node) ? declarationAt(project, node) : undefined;
    return (
      declaration?.getSourceFile() === file && (declaration === target || !contains(target, declaration))
    );
  };
  const namesThatFile = keys
    .flatMap((key) => publicMember(project, target, key)?.declarations ?? [])
    .flatMap(writtenTypesOf)
    .concat(supertypesFor(project, classes, keys).map(({ node }) => node))
    .some((type) => someDescendant(type, isOfThatFile));
  const isShared = others.some((other) => other.getSourceFile() !== file);

  const stem = withoutExtension(basename(file.fileName));
  const isNamedForIt = pascalCase(stem) === pascalCase(name);
  return defaultPathFor(
    project,
    target,
    name,
    isShared ? { named: [] } : { staysInFile: namesThatFile || isNamedForIt },
  );
}

function writtenTypesOf(member: ts.Node): ts.Node[] {
  const types: ts.Node[] = [];
  walk(member, (node) => {
    if (ts.isTypeNode(node)) types.push(node);
    return !ts.isTypeNode(node) && !ts.isBlock(node);
  });
  return types;
}
