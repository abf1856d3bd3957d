import type { ts } from "ts-morph";
import type { FileChange, Place, Plan, TextEdit } from "../api";
import { type Draft, type FileEdit, type NewCode, requireEditable } from "../codegen/edits/draft";
import { fileListChanges } from "../codegen/edits/listed-files";
import { newFileBodies, newFileText } from "../codegen/edits/new-files";
import { withGuardingSemicolons } from "../codegen/edits/semicolons";
import { settleImports } from "../codegen/imports/settle";
import { isComponentPath } from "../project/paths";
import type { Project } from "../project/project";
import { applyEdits, shiftOffset, sortEdits, toFileText } from "../syntax/code";
import { pathOf } from "../syntax/nodes";
import { sitesOf } from "./sites";
import { excessiveGrowthOf, replacedCodeOf } from "./growth";

/** Turns a draft into plain data, with the imports that its code needs. It is not verified yet. */
export function planOf(draft: Draft): Plan {
  const bodies = newFileBodies(draft);
  const texts = new Map([...changesOf(draft, draft.edits).map(({ path, after }) => [path, after] as const)]);
  for (const [destination, body] of bodies)
    texts.set(destination.path, newFileText(draft, destination, "", body));
  const imports = settleImports(draft, texts);

  const edits = [...imports.edits, ...draft.edits];
  const created = [...bodies].map(([destination, body]): FileChange => ({
    path: destination.path,
    after: newFileText(draft, destination, imports.headers.get(destination.path) ?? "", body),
    edits: [],
  }));
  const sources = (): ts.SourceFile[] => [...new Set(edits.map(({ file }) => file))];
  const files = [...created, ...changesOf(draft, edits)]
    .map((change) => withGuardingSemicolons(draft.project, change, sources))
    .concat(fileListChanges(draft.project, [...bodies.keys()]))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const skipped = draft.skipped.map((site) => ({ ...site, ...movedPlace(site, files) }));
  return {
    files,
    rewritten: draft.rewrittenSites.length,
    rewrittenFiles: new Set(draft.rewrittenSites.map(pathOf)).size,
    skipped: skipped.sort((a, b) => a.path.localeCompare(b.path) || a.line - b.line),
    sites: sitesOf(draft),
    notes: [
      ...new Set([
        ...draft.notes,
        ...imports.notes,
        ...configNotes(draft.project, files),
        ...growthNotes(files),
      ]),
    ],
    cursor: cursorPlace(draft, draft.highlights[0] ?? draft.edits[0], edits, files),
  };
}

function growthNotes(files: readonly FileChange[]): string[] {
  const growth = excessiveGrowthOf(files, replacedCodeOf(files), 10);
  return growth
    ? [`The new code takes about ${growth.written} lines, where what it replaces took ${growth.replaced}.`]
    : [];
}

function configNotes(project: Project, files: readonly FileChange[]): string[] {
  return files
    .map(({ path }) => project.workspace.configOf(path))
    .flatMap(({ path = "", missingBases = [] }) =>
      missingBases.map(
        (base) =>
          `${project.shown(path)} extends ${base}, which is missing, so the check ran without its settings. Install or generate it, and check the result.`,
      ),
    );
}

function changesOf(draft: Draft, edits: readonly FileEdit[]): FileChange[] {
  const byFile = new Map<ts.SourceFile, FileEdit[]>();
  for (const edit of edits) {
    const inFile = byFile.get(edit.file);
    if (inFile) inFile.push(edit);
    else byFile.set(edit.file, [edit]);
  }
  return [...byFile].flatMap(([file, inFile]) => {
    const written = sortEdits(inFile).map((edit) => asWritten(draft, edit));
    if (isComponentPath(file.fileName)) for (const edit of inFile) requireEditable(draft.project, edit);
    const before = draft.project.textOf(file.fileName);
    const after = applyEdits(before, written);
    return after === before ? [] : { path: file.fileName, before, after, edits: written };
  });
}

/** New lines end as the line that they are added to does, so mixed line ends stay local. */
function asWritten(draft: Draft, { file, start, end, text }: FileEdit): TextEdit {
  if (!/[\n\ufdd0\ufdd1]/.test(text)) return { start, end, text };
  const lineFeed = file.text.indexOf("\n", start);
  const lineEnd =
    lineFeed < 0 ? draft.styleAt(file).lineEnd : file.text[lineFeed - 1] === "\r" ? "\r\n" : "\n";
  return { start, end, text: toFileText(text, lineEnd) };
}

export function placeIn({ path, after }: FileChange, offset: number): Place {
  const lines = after.slice(0, offset).split("\n");
  return { path, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

function movedPlace(place: Place, files: readonly FileChange[]): Place {
  const change = files.find(({ path }) => path === place.path);
  if (change?.before === undefined) return place;
  return placeIn(change, shiftOffset(offsetOf(place, change.before), change.edits));
}

export function offsetOf({ line, column }: Place, text: string): number {
  return text.split("\n", line - 1).reduce((sum, above) => sum + above.length + 1, 0) + column - 1;
}

function cursorPlace(
  draft: Draft,
  shown: FileEdit | NewCode | undefined,
  edits: readonly FileEdit[],
  files: readonly FileChange[],
): Place | undefined {
  if (!shown) return undefined;
  const change = files.find(
    ({ path }) => path === ("destination" in shown ? shown.destination.path : shown.file.fileName),
  );
  if (!change) return undefined;
  let start: number;
  if ("destination" in shown) start = Math.max(change.after.indexOf(shown.code.split("\n", 1)[0] ?? ""), 0);
  else {
    const inFile = sortEdits(edits.filter(({ file }) => file === shown.file));
    const earlier = inFile.slice(0, inFile.indexOf(shown)).map((edit) => asWritten(draft, edit));
    start = earlier.reduce(
      (offset, edit) => offset + edit.text.length - (edit.end - edit.start),
      shown.start,
    );
  }
  const trivia = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(change.after.slice(start))?.[0] ?? "";
  return placeIn(change, start + trivia.length);
}
