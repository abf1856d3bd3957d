import ignore from "ignore";
import picomatch from "picomatch";
import type { FileStore } from "../file-store";
import { readPackage } from "../packages";
import { ancestors, dirname, join, relative } from "../paths";
import { asList, asSettings, asStrings, ConfigReader, type Settings } from "./config-reader";
import { editorConfigOf } from "./editor-config";
import { type Formatter, prettierDefaults, validOptions } from "./formatter";

const manifests = ["package.json", "package.yaml"];

/** In Prettier's order of precedence. */
const configNames = [
  ...manifests,
  ...["", ".json", ".yaml", ".yml", ".json5"].map((ending) => `.prettierrc${ending}`),
  ...["js", "ts", "mjs", "mts", "cjs", "cts"].flatMap((ending) => [
    `.prettierrc.${ending}`,
    `prettier.config.${ending}`,
  ]),
  ".prettierrc.toml",
];

/** Absent if the project has neither a config for Prettier nor a dependency on it. */
export function prettierFor(store: FileStore, path: string): Formatter | undefined {
  const folders = ancestors(dirname(path));
  const reader = new ConfigReader(store);
  const config = nearestConfig(store, reader, folders);
  const version = folders.map((folder) => versionIn(store, folder)).find(Boolean);
  if (!config && !version) return undefined;
  const overrides = asList(config?.settings.overrides)
    .map(asSettings)
    .filter((override) => covers(override, relative(config?.folder ?? "", path)));
  const layers = [config?.settings, ...overrides.map(({ options }) => options)].map(asSettings);
  return {
    stated: Object.assign(editorConfigOf(path), ...layers.map(validOptions)) as Formatter["stated"],
    defaults: { ...prettierDefaults, ...(/^\D*2\./.test(version ?? "") && { trailingComma: "es5" }) },
    // With no config, the options may be in a script or in the linter's settings.
    isFullyRead: config !== undefined && reader.isComplete,
    ignoresFile: folders.some((folder) => {
      const rules = store.read(join(folder, ".prettierignore"));
      return rules !== undefined && ignore().add(rules).ignores(relative(folder, path));
    }),
  };
}

function nearestConfig(
  store: FileStore,
  reader: ConfigReader,
  folders: readonly string[],
): { folder: string; settings: Settings } | undefined {
  for (const folder of folders) {
    for (const name of configNames) {
      const path = join(folder, name);
      const text = store.read(path);
      const isManifest = manifests.includes(name);
      if (text === undefined || (isManifest && !text.includes("prettier"))) continue;
      const value = isManifest ? asSettings(new ConfigReader(store).read(path)).prettier : reader.read(path);
      if (isManifest && !value) continue;
      return {
        folder,
        settings: asSettings(typeof value === "string" ? reader.readNamed(value, path) : value),
      };
    }
  }
  return undefined;
}

function versionIn(store: FileStore, folder: string): string | undefined {
  const { dependencies, devDependencies } = readPackage(store, join(folder, "package.json")).manifest;
  return asStrings(asSettings({ ...dependencies, ...devDependencies }).prettier)[0];
}

/** A pattern without a slash is about the file's name, in whichever folder. */
function covers({ files, excludeFiles }: Settings, path: string): boolean {
  return asStrings(files).some((pattern) =>
    picomatch.isMatch(path, pattern, {
      dot: true,
      basename: !pattern.includes("/"),
      ignore: asStrings(excludeFiles),
    }),
  );
}
