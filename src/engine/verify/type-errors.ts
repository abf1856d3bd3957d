import { debuglog } from "node:util";
import type { ts } from "ts-morph";
import type { FileChange, Place, TextEdit } from "../api";
import { VerificationFailure } from "../errors";
import type { Config } from "../project/configs";
import { isJavaScriptPath } from "../project/paths";
import type { Project } from "../project/project";
import { filesSeeing } from "../semantics/module-graph";
import { lineEndAt, lineStartAt, offsetBefore } from "../syntax/code";
import { specifiersOf } from "../syntax/compiler-internals";
import { placeAt } from "../syntax/nodes";
import type { CompileError, FileErrors } from "./native/messages";
import { nativeCompiler } from "./native/native-compiler";
import { losesRules } from "./native/options";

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

const debug = debuglog("patternsmith");

/** Lets the native compiler find the old errors around a file while a change to it is planned. */
export function anticipateTypeCheck(project: Project, path: string): void {
  project.remember("anticipation", () =>
    nativeCompiler.anticipate(project.scope, filesToCheck(project, [path]).get(project.config) ?? []),
  );
}

/** The errors that a change brings to the changed files or, if it brings none there, to those that depend on them. */
export function newErrors(before: Project, after: Project, changes: readonly FileChange[]): NewError[] {
  return startTypeCheck(before, changes)(after);
}

/** As `newErrors`, in two steps, between which the native compiler works. */
export function startTypeCheck(
  before: Project,
  changes: readonly FileChange[],
): (after: Project) => NewError[] {
  const edits = new Map(changes.map((change) => [change.path, change.edits]));
  const files = filesToCheck(before, [...edits.keys()]);
  const drafts = new Map(changes.map((change) => [change.path, change.after]));
  const nativeErrorsIn = nativeCompiler.check(before.scope, drafts, files);

  return (after) => {
    let plainChecks = 0;
    const added = (path: string, errors: FileErrors): CompileError[] =>
      withoutOld(errors, before.textOf(path), edits.get(path) ?? []);
    const oldErrorsIn = (path: string): readonly CompileError[] =>
      before.rememberFor("errors", path, () => plainErrorsIn(before, path));
    const isRepeated = (path: string, { code, message }: CompileError): boolean =>
      repeatableCodes.has(code) &&
      [...edits.keys(), ...importedBy(after, path)].some((other) =>
        oldErrorsIn(other).some((old) => old.message === message),
      );
    const checkPlainly = (path: string): CompileError[] => {
      plainChecks++;
      const now = errorsOfResult(after, path);
      return now.length
        ? added(path, { now, old: oldErrorsIn(path) }).filter((error) => !isRepeated(path, error))
        : [];
    };
    const check = (path: string): CompileError[] => {
      const config = configChecking(before, path);
      const native = nativeErrorsIn(path);
      const suspected = native ? added(path, native) : [];
      // It also rejects code that older compilers accept, so it has the last word only where it is the project's own.
      const sure = config.isForNativeCompiler
        ? suspected.filter(({ code }) => !repeatableCodes.has(code))
        : [];
      if (sure.length > 0) return sure;
      const isSettled =
        native && suspected.length === 0 && !(edits.has(path) && mayOverlook(config, path, native));
      const errors = isSettled ? [] : checkPlainly(path);
      if (native && errors.length !== suspected.length)
        debug("The compilers differ on %s: %j and %j", path, suspected, errors);
      return errors;
    };
    const errorsAmong = (paths: readonly string[]): NewError[] =>
      paths.flatMap((path) =>
        check(path).map((error) => located(before, after, path, edits.get(path) ?? [], error)),
      );

    const paths = [...files.values()].flat();
    const inChanged = errorsAmong(paths.filter((path) => edits.has(path)));
    const errors = inChanged.length > 0 ? inChanged : errorsAmong(paths.filter((path) => !edits.has(path)));
    debug("Files to check: %d. Checked by ts-morph's compiler: %d.", paths.length, plainChecks);
    return errors;
  };
}

/** Whether TypeScript 7 may pass a changed file that the project's compiler rejects. */
function mayOverlook(config: Config, path: string, { now }: FileErrors): boolean {
  if (config.isForNativeCompiler) return false;
  // An old error that only it sees would excuse a new one. Where something is missing, both see the old errors.
  const hasUnexplainedErrors = now.length > 0 && !now.some(({ code }) => repeatableCodes.has(code));
  // It no longer knows some rules for how code is written, and reads JavaScript in its own way.
  return hasUnexplainedErrors || losesRules(config) || isJavaScriptPath(path);
}

/** The changed files, and then all that depend on them, by the config that checks each. */
function filesToCheck(project: Project, changed: readonly string[]): Map<Config, string[]> {
  const { sources } = project.workspace;
  const byConfig = new Map<Config, string[]>();
  // Neighbours share types, which a checker then works out once.
  for (const path of new Set([...changed, ...[...filesSeeing(project, changed)].sort()])) {
    if (!sources.has(path) && project.paths.has(path)) continue;
    const config = configChecking(project, path);
    if (!byConfig.has(config)) byConfig.set(config, []);
    byConfig.get(config)?.push(path);
  }
  return byConfig;
}

function configChecking(project: Project, path: string): Config {
  const config = project.workspace.configOf(path);
  return config.path === undefined || config.fault ? project.config : config;
}

/** Each old error excuses one: of its kind on the same line, or else with its message. */
function withoutOld({ now, old }: FileErrors, oldText: string, edits: readonly TextEdit[]): CompileError[] {
  const unmatched = [...old];
  const excuse = (isSame: (other: CompileError) => boolean): boolean => {
    const index = unmatched.findIndex(isSame);
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  };
  return now
    .filter(({ code, start }) => {
      const line = lineStartAt(oldText, offsetBefore(start, edits));
      return !excuse((other) => other.code === code && lineStartAt(oldText, other.start) === line);
    })
    .filter(({ message }) => !excuse((other) => other.message === message));
}

/** Some valid code trips an assertion of the compiler, and would stop the project's own `tsc` too. */
function errorsOfResult(after: Project, path: string): CompileError[] {
  try {
    return plainErrorsIn(after, path);
  } catch (error) {
    if (!(error instanceof Error) || !error.message.startsWith("Debug Failure")) throw error;
    throw new VerificationFailure(
      `TypeScript itself fails on the result in ${after.shown(path)}: ${error.message}`,
    );
  }
}

/** By ts-morph's compiler, in the program in which the file's own config compiles it. */
export function plainErrorsIn(project: Project, path: string): CompileError[] {
  const configured = project.under(configChecking(project, path));
  const { program } = configured.fileAt(path) ? configured : project;
  const file = project.paths.has(path) ? program.getSourceFile(path) : undefined;
  if (!file) return [];
  const { declaration, isolatedDeclarations } = program.getCompilerOptions();
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...(declaration || isolatedDeclarations ? program.getDeclarationDiagnostics(file) : []),
  ].map(({ code, start = 0, messageText }) => ({
    code,
    start,
    message: typeof messageText === "string" ? messageText : messageText.messageText,
  }));
}

function located(
  before: Project,
  after: Project,
  path: string,
  edits: readonly TextEdit[],
  { message, start }: CompileError,
): NewError {
  const [original, file] = [before.fileAt(path), after.fileAt(path) as ts.SourceFile];
  const { text } = file;
  const offset = original && offsetBefore(start, edits);
  return {
    message,
    lineText: text.slice(lineStartAt(text, start), lineEndAt(text, start)).trim().slice(0, 120),
    place: original ? placeAt(original, offset ?? 0) : placeAt(file, start),
    offset,
  };
}

/** The files that a new file was generated from are among those that it imports. */
function importedBy(project: Project, path: string): string[] {
  return project
    .filesAt([path])
    .flatMap(specifiersOf)
    .flatMap((specifier) => project.moduleOf(specifier) ?? [])
    .filter((module) => project.workspace.sources.has(module));
}
