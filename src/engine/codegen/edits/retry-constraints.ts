import type { ts } from "ts-morph";

/** What verification learned from earlier drafts of the same change. */
export class RetryConstraints {
  /** Sites to leave alone, with the reason. */
  readonly sitesToLeave = new Map<ts.Node, string>();
  /** Those of them that the user wants left. */
  readonly declined = new Set<ts.Node>();
  /** Modules that a file must go on loading although it no longer uses them, by `loadKey`. */
  readonly keptLoads = new Set<string>();
  /** Files that must not load anything new, with the reason. */
  readonly noNewLoads = new Map<string, string>();
  /** Files whose new imports go last, because an earlier place would change the order of loading. */
  readonly unsortedImports = new Set<string>();

  get size(): number {
    return this.unsortedImports.size + this.sitesToLeave.size + this.keptLoads.size + this.noNewLoads.size;
  }
}

export function loadKey(importer: string, module: string): string {
  return `${importer}\n${module}`;
}
