import { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Project } from "../project/project";
import { holdsWord } from "../project/words";
import { subclassesOf } from "../semantics/hierarchy";
import { dependentsOf } from "../semantics/module-graph";
import { qualified, referencesTo } from "../semantics/references";
import { occurrences } from "../syntax/identifiers";
import { nodeAt, pathOf } from "../syntax/nodes";
import { onlyRespellsSites } from "../syntax/respelling";
import { isEquivalentCall } from "./equivalent-calls";
import { barrelsAtRisk } from "./export-clashes";
import { type Unit, unitsOf } from "./units";

/** A whole file, or the code around some expressions in it, by their offsets before the change. */
export type Extent = "whole" | readonly number[];

/**
 * The files in which a change could cause an error: those that it edits, and those that can notice a
 * declaration whose type it changes. An inferred type that changes in turn carries the change further.
 */
export function filesToCheck(
  before: Project,
  after: Project,
  changes: readonly FileChange[],
): Map<string, Extent> {
  const files = new Map<string, Extent>();
  const include = (path: string, extent: Extent): void => {
    const known = files.get(path) ?? [];
    files.set(path, known === "whole" || extent === "whole" ? "whole" : [...known, ...extent]);
  };
  const settled = new Set<ts.Node>();
  for (const change of changes) {
    const sites = respelledSitesOf(before, change);
    for (const site of sites ?? []) {
      if (isEquivalentCall(before, after, site, change.edits)) settled.add(site);
      else include(change.path, [site.getStart()]);
    }
    if (!sites) include(change.path, "whole");
  }
  const dependents = dependentsOf(
    before,
    changes.map(({ path }) => path),
  );
  const rewritten = [...files].flatMap(([path, extent]) => (extent === "whole" ? path : []));
  for (const barrel of barrelsAtRisk(before, after, rewritten, dependents)) include(barrel, "whole");
  const handled = new Set<Unit>();
  /** Where a changed declaration is mentioned, by file. */
  const pending = [...files.keys()].map((path): [string, readonly ts.Node[]] => [path, []]);
  const notice = (mentions: readonly ts.Node[], isLocalEffect = false): void => {
    const byFile = new Map<string, ts.Node[]>();
    for (const mention of mentions)
      byFile
        .set(pathOf(mention), byFile.get(pathOf(mention)) ?? [])
        .get(pathOf(mention))
        ?.push(mention);
    for (const [path, inFile] of byFile) {
      include(path, isLocalEffect ? inFile.map((mention) => mention.getStart()) : "whole");
      pending.push([path, inFile]);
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
      include(path, "whole");
      const owner = unit.owner === undefined ? undefined : was.get(unit.owner);
      const [declaration] = (owner ?? old)?.nodes ?? [];
      if (!declaration) continue;
      const relatives = ts.isClassLike(declaration) ? subclassesOf(before, declaration) : [];
      const references = (): ts.Node[] =>
        [declaration, ...relatives].flatMap((node) => referencesTo(before, node));
      if (
        changesAssignability(unit, old, declaration) ||
        (unit.isStatic && references().some(typesStaticSide))
      )
        return new Map([...files.keys(), ...dependents].map((affected) => [affected, "whole"]));
      if (!owner) notice(references());
      else if (unit.isStatic)
        notice(
          references().filter((name) => seesStaticSide(name) && !settled.has(qualified(name).parent)),
          true,
        );
      if (owner && (old || !unit.isStatic) && unit.name !== "constructor") notice(mentionsOf(unit.name));
    }
  }
  return files;
}

/** The sites of a file in which nothing changes but `new A` to `A.method`. */
function respelledSitesOf(
  project: Project,
  { path, before, edits }: FileChange,
): ts.NewExpression[] | undefined {
  const file = project.fileAt(path);
  if (!file || before === undefined || !onlyRespellsSites(before, edits)) return undefined;
  const nodes = edits.filter(({ start, end }) => start < end).map(({ start }) => nodeAt(file, start));
  return nodes.every(ts.isNewExpression) ? nodes : undefined;
}

/** A class's statics and constructor do not show in its instance type, in an import or in `instanceof`. */
function seesStaticSide(name: ts.Node): boolean {
  const use = qualified(name);
  const { parent } = use;
  const isTested =
    ts.isBinaryExpression(parent) &&
    parent.right === use &&
    parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  return (
    !isTested &&
    !ts.isTypeReferenceNode(parent) &&
    !ts.isImportOrExportSpecifier(parent) &&
    !ts.isImportClause(parent)
  );
}

/** Where `typeof A` is a type, anything may be assigned to it, far from any mention of `A`. */
function typesStaticSide(name: ts.Node): boolean {
  const query = qualified(name).parent;
  if (!ts.isTypeQueryNode(query)) return false;
  const { parent } = query;
  return (
    !ts.isTypeReferenceNode(parent) ||
    !/^(InstanceType|ConstructorParameters)$/.test(parent.typeName.getText())
  );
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
