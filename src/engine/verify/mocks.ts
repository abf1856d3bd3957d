import { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Project } from "../project/project";
import { type Mock, mocksOf, runsUnder } from "../semantics/mocks";
import { declarationAt, declaredName, localSymbolAt } from "../semantics/symbols";
import { offsetBefore } from "../syntax/code";
import { isErased, isScopeLookup, occurrences } from "../syntax/identifiers";
import { bindingsOf } from "../syntax/imports";
import { pathOf, placeAt } from "../syntax/nodes";
import type { Fault } from "./blame";

/** A use of a module's value: `Mailer`, or `Mailer.create`. */
interface Use {
  readonly node: ts.Node;
  readonly name: string;
  /** The module that it is imported from, and the one that declares it. Empty in its own file. */
  readonly modules: readonly string[];
}

/** Under a mock, code must ask of the mocked module just what it did: nothing new, and nothing by another way. */
export function mockFaults(before: Project, after: Project, changes: readonly FileChange[]): Fault[] {
  const mocks = mocksOf(before);
  if (mocks.length === 0) return [];
  const moved = changes.flatMap((change) => (change.before === undefined ? usesIn(after, change.path) : []));
  return changes.flatMap(({ path, edits }) => {
    const file = before.fileAt(path);
    if (!file) return [];
    const [old, now] = [usesIn(before, path), usesIn(after, path)];
    return mocks.flatMap((mock) => {
      const mocked = (uses: readonly Use[]): Use[] => uses.filter((use) => isReplaced(use, mock));
      const [was, is] = [mocked(old), mocked(now)];
      const count = (uses: readonly Use[], { name }: Use): number =>
        uses.filter((use) => use.name === name).length;
      const isEdited = ({ node }: Use): boolean =>
        edits.some(({ start, end }) => start < node.end && node.getStart() < end);
      const added = mock.module ? is.filter((use) => count(was, use) === 0) : [];
      const lost = was.filter(
        (use) => isEdited(use) && count(is, use) < count(was, use) && count(mocked(moved), use) === 0,
      );
      if (added.length + lost.length === 0 || !runsUnder(before, mock, path)) return [];
      const faultAt = (offset: number, problem: string): Fault => ({
        place: placeAt(file, offset),
        offset,
        reason: `It runs under a mock (${before.shown(mock.test)}:${mock.line}), ${problem}.`,
      });
      return [
        ...lost.map(({ node, name }) =>
          faultAt(node.getStart(), `and would no longer reach the mocked \`${name}\``),
        ),
        ...added.map(({ node, name }) =>
          faultAt(offsetBefore(node.getStart(), edits), `which does not stand in for \`${name}\``),
        ),
      ];
    });
  });
}

function isReplaced({ name, modules }: Use, { module, names }: Mock): boolean {
  if (module) return modules.includes(module) && (names?.has(name.split(".")[0] ?? "") ?? true);
  return !!names?.has(name) && (modules.length > 0 || name.includes("."));
}

function usesIn(project: Project, path: string): Use[] {
  const file = project.fileAt(path);
  if (!file) return [];
  const declared = file.statements.flatMap(
    (statement) => (ts.isClassDeclaration(statement) && statement.name) || [],
  );
  const subjects = [
    ...bindingsOf(file),
    ...declared.map((local) => ({ local, imported: local.text, from: undefined })),
  ];
  return subjects.flatMap(({ local, imported, from }) =>
    occurrences(file, local.text)
      .filter(
        (use) =>
          isScopeLookup(use) &&
          !isErased(use) &&
          localSymbolAt(project, use)?.declarations?.[0] === local.parent,
      )
      .map((use) => {
        const isNamespace = /^[*=]$/.test(imported) && ts.isPropertyAccessExpression(use.parent);
        const node = isNamespace ? use.parent : use;
        const declaration = declarationAt(project, node);
        const member = ts.isPropertyAccessExpression(node.parent) ? `.${node.parent.name.text}` : "";
        const modules = from
          ? [project.moduleOf(from.specifier) ?? "", declaration ? pathOf(declaration) : ""]
          : [];
        return { node, name: (declaration ? declaredName(declaration) : imported) + member, modules };
      }),
  );
}
