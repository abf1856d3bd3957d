import type { Config } from "./configs";
import type { FileNames } from "./file-names";
import type { FileStore } from "./file-store";
import type { Package } from "./packages";

/** What resolving an import needs to know of a workspace. */
export interface Layout {
  readonly store: FileStore;
  readonly roots: readonly string[];
  readonly names: FileNames;
  readonly packages: readonly Package[];
  readonly sources: ReadonlySet<string>;
  configOf(file: string): Config;
  packageOf(file: string): Package | undefined;
  sourceOf(file: string): string | undefined;
}
