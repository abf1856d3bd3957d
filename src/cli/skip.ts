import type { Plan, Request, SiteAddress } from "../engine/api";
import { UsageError } from "../engine/errors";
import { relative } from "../engine/project/paths";
import { parseTarget } from "../engine/project/target-text";
import type { Session } from "../engine/session/session";
import { isAt } from "../engine/session/site-addresses";

const mostLinesShown = 20;

export function parseSite(text: string, cwd: string): SiteAddress {
  const { file, position } = /.:\d+$/.test(text) ? parseTarget(text, cwd) : {};
  if (!file || !position || !("line" in position) || position.endLine !== undefined)
    throw new UsageError(`--skip takes path:line or path:line:column, not "${text}".`);
  return { path: file, line: position.line, column: position.column };
}

/** An address that misses would let a site change that the user meant to keep. */
export function requireSitesAt(request: Request, { sites }: Plan, session: Session): void {
  for (const address of request.skip ?? []) {
    const path = session.workspaceOf(request).names.of(address.path);
    if (sites.some((site) => isAt({ ...address, path }, site))) continue;
    const inFile = sites.filter((site) => site.path === path);
    const places = inFile.map(({ line, column }) => (address.column ? `${line}:${column}` : line));
    const shown = [...new Set(places)].slice(0, mostLinesShown).join(", ");
    const given = [relative(request.cwd, address.path), address.line, address.column]
      .filter(Boolean)
      .join(":");
    throw new UsageError(
      `There is no site to skip at ${given}. That file has ${shown ? `sites at ${shown}` : "none"}.`,
    );
  }
}
