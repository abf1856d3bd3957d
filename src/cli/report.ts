import type { Place, Plan } from "../engine/api";
import type { Refusal } from "../engine/errors";
import { relative } from "../engine/project/paths";
import { summarize } from "../engine/session/summary";

export type Status = "planned" | "applied";

/** `path:line: message`, which terminals and editors turn into a link. */
function atPlace(place: Place, message: string, cwd: string): string {
  return `${relative(cwd, place.path)}:${place.line}: ${message}`;
}

export function describeRefusal({ place, message, option }: Refusal, cwd: string): string {
  const text = option === undefined ? message : `${message} Choose with \`--${option}\`.`;
  return place ? atPlace(place, text, cwd) : text;
}

export function describePlan(plan: Plan, status: Status, cwd: string): string {
  const lines = [
    `${summarize(plan, status === "applied" ? "done" : "planned")}.`,
    ...plan.skipped.map((site) => atPlace(site, site.reason, cwd)),
    ...plan.notes.map((note) => `Note: ${note}`),
  ];
  return `${lines.join("\n")}\n`;
}

export function planAsJson(plan: Plan, status: Status, cwd: string, diagram?: string): string {
  return toJson({
    status,
    files: plan.files.map(({ path, before }) => ({
      path: relative(cwd, path),
      created: before === undefined,
    })),
    rewritten: plan.rewritten,
    skipped: plan.skipped.map(({ path, line, reason }) => ({ path: relative(cwd, path), line, reason })),
    notes: plan.notes,
    diagram,
  });
}

export function refusalAsJson(refusal: Refusal, cwd: string): string {
  const reason = describeRefusal(refusal, cwd);
  return toJson({ status: "refused", reason, files: [], rewritten: 0, skipped: [], notes: [] });
}

export function toJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}
