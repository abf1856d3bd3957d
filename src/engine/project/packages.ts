import { exports as resolveExports } from "resolve.exports";
import type { FileStore } from "./file-store";
import { dirname, join } from "./paths";

interface Manifest {
  readonly name?: string;
  readonly private?: boolean;
  readonly type?: string;
  readonly bin?: unknown;
  readonly scripts?: unknown;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly peerDependencies?: object;
  readonly source?: unknown;
  readonly types?: unknown;
  readonly typings?: unknown;
  readonly module?: unknown;
  readonly main?: unknown;
  readonly exports?: unknown;
  readonly imports?: Readonly<Record<string, unknown>>;
}

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest;
}

export function readPackage(store: FileStore, path: string): Package {
  const folder = dirname(path);
  try {
    return { folder, manifest: { ...(JSON.parse(store.read(path) ?? "{}") as Manifest) } };
  } catch {
    return { folder, manifest: {} };
  }
}

/** Every string in a nest of export conditions. */
export function leavesOf(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return value && typeof value === "object" ? Object.values(value).flatMap(leavesOf) : [];
}

function mainFiles({ source, types, typings, module, main }: Manifest): string[] {
  return [source, types, typings, module, main].filter((file) => typeof file === "string");
}

/** The files that the manifest offers to importers, as it spells them: often build output, some with a `*`. */
export function entryFiles({ folder, manifest }: Package): string[] {
  const named = [...mainFiles(manifest), ...leavesOf(manifest.exports)];
  return (named.length > 0 ? named : ["index"]).map((file) => join(folder, file));
}

/** The files that a subpath such as `.` or `./util` may stand for. */
export function filesOfSubpath(
  { folder, manifest }: Package,
  subpath: string,
  conditions = ["types"],
): string[] {
  if (manifest.exports === undefined) {
    return (subpath === "." ? [...mainFiles(manifest), "index"] : [subpath]).map((file) =>
      join(folder, file),
    );
  }
  const exported = { name: manifest.name ?? "", exports: manifest.exports } as Parameters<
    typeof resolveExports
  >[0];
  return [false, true].flatMap((require) => {
    try {
      const files = resolveExports(exported, subpath, { require, conditions }) ?? [];
      return files.map((file) => join(folder, file));
    } catch {
      return [];
    }
  });
}
