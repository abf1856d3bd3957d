import { ts } from "ts-morph";
import type { Field, Obstacle, Plan, ProgressListener, Prompt, Request } from "../api";
import { Draft } from "../codegen/edits/draft";
import { RetryConstraints } from "../codegen/edits/retry-constraints";
import { TemplateLibrary } from "../codegen/templates/library";
import { classDiagramOf } from "../diagram/class-diagram";
import { Refusal, UsageError } from "../errors";
import type { Picture } from "../pictures";
import { type Disk, realDisk } from "../project/disk";
import { FileStore } from "../project/file-store";
import { requireLinksAgree } from "../project/linked-files";
import { ParseCache } from "../project/parse-cache";
import { isComponentPath, isSourcePath, relative } from "../project/paths";
import { Project } from "../project/project";
import { findRoots } from "../project/roots";
import { type Scope, scopeAround } from "../project/scope";
import { Workspace } from "../project/workspace";
import { type Cursor, cursorAt } from "../semantics/cursor";
import { placeAt, refuse } from "../syntax/nodes";
import { nativeCompiler } from "../verify/native/native-compiler";
import { anticipateTypeCheck } from "../verify/type-errors";
import { OptionReader } from "./options";
import { type PlanSettings, verifiedPlan } from "./planner";
import type { Refactoring } from "./refactoring";

/** The hosts' way into the engine. It keeps the last project for as long as no file changes. */
export class Session {
  private readonly parsed = new ParseCache();
  private last?: { readonly key: string; readonly workspace: Workspace; project?: Project };

  constructor(private readonly disk: Disk = realDisk) {}

  plan(refactoring: Refactoring, request: Request, onProgress?: ProgressListener): Plan {
    return this.planWith(refactoring, request, { onProgress, skip: request.skip });
  }

  private planWith(refactoring: Refactoring, request: Request, settings: PlanSettings): Plan {
    const { file } = request;
    const started = this.withFileStarted(refactoring, request);
    if (started !== request) {
      const plan = this.planWith(refactoring, started, settings);
      const path = this.workspaceOf(started).names.of(file);
      const files = plan.files.map((change) =>
        change.path === path ? { path, after: change.after, edits: [] } : change,
      );
      return { ...plan, files };
    }
    return withinLimits(() => {
      settings.onProgress?.("Reading the project");
      const { project, target, reader } = this.aim(refactoring, request);
      const options = reader.read();
      const templates = new TemplateLibrary(
        project.workspace.names.of(request.file),
        request.trusted === false ? [] : project.workspace.roots,
      );
      try {
        const plan = verifiedPlan(
          project,
          templates,
          (draft) => refactoring.plan(target, options, draft),
          settings,
        );
        requireLinksAgree(project, plan.files);
        return plan;
      } finally {
        nativeCompiler.rest();
        this.parsed.dropDrafts();
      }
    });
  }

  /** The first option that is neither given nor among those already asked for. */
  nextPrompt(refactoring: Refactoring, request: Request, asked: readonly string[]): Prompt | undefined {
    return withinLimits(() => this.aim(refactoring, request).reader.nextPrompt(asked));
  }

  /** What is wrong with an option's value. */
  validate(refactoring: Refactoring, request: Request, option: string): string | undefined {
    return objectionTo(() => this.aim(refactoring, request).reader.read(option));
  }

  /** The options as a form. Refuses only if the refactoring has no target there. */
  fields(refactoring: Refactoring, request: Request): Field[] {
    return withinLimits(() => this.aim(refactoring, request).reader.fields());
  }

  /** The refactoring's own picture, if it has one, and then the class diagram of the plan, if there is a plan. */
  pictures(refactoring: Refactoring, request: Request, plan: Plan | undefined): Picture[] {
    const { project, reader } = this.aim(refactoring, this.withFileStarted(refactoring, request));
    const pictures: (Picture | undefined)[] = [];
    try {
      const classes = plan && classDiagramOf(project, plan.files);
      objectionTo(() => reader.read());
      objectionTo(() => pictures.push(refactoring.picture?.(reader.context, classes?.boxes ?? [])));
      return [...pictures, classes].filter((picture) => picture !== undefined);
    } finally {
      this.parsed.dropDrafts();
    }
  }

  /** Why the refactoring does not apply at the cursor with its defaults. The result is drafted, but not verified. */
  obstacle(refactoring: Refactoring, request: Request): Obstacle | undefined {
    const reason = objectionTo(() => this.draft(refactoring, request));
    if (reason === undefined) return undefined;
    let stage: Obstacle["stage"] = "target";
    objectionTo(() => {
      const fields = this.fields(refactoring, request);
      const isAnswerable = ({ problem, kind, choices }: Field): boolean =>
        problem !== undefined && (kind !== "choice" || (choices?.length ?? 0) > 1);
      if (fields.length > 0) stage = fields.some(isAnswerable) ? "option" : "plan";
    });
    return { reason, stage };
  }

  /** The changes of a refactoring, or nothing if it would refuse. Unless `isChecked` it is only drafted, and they are left out. */
  rehearse(
    refactoring: Refactoring,
    request: Request,
    isChecked: boolean,
  ): Pick<Plan, "files" | "rewritten"> | undefined {
    let changes: Pick<Plan, "files" | "rewritten"> = { files: [], rewritten: 0 };
    const objection = objectionTo(() => {
      // A broken template of the user's is no reason to keep quiet: the refactoring will name it.
      if (isChecked)
        changes = this.planWith(refactoring, { ...request, trusted: false }, { isRehearsal: true });
      else this.draft(refactoring, request);
    });
    return objection === undefined ? changes : undefined;
  }

  workspaceOf(request: Request): Workspace {
    const store = this.storeFor(request);
    const roots = findRoots(store, request);
    const tsconfig = request.tsconfig && store.realPaths.keepingLink(request.tsconfig);
    const key = JSON.stringify([roots, tsconfig, store.realPath(request.cwd)]);
    const state = this.last?.key === key ? this.last.workspace.refresh(request.buffers) : "outdated";
    if (this.last && state !== "unchanged") this.last.project = undefined;
    if (!this.last || state === "outdated") {
      this.last = undefined;
      if (request.tsconfig && !store.isFile(request.tsconfig)) {
        throw new UsageError(`There is no tsconfig ${relative(request.cwd, request.tsconfig)}.`);
      }
      this.last = { key, workspace: new Workspace(store, roots, tsconfig) };
    }
    return this.last.workspace;
  }

  /** The project around the request's file. `onScope` hears of a new one before anything is parsed. */
  projectOf(request: Request, onScope?: (scope: Scope) => void): Project {
    const shown = relative(request.cwd, request.file);
    if (!this.storeFor(request).isFile(request.file)) throw new UsageError(`There is no file ${shown}.`);
    if (!isSourcePath(request.file) && !isComponentPath(request.file))
      throw new UsageError(`${shown} is not a TypeScript or JavaScript file.`);
    const workspace = this.workspaceOf(request);
    const file = workspace.names.of(request.file);
    if (!workspace.sources.has(file)) {
      const reason = "The file is ignored, build output or part of a dependency, so it is not edited.";
      throw new Refusal(reason, { path: file, line: 1, column: 1 });
    }
    const known = this.last?.project;
    if (known?.config === workspace.configOf(file) && known.fileAt(file)) return known;
    const scope = scopeAround(workspace, file);
    onScope?.(scope);
    const project = Project.open(scope, this.parsed, workspace.store.realPath(request.cwd));
    if (this.last) this.last.project = project;
    return project;
  }

  private draft(refactoring: Refactoring, request: Request): void {
    const { project, target, reader } = this.aim(refactoring, request);
    const draft = new Draft(project, new TemplateLibrary(request.file, []), new RetryConstraints());
    refactoring.plan(target, reader.read(), draft);
  }

  /** A refactoring that starts files finds a missing one empty. */
  private withFileStarted({ startsFiles }: Refactoring, request: Request): Request {
    const { file, buffers } = request;
    const isMissing = startsFiles && !this.storeFor(request).exists(file);
    return isMissing ? { ...request, buffers: { ...buffers, [file]: "" } } : request;
  }

  private storeFor({ buffers }: Request): FileStore {
    return new FileStore(buffers, this.disk);
  }

  private aim(
    refactoring: Refactoring,
    request: Request,
  ): { project: Project; target: unknown; reader: OptionReader } {
    const project = this.projectOf(request, (scope) => nativeCompiler.load(scope));
    const file = project.fileAt(project.workspace.names.of(request.file));
    if (!file) throw new Refusal("The file cannot be read.", { path: request.file, line: 1, column: 1 });
    if (project.isGenerated(file))
      refuse(file, "The file is generated, so an edit would be lost. Change what it is generated from.");
    anticipateTypeCheck(project, file.fileName);
    const target = refactoring.findTarget(soundCursor(project, file, request), project);
    return {
      project,
      target,
      reader: new OptionReader(refactoring.options, request.options, target, project),
    };
  }
}

/** A syntax error blocks only if it hides the target or lies in the same top-level statement. */
function soundCursor(project: Project, file: ts.SourceFile, request: Request): Cursor {
  const errors = project.program.getSyntacticDiagnostics(file);
  const refusalFor = ({ messageText, start }: ts.DiagnosticWithLocation): Refusal =>
    new Refusal(
      `The code has a syntax error: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
      placeAt(file, start),
    );
  let cursor: Cursor;
  try {
    cursor = cursorAt(file, request.position);
  } catch (error) {
    throw errors[0] ? refusalFor(errors[0]) : error;
  }
  const statement = file.statements.find(({ end }) => cursor.offset < end) ?? file;
  const isUnclosed = (start: number): boolean =>
    statement === file.statements.at(-1) && start >= statement.end;
  const blocking = errors.find(
    ({ start }) => (statement.getStart() < start && start < statement.end) || isUnclosed(start),
  );
  if (blocking) throw refusalFor(blocking);
  return cursor;
}

function objectionTo(action: () => unknown): string | undefined {
  try {
    withinLimits(action);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal || error instanceof UsageError) return error.message;
    throw error;
  }
}

export function withinLimits<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError) || !error.message.includes("call stack")) throw error;
    throw new Refusal("The code is nested too deeply for the compiler to read.");
  }
}
