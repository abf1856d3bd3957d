import path from "node:path";
import ts from "typescript";
import { defaultCompilerOptions, isConfig, isScript, type TestProject } from "./project";

/** The project's configs that have files, and a last one for the scripts that none of them includes. */
export function readConfigs(project: TestProject): ts.ParsedCommandLine[] {
  const files = project.files();
  const all = files.filter(isConfig).map((file) => readConfig(project.path(file)));
  const extended = all.flatMap(
    ({ options }) => (options.configFile as ts.TsConfigSourceFile).extendedSourceFiles ?? [],
  );
  const isOnlyABase = ({ options }: ts.ParsedCommandLine) =>
    extended.includes(String(options.configFilePath)) &&
    !String(options.configFilePath).endsWith("/tsconfig.json");
  const configs = all.filter((config) => !isOnlyABase(config) && config.fileNames.length > 0);

  const outputFolders = configs.flatMap(({ options }) => options.outDir ?? []);
  const loose = files
    .filter((file) => isScript(file) && !file.endsWith(".d.ts"))
    .map((file) => project.path(file))
    .filter((file) => !configs.some(({ fileNames }) => fileNames.includes(file)))
    .filter((file) => !outputFolders.some((folder) => file.startsWith(`${folder}/`)));
  const { options } = ts.convertCompilerOptionsFromJson(defaultCompilerOptions, project.root);
  return loose.length > 0 ? [...configs, { options, fileNames: loose, errors: [] }] : configs;
}

function readConfig(file: string): ts.ParsedCommandLine {
  const source = ts.readJsonConfigFile(file, ts.sys.readFile);
  return ts.parseJsonSourceFileConfigFileContent(
    source,
    ts.sys,
    path.dirname(file),
    { ignoreDeprecations: "6.0" },
    file,
  );
}
