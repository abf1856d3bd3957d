import { isExhaustive, neverEnds } from "../../engine/patterns/branching/coverage";
import { lacksDefault } from "../../engine/patterns/branching/ladders";
import type { Project } from "../../engine/project/project";
import type { ConstructionChoice } from "./choice";

/** Whether a choice always yields a value: `closed` if so, `exhaustive` if only its types say so, `open` if not. */
export type Ending = "closed" | "exhaustive" | "open";

export function endingOf(project: Project, { fork, roles, variable }: ConstructionChoice): Ending {
  if (!fork || variable) return "closed";
  const yieldsNothing = [...roles].some(
    ([arm, { kind }]) =>
      kind === "stays" || (kind === "moves" && !arm.fallsThrough && !neverEnds(project, arm)),
  );
  const gaps = [
    fork,
    ...[...roles.values()].flatMap((role) => (role.kind === "nested" ? role.fork : [])),
  ].filter(lacksDefault);
  if (yieldsNothing || !gaps.every((gap) => isExhaustive(project, gap))) return "open";
  return gaps.length > 0 ? "exhaustive" : "closed";
}
