import { ts } from "ts-morph";
import { parseSource } from "../project/components";
import {
  isErased,
  isInDecoratedSignature,
  isInDocComment,
  isScopeLookup,
  occurrences,
} from "../syntax/identifiers";
import { importsOf } from "../syntax/imports";
import { isInJavaScript, someDescendant, statementOf } from "../syntax/nodes";

export type Usage = "none" | "type" | "value";

/** How a file uses a name that it imports, or would have to. Without a checker, shadowing is not noticed. */
export function usageOf(
  file: ts.SourceFile,
  name: string,
  options: ts.CompilerOptions,
  checker?: ts.TypeChecker,
): Usage {
  if (
    name === jsxFactoryOf(file, options) &&
    someDescendant(file, (node) => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node))
  )
    return "value";
  const uses = occurrences(file, name).filter(
    // A link in a comment is no use to a linter, but JavaScript has its types there.
    (use) =>
      isScopeLookup(use) &&
      (isInJavaScript(file) || !isInDocComment(use)) &&
      !(checker && isShadowed(checker, use, name)),
  );
  if (uses.length === 0) return "none";
  const isValue = (use: ts.Node): boolean =>
    !isErased(use) || (!!options.emitDecoratorMetadata && isInDecoratedSignature(use));
  return uses.some(isValue) ? "value" : "type";
}

/** The name that JSX compiles to calls of, where it has to be imported. */
export function jsxFactoryOf(
  file: ts.SourceFile,
  { jsx, jsxFactory = "React", jsxImportSource }: ts.CompilerOptions,
): string | undefined {
  const header = file.text.slice(0, file.statements[0]?.getStart(file));
  const isAutomatic =
    jsx === ts.JsxEmit.ReactJSX ||
    jsx === ts.JsxEmit.ReactJSXDev ||
    jsxImportSource !== undefined ||
    header.includes("@jsxImportSource");
  const isClassic = !isAutomatic || /@jsxRuntime\s+classic/.test(header);
  return isClassic ? (/@jsx\s+([\w$]+)/.exec(header)?.[1] ?? jsxFactory.split(".")[0]) : undefined;
}

/** Texts parsed and bound each on its own: enough to tell what a name refers to within a file. */
export function bindAlone(texts: ReadonlyMap<string, string>): ts.Program {
  const options = {
    noResolve: true,
    noLib: true,
    allowJs: true,
    allowNonTsExtensions: true,
    types: [],
    moduleDetection: ts.ModuleDetectionKind.Force,
  };
  return ts.createProgram([...texts.keys()], options, {
    getSourceFile: (path, parsing) => {
      const settings = typeof parsing === "object" ? parsing : { languageVersion: parsing };
      return parseSource(path, texts.get(path) ?? "", {
        ...settings,
        jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      });
    },
    resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
    fileExists: (path) => texts.has(path),
    readFile: (path) => texts.get(path),
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: () => undefined,
  });
}

function isShadowed(checker: ts.TypeChecker, use: ts.Node, name: string): boolean {
  const isType = isErased(use) && !ts.findAncestor(use, ts.isTypeQueryNode);
  const meaning = isType ? ts.SymbolFlags.Type | ts.SymbolFlags.Namespace : ts.SymbolFlags.Value;
  const declaration = checker.resolveName(name, use, meaning | ts.SymbolFlags.Alias, true)?.declarations?.[0];
  if (!declaration || ts.isExportSpecifier(declaration)) return false;
  return !importsOf(use.getSourceFile()).some(({ statement }) => statement === statementOf(declaration));
}
