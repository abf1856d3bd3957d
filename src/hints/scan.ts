import { ts } from "ts-morph";
import type { FileChange, Place, ProgressListener, Request } from "../engine/api";
import { UsageError } from "../engine/errors";
import type { Config } from "../engine/project/configs";
import { isGenerated } from "../engine/project/file-rules";
import { isInside, isSourcePath, join, relative } from "../engine/project/paths";
import type { Project } from "../engine/project/project";
import { excessiveGrowthOf } from "../engine/session/growth";
import { type Session, withinLimits } from "../engine/session/session";
import { refactorings } from "../refactorings";
import type { Hint, HintSettings } from "./api";
import { hintsInFile } from "./file-rules";
import { hintsInProject } from "./project-rules";

export interface ScanRequest extends Omit<Request, "file" | "position" | "options"> {
  /** Files and folders. */
  readonly paths: readonly string[];
  readonly settings: HintSettings;
}

/** In lines: an interface, three cases and their table. That much growth says nothing against a fix. */
const smallestPattern = 25;

/** The hints of all rules, without those whose refactoring would refuse, or more than triple the code. */
export function scan(session: Session, request: ScanRequest, onProgress?: ProgressListener): Hint[] {
  const seen = new Set<string>();
  const hints = request.paths.flatMap((path) => {
    onProgress?.("Reading the project");
    return groupsUnder(session, request, path).flatMap((group) => {
      const paths = group.filter((path) => !seen.has(path) && seen.add(path));
      const [file] = paths;
      if (file === undefined) return [];
      const found = withinLimits(() =>
        hintsAmong(session.projectOf({ ...request, file, options: {} }), paths, request.settings, onProgress),
      );
      return fixableAmong(session, request, found, onProgress);
    });
  });
  return hints.sort((a, b) =>
    a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1,
  );
}

/** The sources at or below a path, those that one project holds together. */
function groupsUnder(session: Session, request: ScanRequest, path: string): string[][] {
  const workspace = session.workspaceOf({
    ...request,
    options: {},
    file: isSourcePath(path) ? path : join(path, "any.ts"),
  });
  if (!workspace.store.exists(path))
    throw new UsageError(`There is no file or folder ${relative(request.cwd, path)}.`);
  const groups = new Map<Config, { included: string[]; loose: string[] }>();
  for (const source of workspace.sources) {
    if (
      !isInside(source, path) &&
      !isInside(workspace.store.realPath(source), workspace.store.realPath(path))
    )
      continue;
    if (!isSourcePath(source) || isGenerated(workspace, source, workspace.store.read(source) ?? "")) continue;
    const config = workspace.configOf(source);
    const group = groups.get(config) ?? { included: [], loose: [] };
    groups.set(config, group);
    (config.files.has(source) ? group.included : group.loose).push(source);
  }
  // A project that is opened at a file which no config includes holds both kinds.
  return [...groups.values()].map(({ included, loose }) => [...loose, ...included]);
}

function hintsAmong(
  project: Project,
  paths: readonly string[],
  settings: HintSettings,
  onProgress?: ProgressListener,
): Hint[] {
  const files = project.filesAt(paths).filter(({ isDeclarationFile }) => !isDeclarationFile);
  onProgress?.(`Looking through ${files.length} files`);
  return [
    ...hintsInProject(project, files, settings),
    ...files.flatMap((file) => hintsInFile(file, settings)),
  ];
}

/** Verifying takes time, so a fix that is much like one that passed is only drafted. */
function fixableAmong(
  session: Session,
  request: ScanRequest,
  hints: readonly Hint[],
  onProgress?: ProgressListener,
): Hint[] {
  const passed = new Set<string>();
  const keyOf = ({ path, line, column }: Place): string => `${path}:${line}:${column}`;
  return hints.filter((hint, index) => {
    onProgress?.(`Trying fix ${index + 1} of ${hints.length}`);
    const { rule, path, line, column, refactoring, fixes, message } = hint;
    const key = rule === "bypassed-factory" ? message : `${refactoring} ${keyOf(hint)}`;
    const fix = refactorings.find(({ id }) => id === refactoring);
    const aimed = { ...request, file: path, position: { line, column }, options: fixes[0]?.options ?? {} };
    const { files, rewritten } = (fix && session.rehearse(fix, aimed, !passed.has(key))) ?? {};
    // Names that no call uses make no call plainer.
    if (rule === "flag-constructor" && rewritten === 0) return false;
    const touched = files && touchedCodeOf(session.projectOf(aimed), files);
    if (!touched || excessiveGrowthOf(files, touched, smallestPattern)) return false;
    passed.add(key);
    if (rule === "repeated-construction")
      for (const copy of hint.related) passed.add(`${refactoring} ${keyOf(copy)}`);
    return true;
  });
}

/** The functions, or else the members and statements, in which a fix changes something. */
function touchedCodeOf(project: Project, files: readonly FileChange[]): string[] {
  const holders = files.flatMap(({ path, edits }) => {
    const statements: readonly ts.Node[] = project.fileAt(path)?.statements ?? [];
    return statements
      .flatMap((statement): readonly ts.Node[] =>
        ts.isClassDeclaration(statement) ? statement.members : [statement],
      )
      .filter((node) => edits.some(({ start, end }) => node.getStart() < end && start < node.end));
  });
  return holders.filter((node) => !ts.isImportDeclaration(node)).map((node) => node.getText());
}
