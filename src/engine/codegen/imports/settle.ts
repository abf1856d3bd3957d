import { ts } from "ts-morph";
import { bindAlone, type Usage, usageOf } from "../../semantics/import-usage";
import { type Binding, bindingsOf } from "../../syntax/imports";
import { onlyRespellsSites } from "../../syntax/respelling";
import type { Draft, FileEdit } from "../edits/draft";
import type { ImportRequest } from "../edits/import-requests";
import { addExports } from "./add-exports";
import { typeImportHabitAt } from "./habits";
import { importEdits, importHeader, type Wanted } from "./import-edits";

export interface SettledImports {
  readonly edits: FileEdit[];
  /** The imports of each new file. */
  readonly headers: Map<string, string>;
  readonly notes: string[];
}

/** Adds the imports that the new texts use, drops those they no longer do, and keeps type-only ones right. */
export function settleImports(draft: Draft, texts: ReadonlyMap<string, string>): SettledImports {
  const { project } = draft;
  const affected = [...texts.keys()]
    .map((path) => ({
      path,
      requests: draft.importRequests.filter(({ into }) => into === path),
      touched: touchedBindings(draft, path),
    }))
    .filter(({ requests, touched }) => requests.length + touched.length > 0);
  const settled: SettledImports = { edits: [], headers: new Map(), notes: [] };
  if (affected.length === 0) return settled;

  const alone = bindAlone(new Map(affected.map(({ path }) => [path, texts.get(path) ?? ""])));
  const granted: ImportRequest[] = [];
  for (const { path, requests, touched } of affected) {
    const options = project.optionsOf(path);
    const after = alone.getSourceFile(path);
    const usageAfter = (name: string): Usage =>
      after ? usageOf(after, name, options, alone.getTypeChecker()) : "none";
    const used = requests.filter(({ local }) => usageAfter(local) !== "none");
    granted.push(...used);
    const wanted = used.map((request): Wanted => ({
      ...request,
      isType: usageAfter(request.local) === "type" || isOnlyType(draft, request),
    }));
    const file = project.fileAt(path);
    if (!file) {
      if (used[0]) settled.headers.set(path, importHeader(draft, used[0].point, wanted));
      continue;
    }
    const dropped = bindingsOf(file).filter(({ local }) =>
      used.some((request) => request.local === local.text),
    );
    for (const binding of touched.filter((other) => !dropped.includes(other))) {
      const [was, is] = [
        usageOf(file, binding.local.text, options, project.checker),
        usageAfter(binding.local.text),
      ];
      const changesKind =
        is === "value" ? binding.isTypeOnly : is === "type" && was === "value" && isDemoted(draft, binding);
      if (was === is || (is !== "none" && !changesKind)) continue;
      dropped.push(binding);
      const { imported, from, local } = binding;
      if (changesKind)
        wanted.unshift({
          specifier: from.specifier.text,
          imported,
          local: local.text,
          after: from.statement,
          isType: is === "type",
        });
    }
    settled.edits.push(...importEdits(draft, file, dropped, wanted));
  }
  const provided = addExports(
    draft,
    granted.flatMap(({ exportsToAdd }) => exportsToAdd),
  );
  return { ...settled, edits: [...settled.edits, ...provided.edits], notes: provided.notes };
}

/** Decorator metadata makes a class in a signature a value, but not an interface. */
function isOnlyType(draft: Draft, { symbol, imported }: ImportRequest): boolean {
  if (symbol) return !(symbol.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias));
  const declared = draft.declared.filter(({ name }) => name === imported);
  return declared.length > 0 && declared.every(({ isType }) => isType);
}

function isDemoted(draft: Draft, { isTypeOnly, from }: Binding): boolean {
  return (
    !isTypeOnly &&
    ts.isImportDeclaration(from.statement) &&
    ["inline", "separate"].includes(typeImportHabitAt(draft.project, from.statement))
  );
}

/** The imports whose names an edit removes or writes. */
function touchedBindings(draft: Draft, path: string): Binding[] {
  const file = draft.project.fileAt(path);
  if (!file) return [];
  const edits = draft.edits.filter((edit) => edit.file === file);
  if (onlyRespellsSites(file.text, edits)) return [];
  const changed = edits.map(({ start, end, text }) => `${file.text.slice(start, end)} ${text}`).join(" ");
  const isEdited = ({ from }: Binding): boolean =>
    edits.some(({ start, end }) => start < from.statement.end && end > from.statement.getStart());
  return bindingsOf(file).filter(
    (binding) => (changed.includes(binding.local.text) || changed.includes("<")) && !isEdited(binding),
  );
}
