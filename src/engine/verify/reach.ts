import { ts } from "ts-morph";
import { subclassesOf } from "../analysis/hierarchy";
import { referencesTo } from "../analysis/references";
import type { FileChange } from "../api";
import type { Project } from "../project";
import { occurrences } from "../syntax/identifiers";
import { pathOf } from "../syntax/nodes";
import { holdsWord } from "../workspace/words";
import { dependentsOf } from "./module-graph";
import { type Unit, unitsOf } from "./units";

/**
 * The files in which a change could cause an error: those that it edits, and those that can notice a
 * declaration whose type it changes. An inferred type that changes in turn carries the change further.
 */
export function filesToCheck(before: Project, after: Project, changes: readonly FileChange[]): Set<string> {
  const files = new Set(changes.map(({ path }) => path));
  const dependents = dependentsOf(before, files);
  const handled = new Set<Unit>();
  /** Where a changed declaration is mentioned, by file. */
  const pending = changes.map(({ path }): [string, readonly ts.Node[]] => [path, []]);
  const notice = (mentions: readonly ts.Node[]): void => {
    for (const path of new Set(mentions.map(pathOf))) {
      files.add(path);
      pending.push([path, mentions.filter((mention) => pathOf(mention) === path)]);
    }
  };
  const mentionsOf = (name: string): ts.Node[] =>
    before
      .filesWhere((text, path) => dependents.has(path) && holdsWord(text, name))
      .flatMap((file) => occurrences(file, name));

  for (const [path, mentions] of pending) {
    const [was, is] = [unitsOf(before, path), unitsOf(after, path)];
    for (const key of new Set([...was.keys(), ...is.keys()])) {
      const [old, now] = [was.get(key), is.get(key)];
      const unit = old ?? now;
      if (!unit || handled.has(unit)) continue;
      const isSuspect =
        old?.text !== now?.text ||
        mentions.some(({ pos }) => old?.nodes.some((node) => node.pos <= pos && pos < node.end));
      if (!isSuspect || old?.shape() === now?.shape()) continue;
      handled.add(unit);
      const owner = unit.owner === undefined ? undefined : was.get(unit.owner);
      const [declaration] = (owner ?? old)?.nodes ?? [];
      if (!declaration) {
        if (unit.owner === undefined)
          for (const barrel of barrelsAmong(before, dependents)) files.add(barrel);
        continue;
      }
      if (changesAssignability(unit, old, declaration)) return new Set([...files, ...dependents]);
      const relatives = ts.isClassLike(declaration) ? subclassesOf(before, declaration) : [];
      if (!owner || unit.isStatic)
        notice([declaration, ...relatives].flatMap((own) => referencesTo(before, own)));
      if (owner && (old || !unit.isStatic) && unit.name !== "constructor") notice(mentionsOf(unit.name));
    }
  }
  return files;
}

/** Structural typing lets such a change reach code that names neither the type nor the member. */
function changesAssignability(unit: Unit, old: Unit | undefined, declaration: ts.Node): boolean {
  if (unit.owner === undefined)
    return !ts.isFunctionLike(declaration) && !ts.isVariableDeclaration(declaration);
  if (unit.isStatic) return false;
  const isNominal = ts.isClassLike(declaration) && declaration.members.some(isHiddenInstanceMember);
  return old ? !old.nodes.every((node) => isHiddenInstanceMember(node as ts.Declaration)) : !isNominal;
}

function isHiddenInstanceMember(member: ts.Declaration): boolean {
  if (ts.isConstructorDeclaration(member)) return member.parameters.some(isHiddenInstanceMember);
  const flags = ts.getCombinedModifierFlags(member);
  const name = ts.getNameOfDeclaration(member);
  return (
    !(flags & ts.ModifierFlags.Static) &&
    ((flags & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
      (!!name && ts.isPrivateIdentifier(name)))
  );
}

/** A new export can clash with another one where `export *` brings them together. */
function barrelsAmong(project: Project, paths: ReadonlySet<string>): string[] {
  return [...paths].filter((path) => /\bexport\s*(type\s*)?\*\s*from\b/.test(project.textOf(path)));
}
