// The sites of a draft as the user sees them, and those that the user wants left.
import type { ts } from "ts-morph";
import type { Place, Site, SiteAddress } from "../api";
import type { Draft } from "../codegen/edits/draft";
import type { Project } from "../project/project";
import { placeOf, refuse } from "../syntax/nodes";
import { isAt } from "./site-addresses";

const [longestLead, longestLine] = [24, 120];
const declinedReason = "You chose to leave it.";

/**
 * Has the next draft leave the rewritten sites that the addresses name. Returns whether there were any.
 * Refuses for a site that the change cannot do without.
 */
export function declineSites(draft: Draft, addresses: readonly SiteAddress[]): boolean {
  if (addresses.length === 0) return false;
  const { sitesToLeave } = draft.constraints;
  const { names } = draft.project.workspace;
  const named = addresses.map((address) => ({ ...address, path: names.of(address.path) }));
  const sites = draft.rewrittenSites.filter((site) => {
    const place = placeOf(site);
    return named.some((address) => isAt(address, place));
  });
  const optional = new Set(draft.optionalSites);
  const needed = sites.find((site) => !optional.has(site) || draft.constraints.declined.has(site));
  if (needed) refuse(needed, "This site cannot be left: it has to change with the rest.");
  for (const site of sites) {
    sitesToLeave.set(site, declinedReason);
    draft.constraints.declined.add(site);
  }
  if (sites.length > 0) return true;
  const listed = new Set(draft.skipped.map(keyOf));
  for (const site of draft.constraints.declined)
    if (!listed.has(keyOf(placeOf(site)))) draft.skip(site, declinedReason);
  return false;
}

export function sitesOf(draft: Draft): Site[] {
  const optional = new Set<ts.Node>(draft.optionalSites);
  const sites: Site[] = [
    ...draft.skipped.map((site) => ({ ...site, status: "left" as const })),
    ...[...draft.constraints.declined].map((site) => ({ ...placeOf(site), status: "declined" as const })),
    ...draft.rewrittenSites.map((site) => ({
      ...placeOf(site),
      status: optional.has(site) ? ("optional" as const) : ("required" as const),
    })),
  ];
  return [...new Map(sites.map((site) => [keyOf(site), site])).values()].sort((a, b) =>
    a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1,
  );
}

/** The code on each place's line: with its start cut short if the place lies far to the right, or is not the line's first. */
export function linesAt(project: Project, places: readonly Place[]): string[] {
  const files = new Map<string, string[]>();
  return places.map(({ path, line, column }, index) => {
    if (!files.has(path)) files.set(path, project.textOf(path).split(/\r\n|\r|\n/));
    const text = files.get(path)?.[line - 1] ?? "";
    const lead = text.slice(0, column - 1).trimStart();
    const isSecond = places[index - 1]?.path === path && places[index - 1]?.line === line;
    const kept = isSecond ? 0 : longestLead;
    const shownLead =
      lead.length > kept ? `… ${lead.slice(lead.length - kept).replace(/^\w*\s*/, "")}` : lead;
    return (shownLead + text.slice(column - 1, column - 1 + longestLine)).trim();
  });
}

function keyOf({ path, line, column }: Place): string {
  return `${path}:${line}:${column}`;
}
