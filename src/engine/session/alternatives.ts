import type { Request } from "../api";
import { cursorAt } from "../semantics/cursor";
import type { Refactoring } from "./refactoring";
import type { Session } from "./session";

const mostOffered = 2;

/**
 * Refactorings that work where one has refused: the one that the refusal names, and then those of the Refactor menu
 * that stand nearest to it in `all`, which lists related ones together.
 */
export function alternativesTo(
  refused: Refactoring,
  all: readonly Refactoring[],
  session: Session,
  request: Request,
  instead?: string,
): Refactoring[] {
  const project = session.projectOf(request);
  const file = project.fileAt(request.file);
  if (!file) return [];
  const cursor = cursorAt(file, request.position);
  const distanceOf = (other: Refactoring): number =>
    other.id === instead ? 0 : Math.abs(all.indexOf(other) - all.indexOf(refused));
  const candidates = all
    .filter((other) => other !== refused && (other.id === instead || other.offeredAt(cursor)))
    .sort((a, b) => distanceOf(a) - distanceOf(b));
  const fitting: Refactoring[] = [];
  for (const candidate of candidates) {
    if (fitting.length < mostOffered && session.rehearse(candidate, request, false)) fitting.push(candidate);
  }
  return fitting;
}
