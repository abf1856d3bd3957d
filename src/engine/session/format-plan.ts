import type { ts } from "ts-morph";
import type { FileChange, Place, Plan, TextEdit } from "../api";
import { modelFileOf } from "../codegen/edits/destination";
import type { Draft } from "../codegen/edits/draft";
import { smallestEdits } from "../codegen/format/align";
import { formattingOf } from "../codegen/format/format-change";
import { idiomEdits } from "../codegen/format/idioms";
import { lineWidthOf } from "../codegen/format/layouts";
import { keptRules, suppressionEdits } from "../codegen/format/suppressions";
import { modelFilesOf } from "../codegen/templates/style";
import type { Range } from "../project/components";
import { type LintRule, lintRuleIsOn } from "../project/formatters/eslint-config";
import { isJavaScriptPath } from "../project/paths";
import type { Project } from "../project/project";
import { rangesAfter, withFurtherEdits } from "../syntax/changes";
import { type Copy, shiftOffset, sortEdits } from "../syntax/code";
import { onlyRespellsSites } from "../syntax/respelling";
import { newErrors } from "../verify/type-errors";
import { offsetOf, placeIn } from "./plan";

/** From a directive to the end of the line that it covers. */
const lineDirectives = /@ts-(?:expect-error|ignore).*(?:\s*\/\/.*)*\s*.*/g;

/** A plan whose generated code has the project's idioms. `copies` is the user's code that the plan has moved. */
export function idiomaticPlan(plan: Plan, draft: Draft, copies: readonly Copy[]): Plan {
  const { project } = draft;
  const isMoved = movedCodeTest(copies);
  const edits = editsByPath(plan, draft, (change, model) => {
    const { path, before, after, edits } = change;
    if (before !== undefined && onlyRespellsSites(before, edits)) return [];
    const { indent, semicolons } = draft.styleAt(model);
    const wanted = idiomEdits({
      file: project.syntaxOf(path, after),
      written: writtenRanges(change),
      keeps: (rule: LintRule) => lintRuleIsOn(project, path, rule) === true,
      isMoved,
      models: modelFilesOf(project, model),
      indent,
      semicolon: semicolons ? ";" : "",
      lineWidth: () => lineWidthOf(project, path, model),
    });
    return smallestEdits(after, wanted);
  });
  return withEdits(plan, edits);
}

/** A verified plan in the project's layout, with the comments that its linter needs. */
export function formattedPlan(
  plan: Plan,
  layout: Map<string, TextEdit[]>,
  draft: Draft,
  copies: readonly Copy[],
): Plan {
  const { project } = draft;
  const laidOut = laidOutPlan(plan, layout, project);
  const edits = editsByPath(laidOut, draft, (change, model) => {
    const { path, before, edits } = change;
    if (isJavaScriptPath(path) || (before !== undefined && onlyRespellsSites(before, edits))) return [];
    const kept = keptRules(modelFilesOf(project, model), (rule) => lintRuleIsOn(project, path, rule));
    return kept.length > 0
      ? suppressionEdits(project.syntaxOf(path, change.after), writtenRanges(change), kept)
      : [];
  });
  if (edits.size === 0) return laidOut;
  // A comment can make a formatter lay out the code around it anew.
  const commented = withEdits(laidOut, edits);
  return laidOutPlan(commented, layoutEditsOf(commented, draft, copies), project);
}

/** By path, in the offsets of the plan's new texts. */
export function layoutEditsOf(plan: Plan, draft: Draft, copies: readonly Copy[]): Map<string, TextEdit[]> {
  const isMoved = movedCodeTest(copies);
  return editsByPath(plan, draft, (change, model) => formattingOf(draft.project, change, model, isMoved));
}

function writtenRanges({ before, after, edits }: FileChange): Range[] {
  return before === undefined ? [{ start: 0, end: after.length }] : rangesAfter(edits);
}

function laidOutPlan(plan: Plan, edits: Map<string, TextEdit[]>, project: Project): Plan {
  const formatted = withEdits(plan, edits);
  // Layout means nothing to the compiler, but for a directive that covers one line.
  const atRisk = plan.files.filter(({ path, after }) =>
    [...after.matchAll(lineDirectives)].some(({ 0: lines, index }) =>
      edits.get(path)?.some(({ start, end }) => start <= index + lines.length && index <= end),
    ),
  );
  if (atRisk.length === 0) return formatted;
  const after = project.withTexts(new Map(formatted.files.map((change) => [change.path, change.after])));
  const harmed = new Set(newErrors(project, after, formatted.files).map(({ place }) => place.path));
  if (harmed.size === 0) return formatted;
  for (const path of harmed) edits.delete(path);
  const notes = [...harmed].map(
    (path) =>
      `The change to ${project.shown(path)} is not formatted: a \`@ts-\` comment would no longer cover its line.`,
  );
  return withEdits({ ...plan, notes: [...plan.notes, ...notes] }, edits);
}

function movedCodeTest(copies: readonly Copy[]): (code: string) => boolean {
  const withoutIndents = (code: string): string => code.replace(/\s*\n\s*/g, "\n");
  let moved: string | undefined;
  return (code) => {
    moved ??= withoutIndents(copies.map(({ file, start, end }) => file.text.slice(start, end)).join("\0"));
    return moved.includes(withoutIndents(code));
  };
}

/** `model` is the file that changes, or the one that a new file follows. */
function editsByPath(
  plan: Plan,
  draft: Draft,
  editsOf: (change: FileChange, model: ts.SourceFile) => TextEdit[],
): Map<string, TextEdit[]> {
  const byPath = new Map<string, TextEdit[]>();
  for (const change of plan.files) {
    const destination = draft.newCode.find((code) => code.destination.path === change.path)?.destination;
    const model = draft.project.fileAt(change.path) ?? (destination && modelFileOf(destination));
    const edits = model ? editsOf(change, model) : [];
    if (edits.length > 0) byPath.set(change.path, sortEdits(edits));
  }
  return byPath;
}

function withEdits(plan: Plan, byPath: ReadonlyMap<string, readonly TextEdit[]>): Plan {
  const files = plan.files.map((change) => withFurtherEdits(change, byPath.get(change.path) ?? []));
  const moved = <T extends Place>(place: T): T => {
    const index = plan.files.findIndex(({ path }) => path === place.path);
    const [was, is, edits] = [plan.files[index], files[index], byPath.get(place.path)];
    return was && is && edits
      ? { ...place, ...placeIn(is, shiftOffset(offsetOf(place, was.after), edits)) }
      : place;
  };
  return { ...plan, files, skipped: plan.skipped.map(moved), cursor: plan.cursor && moved(plan.cursor) };
}
