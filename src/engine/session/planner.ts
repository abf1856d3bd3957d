import type { Plan, ProgressListener } from "../api";
import { Draft } from "../codegen/edits/draft";
import { Lessons } from "../codegen/edits/lessons";
import type { TemplateLibrary } from "../codegen/templates/library";
import { Refusal, VerificationFailure } from "../errors";
import type { Project } from "../project/project";
import { blameSites } from "../verify/blame";
import { loadOrderFault } from "../verify/load-order";
import { newErrors } from "../verify/type-errors";
import { planOf } from "./plan";

const mostRounds = 8;

/** Plans and verifies. Where single sites spoil the result, it plans again without them. */
export function verifiedPlan(
  project: Project,
  templates: TemplateLibrary,
  fill: (draft: Draft) => void,
  onProgress?: ProgressListener,
): Plan {
  const lessons = new Lessons();
  for (let round = 1; ; round++) {
    onProgress?.("Planning the change");
    const draft = new Draft(project, templates, lessons);
    fill(draft);
    const plan = planOf(draft);
    if (plan.files.length === 0) {
      const [site] = plan.skipped;
      throw new Refusal(site?.reason ?? "There is nothing to change.", site);
    }
    onProgress?.("Checking the result");
    const known = lessons.size;
    const failure = verify(project, plan, draft, lessons);
    if (!failure) return plan;
    if (lessons.size === known || round === mostRounds) throw withTemplateHint(failure, project, templates);
  }
}

function verify(before: Project, plan: Plan, draft: Draft, lessons: Lessons): Refusal | undefined {
  const after = before.withTexts(new Map(plan.files.map((file) => [file.path, file.after])));
  const loadFault = loadOrderFault(before, after, plan.files, lessons);
  if (loadFault) return loadFault;
  const errors = newErrors(before, after, plan.files);
  const [first] = errors;
  if (!first) return undefined;
  blameSites(errors, draft.attempts, lessons);
  return new VerificationFailure(
    `The result would not compile: ${first.message} In: \`${first.lineText}\``,
    first.place,
  );
}

function withTemplateHint(failure: Refusal, project: Project, templates: TemplateLibrary): Refusal {
  const own = templates.ownInUse.map((path) => project.shown(path));
  if (own.length > 0) failure.message += ` It was generated from ${own.join(", ")}.`;
  return failure;
}
