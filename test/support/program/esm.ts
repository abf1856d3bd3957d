import { createRequire, isBuiltin } from "node:module";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import ts from "typescript";
import type { Sources } from "./sources";

/** Needs Node's --experimental-vm-modules, which vitest.config.mjs passes. */
export async function runAsEsm(entry: string, sources: Sources, context: vm.Context): Promise<void> {
  const modules = new Map<string, vm.Module>();
  let linking = Promise.resolve();

  function moduleAt(id: string): vm.Module {
    const module = modules.get(id) ?? (isBuiltin(id) ? builtIn(id) : fromSource(id));
    modules.set(id, module);
    return module;
  }

  function builtIn(id: string): vm.Module {
    const loaded = createRequire(entry)(id);
    const exported = { ...loaded, default: loaded };
    const module: vm.SyntheticModule = new vm.SyntheticModule(
      Object.keys(exported),
      () => Object.entries(exported).forEach(([name, value]) => module.setExport(name, value)),
      { context },
    );
    return module;
  }

  function fromSource(file: string): vm.Module {
    return new vm.SourceTextModule(sources.transpile(file, ts.ModuleKind.ESNext), {
      context,
      identifier: file,
      initializeImportMeta: (meta) => (meta.url = pathToFileURL(file).href),
      importModuleDynamically: (specifier) => evaluate(imported(specifier, file)),
    });
  }

  function imported(specifier: string, importer: string): vm.Module {
    return moduleAt(isBuiltin(specifier) ? specifier : sources.resolve(specifier, importer));
  }

  async function evaluate(module: vm.Module): Promise<vm.Module> {
    // Two graphs that share modules cannot be linked at the same time.
    linking = linking.then(async () => {
      if (module.status === "unlinked")
        await module.link((specifier, { identifier }) => imported(specifier, identifier));
    });
    await linking;
    await module.evaluate();
    return module;
  }

  await evaluate(moduleAt(entry));
}
