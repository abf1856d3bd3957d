import type { Place, SiteAddress } from "../api";

export function isAt({ path, line, column }: SiteAddress, place: Place): boolean {
  return line === place.line && (column ?? place.column) === place.column && path === place.path;
}
