import os from "node:os";
import type { Request } from "../api";
import type { FileStore } from "./file-store";
import { IgnoreRules } from "./ignored";
import { absolute, ancestors, dirname, isInside, join } from "./paths";

/** The folders in which users of the target's file are looked for. None lies inside another. */
export function findRoots(store: FileStore, request: Request): string[] {
  const tooWide = new Set([absolute("/"), absolute(os.homedir()), absolute(os.tmpdir())]);
  const has = (folder: string, ...names: string[]): boolean =>
    names.some((name) => store.exists(join(folder, name)));
  const mentions = (folder: string, name: string, key: string): boolean =>
    has(folder, name) && (store.read(join(folder, name))?.includes(`"${key}"`) ?? false);

  const above = ancestors(dirname(request.file)).filter((folder) => !tooWide.has(folder));
  const repository = above.find((folder) => has(folder, ".git"));
  // A folder that ignores the file, such as a cache or a scratch folder, is another project's.
  const owners = above
    .filter((folder) => !repository || isInside(folder, repository))
    .filter((folder) => !has(folder, ".gitignore") || !ignoresFolderOf(store, folder, request.file));

  const candidates = [
    dirname(request.file),
    owners.find((folder) => has(folder, "package.json")),
    owners.find((folder) => has(folder, "tsconfig.json", "jsconfig.json")),
    ...owners.filter(
      (folder) =>
        folder === repository ||
        (!request.folders && folder === request.cwd) ||
        has(folder, "pnpm-workspace.yaml", "lerna.json") ||
        mentions(folder, "package.json", "workspaces") ||
        mentions(folder, "tsconfig.json", "references"),
    ),
    ...(request.folders ?? []),
    request.tsconfig && dirname(request.tsconfig),
  ].filter((folder): folder is string => Boolean(folder));

  const roots = [...new Set(candidates)];
  return roots.filter((root) => !roots.some((other) => other !== root && isInside(root, other)));
}

/** Whether `folder` ignores a project of its own that holds the file, as opposed to its own build output. */
function ignoresFolderOf(store: FileStore, folder: string, file: string): boolean {
  const project = ancestors(dirname(file)).find((candidate) =>
    ["package.json", "tsconfig.json", "jsconfig.json"].some((name) => store.isFile(join(candidate, name))),
  );
  if (!project || project === folder || !isInside(project, folder)) return false;
  return new IgnoreRules(store, [folder]).ignores(project, true);
}
