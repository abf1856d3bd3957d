import type { ts } from "ts-morph";
import type { Draft } from "./draft";

/**
 * Whether to take the better of two forms, where only the compiler can tell if it holds.
 * Once an error is blamed on `scope`, the next draft gets `false` and takes the plainer form.
 */
export function mayTryBetterForm(draft: Draft, scope: ts.Node): boolean {
  if (draft.constraints.sitesToLeave.has(scope)) return false;
  draft.attempts.push({ site: scope, changesType: true, shapesNewCode: true });
  return true;
}
