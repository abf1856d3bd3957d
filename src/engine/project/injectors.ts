// What is known about frameworks that inject dependencies. The next one is an entry here.
import { dependenciesAt } from "./file-rules";
import type { Layout } from "./layout";

export interface Injector {
  /** The package that exports its decorators. */
  readonly module: string;
  /** Marks a class that it can construct. */
  readonly decorator: string;
  /** Where such a class is made known to it. */
  readonly registration: string;
}

const injectors: readonly Injector[] = [
  {
    module: "@nestjs/common",
    decorator: "Injectable",
    registration: "the `providers` of the module that uses it",
  },
  {
    module: "@angular/core",
    decorator: "Injectable",
    registration: "the `providers` of the application, a route or a component",
  },
];

/** Those that the manifests above a file name. */
export function injectorsAt(workspace: Layout, path: string): Injector[] {
  const dependencies = dependenciesAt(workspace, path);
  return injectors.filter(({ module }) => dependencies.includes(module));
}
