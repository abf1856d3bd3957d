import type { ts } from "ts-morph";
import type { SkippedSite, TextEdit } from "../../api";
import { Refusal } from "../../errors";
import { scriptsOf } from "../../project/components";
import { isComponentPath } from "../../project/paths";
import type { Project } from "../../project/project";
import { describeUnseenUse, markupUseAt } from "../../semantics/unseen-uses";
import { asSpan, indentAt, indentRest, type Span } from "../../syntax/code";
import { placeOf } from "../../syntax/nodes";
import type { TemplateLibrary } from "../templates/library";
import { renderTemplate } from "../templates/render";
import { type Style, styleOf } from "../templates/style";
import {
  type Declared,
  type Destination,
  type InsertionPoint,
  isJavaScriptAt,
  modelFileOf,
} from "./destination";
import type { ImportRequest } from "./import-requests";
import type { RetryConstraints } from "./retry-constraints";

export interface FileEdit extends TextEdit {
  readonly file: ts.SourceFile;
}

export interface NewCode {
  readonly destination: Destination;
  readonly code: string;
}

export interface Attempt {
  readonly site: ts.Node;
  /** Whether the rewrite gives the site another type, which can break code far from it. */
  readonly changesType: boolean;
  /** Whether an error in a new file may be due to it. */
  readonly shapesNewCode?: boolean;
}

/**
 * A change in the making. Edits are made against the original text and must not overlap.
 * Imports are worked out at the end, from what the edited text uses.
 */
export class Draft {
  readonly edits: FileEdit[] = [];
  /** The declarations of new files. */
  readonly newCode: NewCode[] = [];
  /** The first of these gets the cursor. */
  readonly highlights: (FileEdit | NewCode)[] = [];
  readonly declared: Declared[] = [];
  readonly importRequests: ImportRequest[] = [];
  /** The files in which a new import stands before others, for the sake of their order. */
  readonly sortedImports: string[] = [];
  readonly rewrittenSites: ts.Node[] = [];
  /** Those of the rewritten sites that the user may decline. */
  readonly optionalSites: ts.Node[] = [];
  readonly skipped: SkippedSite[] = [];
  readonly notes: string[] = [];
  readonly attempts: Attempt[] = [];

  constructor(
    readonly project: Project,
    readonly templates: TemplateLibrary,
    readonly constraints: RetryConstraints,
  ) {}

  /** Replaces a node or a span with code, which is indented like the line where it starts. */
  replace(source: ts.Node | Span, code: string): FileEdit {
    const { file, start, end } = asSpan(source);
    return this.splice(file, start, end, indentRest(code, indentAt(file, start)));
  }

  insert(file: ts.SourceFile, offset: number, code: string): FileEdit {
    return this.replace({ file, start: offset, end: offset }, code);
  }

  apply(file: ts.SourceFile, edits: readonly TextEdit[]): void {
    for (const { start, end, text } of edits) this.replace({ file, start, end }, text);
  }

  /** As `replace`, for text that is indented already. */
  splice(file: ts.SourceFile, start: number, end: number, text: string): FileEdit {
    requireEditable(this.project, { file, start, end });
    const edit = { file, start, end, text };
    this.edits.push(edit);
    return edit;
  }

  /** `template` is `<refactoring>/<part>`. The code comes out in the style and language of the insertion point. */
  render(template: string, data: object, at: InsertionPoint): string {
    const output = { style: this.styleAt(at), isJavaScript: isJavaScriptAt(at) };
    return renderTemplate(this.templates.get(template), data, output);
  }

  styleAt(at: InsertionPoint): Style {
    return styleOf(this.project, modelFileOf(at));
  }

  /** Rewrites one site and counts it. If that is refused, or spoils the result, the site is left and listed. */
  rewrite(site: ts.Node, change: () => void, { changesType = false, isRequired = false } = {}): boolean {
    const reason = this.constraints.sitesToLeave.get(site) ?? this.tentatively(change)?.message;
    if (reason !== undefined) {
      this.skip(site, reason);
      return false;
    }
    this.attempts.push({ site, changesType });
    if (isRequired) this.rewrittenSites.push(site);
    else this.countOptional(site);
    return true;
  }

  /** Counts a rewritten site that the next draft would leave if it were among `constraints.declined`. */
  countOptional(site: ts.Node): void {
    this.rewrittenSites.push(site);
    this.optionalSites.push(site);
  }

  /** Makes a part of the change, or takes all of that part back and returns its refusal. */
  tentatively(change: () => void): Refusal | undefined {
    const lists = Object.values(this).filter((value): value is unknown[] => Array.isArray(value));
    const lengths = lists.map(({ length }) => length);
    try {
      change();
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      lists.forEach((list, index) => list.splice(lengths[index] ?? 0));
      return error;
    }
  }

  skip(site: ts.Node, reason: string): void {
    const use = markupUseAt(this.project, site);
    this.skipped.push(
      use
        ? { path: use.path, line: use.line, column: 1, reason: describeUnseenUse(use) }
        : { ...placeOf(site), reason },
    );
  }

  /** Why a site was left. */
  reasonFor(site: ts.Node): string {
    const { path, line, column } = placeOf(site);
    return (
      this.skipped.findLast((left) => left.path === path && left.line === line && left.column === column)
        ?.reason ?? ""
    );
  }

  note(text: string): void {
    this.notes.push(text);
  }
}

export function requireEditable(project: Project, { file, start, end }: Span): void {
  const path = file.fileName;
  const isInScript = (): boolean =>
    scriptsOf(path, project.textOf(path)).some((script) => script.start <= start && end <= script.end);
  const problem = project.isGenerated(file)
    ? "is generated"
    : !project.isEditable(file) && "is ignored or not part of the project";
  if (problem) throw new Refusal(`${project.shown(path)} would have to change, but ${problem}.`);
  if (isComponentPath(path) && !isInScript())
    throw new Refusal(`${project.shown(path)} would have to change outside its script.`);
}
