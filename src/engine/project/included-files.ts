import type { ts } from "ts-morph";
import { type FolderChildren, matchFiles } from "../syntax/compiler-internals";
import type { FileStore } from "./file-store";
import { ancestors, join } from "./paths";

/** Reads a config's `include` and `exclude` from the store, by the case rules of the config's folder. */
export function configHost(store: FileStore, configFolder: string): ts.ParseConfigHost {
  const isCaseSensitive = !store.realPaths.ignoresCase(configFolder);
  // The compiler enters a folder by the first name that it meets. This shows it all names, short of a cycle.
  const visitKey = (folder: string): string =>
    ancestors(folder).findLast((above) => store.realPath(above) === store.realPath(folder)) ?? folder;
  return {
    useCaseSensitiveFileNames: isCaseSensitive,
    fileExists: (file) => store.isFile(file),
    readFile: (file) => store.read(file),
    readDirectory: (folder, extensions, excludes, includes, depth) =>
      matchFiles(
        folder,
        extensions,
        excludes,
        includes,
        isCaseSensitive,
        configFolder,
        depth,
        (inner) => childrenOf(store, inner),
        visitKey,
      ),
  };
}

export function childrenOf(store: FileStore, folder: string): FolderChildren {
  const files: string[] = [];
  const directories: string[] = [];
  for (const entry of store.entries(folder)) {
    const link = entry.isSymbolicLink() && join(folder, entry.name);
    if (link ? store.isFolder(link) : entry.isDirectory()) directories.push(entry.name);
    else if (!link || store.isFile(link)) files.push(entry.name);
  }
  return { files, directories };
}
