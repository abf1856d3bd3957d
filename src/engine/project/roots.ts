import os from "node:os";
import type { Request } from "../api";
import type { FileStore } from "./file-store";
import { IgnoreRules } from "./ignored";
import { absolute, ancestors, dirname, isInside, join, relative } from "./paths";
import type { RealPaths } from "./real-paths";

/** The real paths of the folders in which users of the target's file are looked for. None lies inside another. */
export function findRoots(store: FileStore, request: Request): string[] {
  const { file, folders = [], tsconfig } = request;
  // A link may lead into a project or out of one, so the file belongs to what lies above it at either end.
  const spellings = new Set([file, store.realPath(file)]);
  const candidates = [
    dirname(file),
    ...[...spellings].flatMap((spelling) => projectFoldersAbove(store, spelling, request)),
    ...folders,
    ...(tsconfig ? [dirname(tsconfig)] : []),
  ];
  const roots = [...new Set(candidates.map((folder) => store.realPath(folder)))];
  return roots.filter((root) => !roots.some((other) => other !== root && isInside(root, other)));
}

/** Whether the folder holds too much else to be a project. */
export function isShared(realPaths: RealPaths, folder: string): boolean {
  const shared = [os.homedir(), os.tmpdir()].map((path) => realPaths.of(absolute(path)));
  return dirname(folder) === folder || shared.includes(realPaths.of(folder));
}

function projectFoldersAbove(store: FileStore, file: string, { folders, cwd }: Request): string[] {
  const has = (folder: string, ...names: string[]): boolean =>
    names.some((name) => store.exists(join(folder, name)));
  const mentions = (folder: string, name: string, key: string): boolean =>
    has(folder, name) && (store.read(join(folder, name))?.includes(`"${key}"`) ?? false);

  const above = ancestors(dirname(file)).filter((folder) => !isShared(store.realPaths, folder));
  const repositories = above.filter((folder) => has(folder, ".git"));
  // A submodule's users are in the repository around it.
  const repository = repositories.find((folder, index) => {
    const outer = repositories[index + 1];
    const modules = outer && has(outer, ".gitmodules") ? (store.read(join(outer, ".gitmodules")) ?? "") : "";
    return !modules
      .split("\n")
      .some((line) => /^\s*path\s*=\s*(.*?)\s*$/.exec(line)?.[1] === relative(outer ?? folder, folder));
  });
  // A folder that ignores the file, such as a cache or a scratch folder, is another project's.
  const owners = above
    .filter((folder) => !repository || isInside(folder, repository))
    .filter((folder) => !has(folder, ".gitignore") || !ignoresFolderOf(store, folder, file));

  return [
    owners.find((folder) => has(folder, "package.json")),
    owners.find((folder) => has(folder, "tsconfig.json", "jsconfig.json")),
    ...owners.filter(
      (folder) =>
        folder === repository ||
        (!folders && store.realPath(folder) === store.realPath(cwd)) ||
        has(folder, "pnpm-workspace.yaml", "lerna.json", "nx.json", "deno.json", "deno.jsonc") ||
        mentions(folder, "package.json", "workspaces") ||
        mentions(folder, "tsconfig.json", "references"),
    ),
  ].filter((folder) => folder !== undefined);
}

/** Whether `folder` ignores a project of its own that holds the file, as opposed to its own build output. */
function ignoresFolderOf(store: FileStore, folder: string, file: string): boolean {
  const project = ancestors(dirname(file)).find((candidate) =>
    ["package.json", "tsconfig.json", "jsconfig.json"].some((name) => store.isFile(join(candidate, name))),
  );
  if (!project || project === folder || !isInside(project, folder)) return false;
  return new IgnoreRules(store, [folder]).ignores(project, true);
}
