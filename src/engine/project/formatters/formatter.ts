import type { Options } from "prettier";

/** A formatter that the project has set up for a file. */
export interface Formatter {
  /** What its config says, in Prettier's terms. */
  readonly stated: Options;
  /** What it does where its config is silent. */
  readonly defaults: Options;
  /** False if a part of the config could not be read, so that silence proves nothing. */
  readonly isFullyRead: boolean;
  /** Whether it is told to leave the file alone. */
  readonly ignoresFile: boolean;
  /** Whether it gives a lone `implements` or `extends` that does not fit a line of its own, which Prettier does not. */
  readonly breaksImplements?: boolean;
}

export const prettierDefaults = {
  printWidth: 80,
  tabWidth: 2,
  useTabs: false,
  semi: true,
  singleQuote: false,
  jsxSingleQuote: false,
  quoteProps: "as-needed",
  trailingComma: "all",
  bracketSpacing: true,
  bracketSameLine: false,
  singleAttributePerLine: false,
  arrowParens: "always",
  objectWrap: "preserve",
  experimentalOperatorPosition: "end",
  experimentalTernaries: false,
} as const satisfies Options;

const choices: Readonly<Record<string, readonly string[]>> = {
  quoteProps: ["as-needed", "consistent", "preserve"],
  trailingComma: ["all", "es5", "none"],
  arrowParens: ["always", "avoid"],
  objectWrap: ["preserve", "collapse"],
  experimentalOperatorPosition: ["start", "end"],
  endOfLine: ["lf", "crlf"],
};

/** Keeps the options that shape scripts and have a value that Prettier takes. Plugins and parsers are left out. */
export function validOptions(options: Readonly<Record<string, unknown>>): Options {
  const defaults: Readonly<Record<string, unknown>> = prettierDefaults;
  const isValid = ([name, value]: [string, unknown]): boolean => {
    if (typeof value === "string") return Object.hasOwn(choices, name) && !!choices[name]?.includes(value);
    if (typeof value === "number" && !(value > 0 && (Number.isInteger(value) || name === "printWidth")))
      return false;
    return value !== undefined && typeof value === typeof defaults[name];
  };
  return Object.fromEntries(Object.entries(options).filter(isValid));
}
