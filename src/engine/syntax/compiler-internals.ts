// Every use of a part of the compiler that is not in its public types. After an upgrade of ts-morph, the tests of the
// narrowed search and of lazy barrels show whether these still work.
import { ts } from "ts-morph";

export interface FolderChildren {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

interface Compiler {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  /** The public way to this is `ts.sys`, which takes the case rules of the disk that the compiler is installed on. */
  matchFiles(
    folder: string,
    extensions: readonly string[],
    excludes: readonly string[] | undefined,
    includes: readonly string[],
    useCaseSensitiveFileNames: boolean,
    currentDirectory: string,
    depth: number | undefined,
    childrenOf: (folder: string) => FolderChildren,
    realpath: (folder: string) => string,
  ): string[];
  setParentRecursive(root: ts.Node, skipsChildrenThatHaveOne: boolean): void;
  getSetExternalModuleIndicator(options: ts.CompilerOptions): (file: ts.SourceFile) => void;
  getEmitScriptTarget(options: ts.CompilerOptions): ts.ScriptTarget;
  getEmitModuleKind(options: ts.CompilerOptions): ts.ModuleKind;
  getEmitModuleResolutionKind(options: ts.CompilerOptions): ts.ModuleResolutionKind;
  getResolveJsonModule(options: ts.CompilerOptions): boolean;
}

const compiler = ts as unknown as Compiler;
export const { bindSourceFile, getSetExternalModuleIndicator, matchFiles } = compiler;

/** The parser leaves it to the binder to tell each node its parent. */
export function withParents(file: ts.SourceFile): ts.SourceFile {
  compiler.setParentRecursive(file, true);
  return file;
}

/** The options whose defaults follow from others. */
export function effectiveOptions(
  options: ts.CompilerOptions,
): Required<Pick<ts.CompilerOptions, "target" | "module" | "moduleResolution" | "resolveJsonModule">> {
  return {
    target: compiler.getEmitScriptTarget(options),
    module: compiler.getEmitModuleKind(options),
    moduleResolution: compiler.getEmitModuleResolutionKind(options),
    resolveJsonModule: compiler.getResolveJsonModule(options),
  };
}

/** The checker resolves each import through this method, so a replacement decides what it finds. */
export interface ResolvingProgram extends ts.Program {
  getResolvedModule(
    file: ts.SourceFile,
    specifier: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
}

/** What the checker knows of a transient symbol, which it keeps on the symbol itself. */
interface SymbolLinks {
  checkFlags: number;
  resolvedExports?: ts.SymbolTable;
}

/** Makes a module's symbol transient, so that its table of exports can be filled in before the checker does. */
export function takeOverLinks(module: ts.Symbol): SymbolLinks {
  module.flags |= ts.SymbolFlags.Transient;
  return ((module as { links?: SymbolLinks }).links = { checkFlags: 0 });
}

const readonlyFlag = 1 << 3;
const derivedFlags = (1 << 1) | (1 << 2) | (1 << 18);

/** Whether a member that a mapped type or an intersection gives is readonly. Absent for any other member. */
export function isDerivedReadonly(member: ts.Symbol): boolean | undefined {
  const checkFlags = (member as { links?: SymbolLinks }).links?.checkFlags ?? 0;
  return checkFlags & (readonlyFlag | derivedFlags) ? (checkFlags & readonlyFlag) !== 0 : undefined;
}

/** The symbol that binding gave a declaration or a module, or that a name in a built type stands for. */
export function boundSymbolOf(node: ts.Node): ts.Symbol | undefined {
  return (node as { symbol?: ts.Symbol }).symbol;
}

export function docNodesOf(node: ts.Node): readonly ts.JSDoc[] {
  return (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [];
}

/** Every specifier in a bound file, as the compiler collected them. */
export function specifiersOf(file: ts.SourceFile): ts.StringLiteralLike[] {
  const { imports = [] } = file as { imports?: ts.StringLiteralLike[] };
  return imports.filter(({ pos }) => pos >= 0);
}

export function parsesCleanly(file: ts.SourceFile): boolean {
  return (file as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length === 0;
}

export function isErrorType(type: ts.Type): boolean {
  return /^(error|unresolved)$/.test((type as { intrinsicName?: string }).intrinsicName ?? "");
}

/** The type that a name or a path of names has where `start` begins, by the conditions that hold there. */
export function typeWithFlowOf(checker: ts.TypeChecker, use: ts.Expression, start: ts.Node): ts.Type {
  const firstFlowNode = (node: ts.Node): unknown =>
    (node as { flowNode?: unknown }).flowNode ?? node.forEachChild(firstFlowNode);
  const flowNode = firstFlowNode(start);
  // The checker types only nodes, so it is given a twin of the use that has the start's place in the control flow.
  const twinOf = (node: ts.Expression, holder: ts.Node): ts.Expression => {
    const twin = Object.assign(Object.create(node) as ts.Expression, { id: 0, flowNode, parent: holder });
    return ts.isPropertyAccessExpression(node)
      ? Object.assign(twin, { expression: twinOf(node.expression, twin) })
      : twin;
  };
  const holder = Object.assign(ts.factory.createParenthesizedExpression(use), { parent: start });
  return checker.getTypeAtLocation(twinOf(use, holder));
}
