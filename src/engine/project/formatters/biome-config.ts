import picomatch from "picomatch";
import type { Options } from "prettier";
import type { FileStore } from "../file-store";
import { ancestors, dirname, join, relative } from "../paths";
import { asList, asSettings, asStrings, ConfigReader, type Settings } from "./config-reader";
import { editorConfigOf } from "./editor-config";
import { type Formatter, prettierDefaults, validOptions } from "./formatter";

/** Absent if there is no biome.json, or if it turns the formatter off. */
export function biomeFor(store: FileStore, path: string): Formatter | undefined {
  const [nearest, ...outer] = ancestors(dirname(path))
    .flatMap((folder) => [join(folder, "biome.json"), join(folder, "biome.jsonc")])
    .filter((config) => store.read(config) !== undefined);
  if (!nearest) return undefined;
  const reader = new ConfigReader(store);
  const config = asSettings(reader.read(nearest));
  const bases = asStrings(config.extends).map((base) =>
    asSettings(base === "//" ? reader.read(outer.at(-1) ?? "") : reader.readNamed(base, nearest)),
  );
  const file = relative(dirname(nearest), path);
  const configs = [...bases, config];
  const overrides = configs
    .flatMap((settings) => asList(settings.overrides).map(asSettings))
    .filter((override) => covers(override, file));
  const general = formatterSettings(configs);
  const settings = overrides.reduce<Settings>(
    (merged, override) => ({ ...merged, ...formatterSettings([override]) }),
    general,
  );
  if (general.enabled === false && settings.enabled === false) return undefined;
  const isCovered = covers(general, file) && configs.every(({ files }) => covers(asSettings(files), file));
  return {
    stated: {
      ...(settings.useEditorconfig === true && editorConfigOf(path)),
      ...asPrettierOptions(settings),
    },
    defaults: { ...prettierDefaults, useTabs: true },
    breaksImplements: true,
    isFullyRead: reader.isComplete,
    ignoresFile: settings.enabled === false || !isCovered,
  };
}

/** What is said for JavaScript wins over what is said for all languages. */
function formatterSettings(configs: readonly Settings[]): Settings {
  const sections = [...configs, ...configs.map(({ javascript }) => asSettings(javascript))];
  return Object.assign({}, ...sections.map(({ formatter }) => asSettings(formatter))) as Settings;
}

function asPrettierOptions(settings: Settings): Options {
  const is = (name: string, value: string): boolean | undefined =>
    settings[name] === undefined ? undefined : settings[name] === value;
  return validOptions({
    useTabs: is("indentStyle", "tab"),
    tabWidth: settings.indentWidth ?? settings.indentSize,
    printWidth: settings.lineWidth,
    endOfLine: settings.lineEnding,
    semi: is("semicolons", "always"),
    singleQuote: is("quoteStyle", "single"),
    jsxSingleQuote: is("jsxQuoteStyle", "single"),
    quoteProps: settings.quoteProperties,
    trailingComma: settings.trailingCommas ?? settings.trailingComma,
    bracketSpacing: settings.bracketSpacing,
    bracketSameLine: settings.bracketSameLine,
    singleAttributePerLine: is("attributePosition", "multiline"),
    arrowParens: is("arrowParentheses", "asNeeded") ? "avoid" : settings.arrowParentheses,
    objectWrap: is("expand", "never") ? "collapse" : undefined,
    experimentalOperatorPosition: is("operatorLinebreak", "before") ? "start" : undefined,
  });
}

/** Biome 2 has `includes`, in which the last match decides. Biome 1 has `include` and `ignore`, which match at any depth. */
function covers({ includes, include, ignore }: Settings, path: string): boolean {
  const matches = (pattern: string): boolean => {
    const glob = pattern.replace(/^!+|\/$/g, "");
    return glob !== "" && picomatch.isMatch(path, [glob, `${glob}/**`], { dot: true });
  };
  const matchesAnywhere = (pattern: string): boolean => matches(pattern) || matches(`**/${pattern}`);
  if (includes !== undefined) return asStrings(includes).findLast(matches)?.startsWith("!") === false;
  return (
    (include === undefined || asStrings(include).some(matchesAnywhere)) &&
    !asStrings(ignore).some(matchesAnywhere)
  );
}
