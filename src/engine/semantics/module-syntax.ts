import { ts } from "ts-morph";
import { isJavaScriptPath } from "../project/paths";
import type { Project } from "../project/project";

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
