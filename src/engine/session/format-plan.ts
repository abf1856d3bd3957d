import type { FileChange, Place, Plan, TextEdit } from "../api";
import { modelFileOf } from "../codegen/edits/destination";
import type { Draft } from "../codegen/edits/draft";
import { formattingOf } from "../codegen/format/format-change";
import { withFurtherEdits } from "../syntax/changes";
import { type Copy, shiftOffset } from "../syntax/code";
import { newErrors } from "../verify/type-errors";
import { offsetOf, placeIn } from "./plan";

const lineDirective = /@ts-(expect-error|ignore)/;

/** A verified plan in the project's layout. `copies` is the user's code that the plan has moved. */
export function formattedPlan(plan: Plan, draft: Draft, copies: readonly Copy[]): Plan {
  const { project } = draft;
  const withoutIndents = (code: string): string => code.replace(/\s*\n\s*/g, "\n");
  let moved: string | undefined;
  const isMoved = (statement: string): boolean => {
    moved ??= withoutIndents(copies.map(({ file, start, end }) => file.text.slice(start, end)).join("\0"));
    return moved.includes(withoutIndents(statement));
  };
  const formatting = new Map<string, TextEdit[]>();
  for (const change of plan.files) {
    const destination = draft.newCode.find((code) => code.destination.path === change.path)?.destination;
    const model = project.fileAt(change.path) ?? (destination && modelFileOf(destination));
    const edits = model ? formattingOf(project, change, model, isMoved) : [];
    if (edits.length > 0) formatting.set(change.path, edits);
  }
  const formatted = (change: FileChange): FileChange =>
    withFurtherEdits(change, formatting.get(change.path) ?? []);

  // Layout means nothing to the compiler, but for a directive that covers one line.
  const atRisk = plan.files.filter(({ path, after }) => formatting.has(path) && lineDirective.test(after));
  if (atRisk.length > 0) {
    const changes = plan.files.map(formatted);
    const after = project.withTexts(new Map(changes.map((change) => [change.path, change.after])));
    if (newErrors(project, after, changes).length > 0) for (const { path } of atRisk) formatting.delete(path);
  }

  const files = plan.files.map(formatted);
  const movedPlace = <T extends Place>(place: T): T => {
    const index = plan.files.findIndex(({ path }) => path === place.path);
    const [was, is, edits] = [plan.files[index], files[index], formatting.get(place.path)];
    return was && is && edits
      ? { ...place, ...placeIn(is, shiftOffset(offsetOf(place, was.after), edits)) }
      : place;
  };
  return {
    ...plan,
    files,
    skipped: plan.skipped.map(movedPlace),
    cursor: plan.cursor && movedPlace(plan.cursor),
  };
}
