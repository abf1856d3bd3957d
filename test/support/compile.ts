import path from "node:path";
import ts from "typescript";
import { readConfigs } from "./configs";
import { globalsFile, type TestProject } from "./project";

const libFolder = path.dirname(ts.getDefaultLibFilePath({}));
const libFiles = new Map<string, ts.SourceFile | undefined>();

/** Every error in the project, as `path:line: TS1234 message`. It shares no code with the product's own check. */
export function compile(project: TestProject): string[] {
  const errors = readConfigs(project).flatMap((config) => diagnose(config, project.path(globalsFile)));
  return [...new Set(errors.map((error) => describe(error, project.root)))];
}

/** The errors of `after` that `before` lacks. Places are not compared: code moves. */
export function newErrors(before: readonly string[], after: readonly string[]): string[] {
  const withoutPlace = (error: string) => error.slice(error.search(/TS\d+ /));
  const known = before.map(withoutPlace);
  return after.filter((error) => {
    const index = known.indexOf(withoutPlace(error));
    // A package that is not installed is just as missing from one more file.
    if (index >= 0 && error.includes("TS2307 ")) return false;
    return index < 0 || known.splice(index, 1).length === 0;
  });
}

function diagnose(config: ts.ParsedCommandLine, globals: string): ts.Diagnostic[] {
  const { fileNames, projectReferences } = config;
  // Emitting is off, so where the output would go does not matter.
  const options = { ...config.options, noEmit: true, skipDefaultLibCheck: true };
  const program = ts.createProgram({
    rootNames: [...fileNames, globals],
    options,
    projectReferences,
    host: hostFor(options),
  });
  const own = program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes("/node_modules/") && fileName !== globals);
  return [
    ...config.errors,
    ...own.flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
      ...(options.declaration || options.composite ? program.getDeclarationDiagnostics(file) : []),
    ]),
  ];
}

function hostFor(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getSourceFile = (file, ...rest) => {
    if (!path.normalize(file).startsWith(libFolder)) return parse(file, ...rest);
    if (!libFiles.has(file)) libFiles.set(file, parse(file, ...rest));
    return libFiles.get(file);
  };
  // As in an editor, a referenced project is read from its sources and need not be built.
  return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
}

function describe({ file, start = 0, code, messageText }: ts.Diagnostic, root: string): string {
  const place = file ? `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: ` : "";
  return `${place}TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ")}`.replaceAll(`${root}/`, "");
}
