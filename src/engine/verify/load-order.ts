import type { FileChange } from "../api";
import { loadKey, type RetryConstraints } from "../codegen/edits/retry-constraints";
import type { VerificationFailure } from "../errors";
import type { Project } from "../project/project";
import { LoadCheck, type Remedy } from "./load-check";

/**
 * Checks that the changed program still loads: nothing is used before it is initialised, and modules with
 * effects run as they did. Where that fails, it finds the imports to keep or to do without.
 */
export function loadOrderFault(
  before: Project,
  after: Project,
  changes: readonly FileChange[],
  constraints: RetryConstraints,
): VerificationFailure | undefined {
  const check = new LoadCheck(before, after, changes);
  const fault = check.faultWith(new Map());
  if (!fault) return undefined;

  const edited = changes.filter((change) => change.before !== undefined).map(({ path }) => path);
  const keeping = edited.filter((path) => check.droppedBy(path).length > 0);
  const adding = edited.filter((path) =>
    check.newEdges(path).some((module) => !check.oldEdges(path).includes(module)),
  );
  const remedies = new Map<string, Remedy>(keeping.map((path) => [path, "keep"]));
  if (check.faultWith(remedies)) {
    for (const path of adding) remedies.set(path, "revert");
    if (check.faultWith(remedies)) return fault;
  }
  for (const [path, remedy] of remedies) {
    remedies.delete(path);
    const remaining = check.faultWith(remedies);
    if (!remaining) continue;
    if (
      keeping.includes(path) &&
      (remedy === "keep" || !check.faultWith(new Map([...remedies, [path, "keep"]])))
    ) {
      for (const module of check.droppedBy(path)) constraints.keptLoads.add(loadKey(path, module));
      check.settle(path, "keep");
    } else {
      constraints.noNewLoads.set(path, `${before.shown(path)} cannot import it. ${remaining.message}`);
      check.settle(path, "revert");
    }
  }
  return fault;
}
