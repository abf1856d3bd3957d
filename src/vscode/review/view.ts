import type { Field } from "../../engine/api";
import { Refusal } from "../../engine/errors";
import type { Problem, View } from "../../webview/protocol";
import { saveEffects } from "../applying/save-effects";
import { EditorPaths } from "../editor-paths";
import { displayPath } from "../paths";
import type { Proposal } from "../planner";
import { sentenceOf } from "./sentence";

/**
 * What the panel shows of a proposal. `edited` is the option that the user changed last, which is taken for the cause
 * when the `previous` view had a plan and now there is none.
 */
export function viewOf(title: string, proposal: Proposal, previous?: View, edited?: string): View {
  const { fields, pictures } = proposal;
  const paths = new EditorPaths();
  const files = new Map<string, string>();
  const fileOf = (path: string): string => {
    if (!files.has(path)) files.set(path, displayPath(paths.of(path)));
    return files.get(path) ?? path;
  };
  if (proposal.routed) {
    const { plan, inEditor } = proposal.routed;
    const sites = plan.sites.map((site, index) => ({
      ...site,
      file: fileOf(site.path),
      code: proposal.siteCode[index] ?? "",
    }));
    const notes = [...plan.notes, ...saveEffects(inEditor)];
    return { title, sentence: sentenceOf(plan, pictures), notes, pictures, fields, sites };
  }

  const { error, alternatives } = proposal;
  const place = error instanceof Refusal ? error.place : undefined;
  const problem: Problem = {
    message: error.message,
    place: place && { ...place, file: fileOf(place.path) },
    alternatives: alternatives.map(({ id, title }) => ({ id, title })),
  };
  const wasSound = (option: string): boolean =>
    previous?.problem === undefined ||
    previous.fields.some((field) => field.option === option && field.problem);
  const blamed = fields.some((field) => field.problem)
    ? fields
    : fields.map((field) =>
        field.option === edited && wasSound(edited) ? { ...field, problem: error.message } : field,
      );
  const hadPlan = previous?.pictures.some(({ kind }) => kind === "classes");
  return {
    title,
    sentence: hadPlan
      ? "This cannot be applied. The diff shows the last plan that could."
      : "There is nothing to apply yet.",
    problem,
    notes: previous?.notes ?? [],
    pictures: [
      ...pictures,
      ...(previous?.pictures ?? []).filter(({ kind }) => !pictures.some((other) => other.kind === kind)),
    ],
    fields: withLaterFields(blamed, previous?.fields ?? []),
    sites: previous?.sites ?? [],
  };
}

/** The engine's form ends at a bad value. The fields below it stay as they were, so that the page does not jump. */
function withLaterFields(fields: readonly Field[], previous: readonly Field[]): Field[] {
  const last = previous.findIndex(({ option }) => option === fields.at(-1)?.option);
  const later = last < 0 && fields.length > 0 ? [] : previous.slice(last + 1);
  return [...fields, ...later.map((field) => ({ ...field, problem: undefined }))];
}
