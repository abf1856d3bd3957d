import { ts } from "ts-morph";
import type { Place } from "../api";
import type { Attempt } from "../codegen/edits/draft";
import type { RetryConstraints } from "../codegen/edits/retry-constraints";
import { pathOf, statementOf } from "../syntax/nodes";

export interface Fault {
  readonly place: Place;
  /** In the text as it is now. Absent in a new file. */
  readonly offset?: number;
  /** Why a site that causes it is left. */
  readonly reason: string;
}

/** Marks the sites that caused the errors, so that the next draft leaves them. If any error has no such site, none is marked. */
export function blameSites(
  errors: readonly Fault[],
  attempts: readonly Attempt[],
  constraints: RetryConstraints,
): void {
  const culprits = errors.map((error) => ({ error, sites: culpritsOf(error, attempts) }));
  if (culprits.some(({ sites }) => sites.length === 0)) return;
  // A sure culprit may be behind the other errors too, so guesses wait for the next round.
  const nearest = Math.min(...culprits.map(({ sites }) => sites[0]?.distance ?? 0));
  for (const { error, sites } of culprits) {
    for (const { site } of sites.filter(({ distance }) => distance === nearest)) {
      constraints.sitesToLeave.set(site, error.reason);
    }
  }
}

function culpritsOf(
  { place, offset }: Fault,
  attempts: readonly Attempt[],
): { site: ts.Node; distance: number }[] {
  const surrounds = (node: ts.Node | undefined): boolean =>
    node !== undefined &&
    offset !== undefined &&
    pathOf(node) === place.path &&
    node.pos <= offset &&
    offset < node.end;
  const circles: ((attempt: Attempt) => boolean)[] = [
    ({ site }) => surrounds(site),
    ({ site }) => surrounds(statementOf(site)) && !ts.isClassLike(statementOf(site)),
    ({ site, changesType }) => changesType && surrounds(ts.findAncestor(site.parent, ts.isFunctionLike)),
    ({ site, changesType }) => changesType && offset !== undefined && pathOf(site) === place.path,
    ({ changesType, shapesNewCode }) => (offset === undefined ? !!shapesNewCode : changesType),
  ];
  const distance = circles.findIndex((isInCircle) => attempts.some(isInCircle));
  return attempts.filter((attempt) => circles[distance]?.(attempt)).map(({ site }) => ({ site, distance }));
}
