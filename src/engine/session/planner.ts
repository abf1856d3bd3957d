import type { Plan, ProgressListener } from "../api";
import { Draft } from "../codegen/edits/draft";
import { RetryConstraints } from "../codegen/edits/retry-constraints";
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
  const constraints = new RetryConstraints();
  for (let round = 1; ; round++) {
    onProgress?.("Planning the change");
    const draft = new Draft(project, templates, constraints);
    fill(draft);
    const plan = planOf(draft);
    if (plan.files.length === 0) {
      const [site] = plan.skipped;
      throw new Refusal(site?.reason ?? "There is nothing to change.", site);
    }
    onProgress?.("Checking the result");
    const known = constraints.size;
    const failure = verify(project, plan, draft, constraints);
    if (!failure) return plan;
    if (constraints.size === known || round === mostRounds)
      throw withTemplateHint(failure, project, templates);
  }
}

function verify(
  before: Project,
  plan: Plan,
  draft: Draft,
  constraints: RetryConstraints,
): Refusal | undefined {
  const after = before.withTexts(new Map(plan.files.map((file) => [file.path, file.after])));
  const loadFault = loadOrderFault(before, after, plan.files, constraints);
  if (loadFault) return loadFault;
  const errors = newErrors(before, after, plan.files);
  const [first] = errors;
  if (!first) return undefined;
  blameSites(errors, draft.attempts, constraints);
  return new VerificationFailure(
    `The result would not compile: ${first.message} In: \`${first.lineText}\``,
    first.place,
  );
}

function withTemplateHint(failure: Refusal, project: Project, templates: TemplateLibrary): Refusal {
  const custom = templates.ownInUse.map((path) => project.shown(path));
  if (custom.length > 0) failure.message += ` It was generated from ${custom.join(", ")}.`;
  return failure;
}
