import type { Project } from "../../project/project";
import { type ModuleSyntax, moduleSyntaxOf } from "../../semantics/module-syntax";
import { type InsertionPoint, modelFileOf, pathAt } from "./destination";

export function moduleSyntaxAt(project: Project, at: InsertionPoint): ModuleSyntax {
  const path = pathAt(at);
  if (/\.m[jt]s$/.test(path)) return "esm";
  const model = modelFileOf(at);
  return path.endsWith(".cjs")
    ? "commonjs"
    : project.rememberFor("module syntax", model, () => moduleSyntaxOf(project, model));
}
