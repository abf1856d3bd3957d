import type { ts } from "ts-morph";
import type { FileChange, Place, TextEdit } from "../api";
import type { Project } from "../project/project";
import { lineEndAt, lineStartAt, offsetBefore, shiftOffset } from "../syntax/code";
import { specifiersOf } from "../syntax/compiler-internals";
import { placeAt } from "../syntax/nodes";
import { filesToCheck } from "./reach";
import { errorsAround } from "./spot-check";

export interface NewError {
  readonly message: string;
  /** The line of the new text that has the error. */
  readonly lineText: string;
  /** The nearest place in the text as it is now. */
  readonly place: Place;
  /** In the text as it is now. Absent in a new file. */
  readonly offset?: number;
}

/** Errors about what a project lacks (a module, a name, a type), which code repeats by repeating the line. */
const repeatableCodes = new Set([2304, 2305, 2307, 2503, 2580, 2591, 2694, 2724, 7006, 7016, 7019, 7031]);

/** The errors that a change brings. The old text is checked only where the new one has any. */
export function newErrors(before: Project, after: Project, changes: readonly FileChange[]): NewError[] {
  const oldErrorsIn = (path: string): readonly ts.Diagnostic[] =>
    before.rememberFor("errors", path, () => errorsIn(before, path));
  const isRepeated = (error: ts.Diagnostic): boolean =>
    repeatableCodes.has(error.code) &&
    [...changes.map(({ path }) => path), ...importedBy(after, error)].some((path) =>
      oldErrorsIn(path).some((old) => messageOf(old) === messageOf(error)),
    );

  return [...filesToCheck(before, after, changes)].flatMap(([path, extent]) => {
    if (!before.workspace.sources.has(path) && before.fileAt(path)) return [];
    const edits = changes.find((change) => change.path === path)?.edits ?? [];
    if (extent !== "whole" && isUnharmedAround(before, after, path, extent, edits)) return [];
    const errors = errorsIn(after, path);
    if (errors.length === 0) return [];
    const original = before.fileAt(path);
    const lineOf = (offset: number): number | undefined =>
      original?.getLineAndCharacterOfPosition(offset).line;
    const unmatched = [...oldErrorsIn(path)];
    const excuse = (isSame: (old: ts.Diagnostic) => boolean): boolean => {
      const index = unmatched.findIndex(isSame);
      return index >= 0 && unmatched.splice(index, 1).length > 0;
    };
    return errors
      .filter(
        (error) =>
          !excuse(
            (old) =>
              old.code === error.code &&
              lineOf(old.start ?? 0) === lineOf(offsetBefore(error.start ?? 0, edits)),
          ),
      )
      .filter((error) => !excuse((old) => messageOf(old) === messageOf(error)))
      .filter((error) => !isRepeated(error))
      .map((error): NewError => {
        const { text } = error.file ?? { text: "" };
        const start = error.start ?? 0;
        const offset = original && offsetBefore(start, edits);
        return {
          message: messageOf(error),
          lineText: text.slice(lineStartAt(text, start), lineEndAt(text, start)).trim().slice(0, 120),
          place: original ? placeAt(original, offset ?? 0) : placeAt(error.file as ts.SourceFile, start),
          offset,
        };
      });
  });
}

/** A quick check of a few spots. False says nothing: the whole file decides then. */
function isUnharmedAround(
  before: Project,
  after: Project,
  path: string,
  offsets: readonly number[],
  edits: readonly TextEdit[],
): boolean {
  const now = errorsAround(
    programOf(after, path),
    path,
    offsets.map((offset) => shiftOffset(offset, edits)),
  );
  if (!now?.length) return now !== undefined;
  const places = now.map(({ start = 0 }) => offsetBefore(start, edits));
  const old = errorsAround(programOf(before, path), path, places) ?? [];
  return now.every((error) =>
    old.some(
      (diagnostic) =>
        messageOf(diagnostic) === messageOf(error) &&
        shiftOffset(diagnostic.start ?? 0, edits) === error.start,
    ),
  );
}

/** The program in which the file's own config compiles it. */
function programOf(project: Project, path: string): ts.Program {
  const config = project.workspace.configOf(path);
  const configured = config.path === undefined || config.fault ? project : project.under(config);
  return (configured.fileAt(path) ? configured : project).program;
}

function errorsIn(project: Project, path: string): readonly ts.Diagnostic[] {
  const program = programOf(project, path);
  const file = project.paths.has(path) ? program.getSourceFile(path) : undefined;
  if (!file) return [];
  const { declaration, isolatedDeclarations } = program.getCompilerOptions();
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return declaration || isolatedDeclarations
    ? [...errors, ...program.getDeclarationDiagnostics(file)]
    : errors;
}

/** The files that a new file was generated from are among those that it imports. */
function importedBy(project: Project, { file }: ts.Diagnostic): string[] {
  return file
    ? specifiersOf(file)
        .flatMap((specifier) => project.moduleOf(specifier) ?? [])
        .filter((path) => project.workspace.sources.has(path))
    : [];
}

function messageOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}
