import type { Plan, ProgressListener, SiteAddress } from "../api";
import { Draft } from "../codegen/edits/draft";
import { RetryConstraints } from "../codegen/edits/retry-constraints";
import type { TemplateLibrary } from "../codegen/templates/library";
import { Refusal, VerificationFailure } from "../errors";
import { memoized } from "../memoized";
import { isLibraryPath } from "../project/paths";
import type { Project } from "../project/project";
import { copiesMadeBy, type Copy, offsetBefore } from "../syntax/code";
import { pathOf, placeAt, placeOf } from "../syntax/nodes";
import { capturedNames } from "../verify/bindings";
import { blameSites, type Fault } from "../verify/blame";
import { withFreshNames } from "../verify/fresh-names";
import { loadOrderFault } from "../verify/load-order";
import { mockFaults } from "../verify/mocks";
import { templateFaults } from "../verify/templates";
import { startTypeCheck } from "../verify/type-errors";
import { formattedPlan, idiomaticPlan, layoutEditsOf } from "./format-plan";
import { planOf } from "./plan";
import { declineSites } from "./sites";

const mostRounds = 8;

export interface PlanSettings {
  readonly onProgress?: ProgressListener;
  /** Whether the plan is only made to see if it can be, so that its layout does not matter. */
  readonly isRehearsal?: boolean;
  readonly skip?: readonly SiteAddress[];
}

/** Plans, verifies and formats. Where single sites spoil the result, it plans again without them. */
export function verifiedPlan(
  project: Project,
  templates: TemplateLibrary,
  fill: (draft: Draft) => void,
  { onProgress, isRehearsal, skip = [] }: PlanSettings,
): Plan {
  const constraints = new RetryConstraints();
  for (let round = 1; ; round++) {
    onProgress?.("Planning the change");
    const draft = new Draft(project, templates, constraints);
    const copies = copiesMadeBy(() => fill(draft));
    if (declineSites(draft, skip)) continue;
    const plan = idiomaticPlan(planOf(draft), draft, copies);
    if (plan.files.length === 0) {
      const [site] = plan.skipped;
      throw new Refusal(site?.reason ?? "There is nothing to change.", site);
    }
    onProgress?.("Checking the result");
    const known = constraints.size;
    const layoutOf = memoized((checked: Plan) => layoutEditsOf(checked, draft, copies));
    // Most first drafts pass, so they are laid out while the native compiler is still at work.
    const meanwhile = round === 1 && !isRehearsal ? layoutOf : (): void => {};
    const result = verified(project, plan, draft, copies, meanwhile);
    if (!(result instanceof Refusal))
      return isRehearsal ? result : formattedPlan(result, layoutOf(result), draft, copies);
    if (constraints.size === known || round >= mostRounds) throw withTemplateHint(result, project, templates);
  }
}

function verified(
  before: Project,
  plan: Plan,
  draft: Draft,
  copies: readonly Copy[],
  meanwhile: (plan: Plan) => void,
  mayRename = true,
): Plan | Refusal {
  const { constraints } = draft;
  const changes = plan.files.filter(({ path }) => !isLibraryPath(path));
  const finishTypeCheck = startTypeCheck(before, changes);
  const after = before.withTexts(new Map(changes.map((file) => [file.path, file.after])));
  const captures = capturedNames(before, after, changes, copies);
  const files = mayRename && captures.length > 0 && withFreshNames(after, plan.files, captures);
  if (files) return verified(before, { ...plan, files }, draft, copies, meanwhile, false);
  const faults = captures.map(({ use, original }): Fault => {
    const edits = plan.files.find(({ path }) => path === pathOf(use))?.edits ?? [];
    const file = before.fileAt(pathOf(use));
    const offset = file && offsetBefore(use.getStart(), edits);
    const reason = `\`${use.getText()}\` (${before.where(original)}) would mean something else.`;
    return { place: file ? placeAt(file, offset ?? 0) : placeOf(original), offset, reason };
  });
  faults.push(...mockFaults(before, after, changes), ...templateFaults(before, after, changes));
  if (faults[0]) {
    blameSites(faults, draft.attempts, constraints);
    return new VerificationFailure(faults[0].reason, faults[0].place);
  }
  // An import in its sorted place loads its module earlier than one at the end, so that is given up first.
  const blamesOrder = draft.sortedImports.length > 0;
  const loadFault = loadOrderFault(
    before,
    after,
    changes,
    blamesOrder ? new RetryConstraints() : constraints,
  );
  if (loadFault && blamesOrder) for (const path of draft.sortedImports) constraints.unsortedImports.add(path);
  if (loadFault) return loadFault;
  meanwhile(plan);
  const errors = finishTypeCheck(after);
  const [first] = errors;
  if (!first) return plan;
  blameSites(
    errors.map((error) => ({ ...error, reason: `Rewritten, it would not compile: ${error.message}` })),
    draft.attempts,
    constraints,
  );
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
