import { ts } from "ts-morph";
import { isComponentPath, isJavaScriptPath } from "../project/paths";
import type { Project } from "../project/project";

/** `import-equals` is TypeScript that must spell CommonJS out. A `script` has only globals. */
export type ModuleSyntax = "esm" | "commonjs" | "import-equals" | "script";

export function moduleSyntaxOf(project: Project, file: ts.SourceFile): ModuleSyntax {
  const { fileName } = file;
  if (isComponentPath(fileName)) return "esm";
  if (isJavaScriptPath(fileName)) {
    const usesEsm = file.statements.some((statement) =>
      /^(import(?!\s*\()|export)\b/.test(statement.getText()),
    );
    if (fileName.endsWith(".cjs") || (!usesEsm && /\brequire\(|\bexports\b/.test(file.text)))
      return "commonjs";
  } else if (ts.isExternalModule(file) && mustSpellCommonJs(project, fileName)) return "import-equals";
  return ts.isExternalModule(file) ? "esm" : "script";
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
