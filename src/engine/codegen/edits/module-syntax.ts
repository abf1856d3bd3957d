import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { type ModuleSyntax, moduleSyntaxOf } from "../../semantics/module-syntax";
import { modelFileOf, pathAt, type Spot } from "./home";

export function moduleSyntaxAt(project: Project, at: Spot): ModuleSyntax {
  const path = pathAt(at);
  if (/\.m[jt]s$/.test(path)) return "esm";
  const model = modelFileOf(at);
  return path.endsWith(".cjs")
    ? "commonjs"
    : project.rememberFor("module syntax", model, () => moduleSyntaxOf(project, model));
}

function mustSpellCommonJs(project: Project, path: string): boolean {
  const { verbatimModuleSyntax, module = ts.ModuleKind.ESNext } = project.optionsOf(path);
  const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const isCommonJs =
    module === ts.ModuleKind.CommonJS ||
    path.endsWith(".cts") ||
    (isNode && project.resolver.formatOf(path) === ts.ModuleKind.CommonJS);
  return !!verbatimModuleSyntax && isCommonJs;
}
