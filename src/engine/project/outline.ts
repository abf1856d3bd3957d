import { isComponentPath, isJavaScriptPath } from "./paths";

/** What a file's text shows without a parser. It errs towards more imports and wider effects. */
export interface Outline {
  /** Every module that it may import, and whether a statement surely does. */
  readonly specifiers: ReadonlyMap<string, boolean>;
  /** Those that it may import or export as one namespace object. */
  readonly wholeSpecifiers: ReadonlySet<string>;
  /** Whether it may declare something for files that do not import it. */
  readonly isAmbient: boolean;
}

const specifierPattern = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*.*?\*\/\s*)*["'`]([^"'`\n]+)["'`]/g;
const wholePattern = /\*\s*as\s+\S+\s+from\s*["']([^"'\n]+)["']/g;
const ambientPattern = /\b(?:declare\s+(?:global|module)|as\s+namespace)\b|\/\/\/\s*<reference/;

export function outlineOf(path: string, text: string): Outline {
  const specifiers = new Map<string, boolean>();
  const wholeSpecifiers = new Set([...text.matchAll(wholePattern)].map(([, specifier = ""]) => specifier));
  let importsSurely = false;
  for (const { 1: specifier = "", index } of text.matchAll(specifierPattern)) {
    // Minified code has lines too long to search back through.
    const near = Math.max(0, index - 2000);
    const lineStart = near + text.slice(near, index).lastIndexOf("\n") + 1;
    const isStatement = /^(?:import\s|export\s+(?:type\s+)?[*{]|\}\s*from)/.test(
      text.slice(lineStart, lineStart + 16),
    );
    specifiers.set(specifier, isStatement || specifiers.get(specifier) === true);
    importsSurely ||= isStatement;
  }
  // A namespace's exports do not make a module, and JavaScript declares globals by assigning to them.
  const isModule =
    importsSurely || (/^export\s/m.test(text) && !/\b(?:namespace|module)\s+[\w$.]+\s*\{/.test(text));
  return {
    specifiers,
    wholeSpecifiers,
    isAmbient: !isComponentPath(path) && (!isModule || isJavaScriptPath(path) || ambientPattern.test(text)),
  };
}
