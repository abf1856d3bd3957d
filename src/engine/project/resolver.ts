import { ts } from "ts-morph";
import type { Config } from "./configs";
import { childrenOf } from "./included-files";
import type { Layout } from "./layout";
import { filesOfSubpath } from "./packages";
import { dirname, extensionOf, isComponentPath, join, relative } from "./paths";

export interface Resolution extends ts.ResolvedModuleFull {
  /** Whether the compiler, left to itself, would find another file or none. */
  readonly isRedirected?: boolean;
}

/** Resolves each import by the config of the file that holds it, and to source in place of build output. */
export class Resolver {
  readonly host: ts.ModuleResolutionHost;
  private readonly caches = new Map<Config, ts.ModuleResolutionCache>();

  constructor(
    private readonly workspace: Layout,
    /** Files that a plan is about to create. */
    private readonly newFiles: ReadonlySet<string> = new Set(),
    /** A resolver that does not know those files, and has most answers already. */
    private readonly base?: Resolver,
  ) {
    const { store } = workspace;
    this.host = {
      fileExists: (path) =>
        store.isFile(path) || (newFiles.size > 0 && newFiles.has(workspace.names.of(path))),
      directoryExists: (path) =>
        store.isFolder(path) || [...newFiles].some((file) => file.startsWith(path.replace(/\/?$/, "/"))),
      readFile: (path) => store.read(path),
      realpath: (path) => store.realPath(path),
      getCurrentDirectory: () => workspace.roots[0] ?? "/",
      getDirectories: (path) => (store.isFolder(path) ? [...childrenOf(store, path).directories] : []),
    };
  }

  withNewFiles(newFiles: Iterable<string>): Resolver {
    return new Resolver(this.workspace, new Set(newFiles), this);
  }

  cacheOf(config: Config): ts.ModuleResolutionCache {
    let cache = this.caches.get(config);
    if (!cache) {
      const packageJsons = this.base?.cacheOf(config).getPackageJsonInfoCache();
      cache = ts.createModuleResolutionCache(config.folder, (path) => path, config.options, packageJsons);
      this.caches.set(config, cache);
    }
    return cache;
  }

  /** Whether Node loads the file as an ES module or as CommonJS, where the config makes that matter. */
  formatOf(file: string): ts.ResolutionMode {
    const config = this.workspace.configOf(file);
    const packageJsons = this.cacheOf(config).getPackageJsonInfoCache();
    return ts.getImpliedNodeFormatForFile(file, packageJsons, this.host, config.options);
  }

  resolve(
    specifier: string,
    from: string,
    mode: ts.ResolutionMode,
    config = this.workspace.configOf(from),
  ): Resolution | undefined {
    const known = this.base?.resolve(specifier, from, mode, config);
    if (known || (this.base && this.newFiles.size === 0)) return known;
    // A page's `/src/a.ts` starts at the folder that is served.
    if (specifier.startsWith("/") && isComponentPath(from)) {
      const served = join(this.workspace.packageOf(from)?.folder ?? dirname(from), specifier);
      const module = this.resolve(`./${relative(dirname(from), served)}`, from, mode, config);
      return module && { ...module, isRedirected: true };
    }
    const cache = this.cacheOf(config);
    const found = ts.resolveModuleName(
      specifier,
      from,
      config.options,
      this.host,
      cache,
      undefined,
      mode,
    ).resolvedModule;
    const name = found && this.workspace.names.of(found.resolvedFileName);
    if (name?.includes("/node_modules/")) return found;
    if (found && name && this.newFiles.has(name)) return { ...found, resolvedFileName: name };
    const source = name ? this.workspace.sourceOf(name) : this.inWorkspacePackage(specifier);
    if (!source || (found?.resolvedFileName === source && !found.isExternalLibraryImport)) return found;
    return {
      resolvedFileName: source,
      extension: extensionOf(source),
      isExternalLibraryImport: false,
      isRedirected: true,
    };
  }

  /** Finds a package of the workspace that is not linked or not built. */
  private inWorkspacePackage(specifier: string): string | undefined {
    return this.workspace.packages
      .filter(({ manifest }) => manifest.name && `${specifier}/`.startsWith(`${manifest.name}/`))
      .flatMap((owner) => filesOfSubpath(owner, `.${specifier.slice(owner.manifest.name?.length)}`))
      .map((file) => this.workspace.sourceOf(this.workspace.names.of(file)))
      .find(Boolean);
  }
}
