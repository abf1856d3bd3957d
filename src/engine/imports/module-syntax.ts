import { ts } from "ts-morph";
import { modelFileOf, pathAt, type Spot } from "../edit/home";
import type { Project } from "../project/project";
import { isJavaScriptPath } from "../project/paths";

/** `import-equals` is TypeScript that must spell CommonJS out. A `script` has only globals. */
export type ModuleSyntax = "esm" | "commonjs" | "import-equals" | "script";

export function moduleSyntaxOf(project: Project, file: ts.SourceFile): ModuleSyntax {
  const { fileName } = file;
  if (isJavaScriptPath(fileName)) {
    const usesEsm = file.statements.some((statement) =>
      /^(import(?!\s*\()|export)\b/.test(statement.getText()),
    );
    if (fileName.endsWith(".cjs") || (!usesEsm && /\brequire\(|\bexports\b/.test(file.text)))
      return "commonjs";
  } else if (ts.isExternalModule(file) && mustSpellCommonJs(project, fileName)) return "import-equals";
  return ts.isExternalModule(file) ? "esm" : "script";
}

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
