import { ts } from "ts-morph";
import type { Project } from "../project";
import { isConst } from "../syntax/nodes";
import { exportsOf, moduleSymbolOf, symbolOf } from "./symbols";

/** The entry point through which a published package offers a declaration to code that cannot be seen. */
export function publishingEntryOf(project: Project, declaration: ts.Node): string | undefined {
  const holder =
    ts.isExpression(declaration) && isConst(declaration.parent) ? declaration.parent : declaration;
  return publishedSymbols(project).get(symbolOf(project, holder));
}

function publishedSymbols(project: Project): ReadonlyMap<ts.Symbol, string> {
  return project.remember("published", () => {
    const { workspace } = project;
    const published = new Map<ts.Symbol, string>();
    const add = (module: ts.Symbol, entry: string): void => {
      for (const symbol of exportsOf(project, module).keys()) {
        if (published.has(symbol)) continue;
        published.set(symbol, entry);
        if (symbol.flags & ts.SymbolFlags.ValueModule) add(symbol, entry);
      }
    };
    for (const owner of workspace.packages.filter(({ manifest }) => manifest.name && !manifest.private)) {
      for (const entry of workspace.entryPointsOf(owner)) {
        const file = project.fileAt(entry);
        const module = file && moduleSymbolOf(project, file);
        if (module) add(module, entry);
      }
    }
    return published;
  });
}
