// Vue, Svelte, Astro and HTML files as the compiler reads them: their scripts in place, and nothing around them.
import { ts } from "ts-morph";
import { applyEdits } from "../syntax/code";
import { isDeclarationName } from "../syntax/names";
import { isComponentPath } from "./paths";

export interface Range {
  readonly start: number;
  readonly end: number;
}

interface Script extends Range {
  readonly kind: ts.ScriptKind;
}

const scriptPattern = /<!--[^]*?-->|<script\b((?:"[^"]*"|'[^']*'|[^>"'])*)>([^]*?)<\/script\s*>/dgi;
const frontmatterPattern = /^\s*---[ \t]*(\r?\n[^]*?)^---/dm;

const nameWithMember =
  /(?<![\w$]|[^.]\.)[\p{ID_Start}$_][\p{ID_Continue}$]*(\.[\p{ID_Start}$_][\p{ID_Continue}$]*)?/gu;

/** White space to the compiler, and text to an edit that tidies blank lines. */
const filler = "\u200b";

/** Parses any source. A component keeps its offsets, and ends in a use of each name in its template. */
export function parseSource(
  path: string,
  text: string,
  settings: ts.CreateSourceFileOptions,
  setsParents = false,
): ts.SourceFile {
  if (!isComponentPath(path)) return ts.createSourceFile(path, text, settings, setsParents);
  const scripts = scriptsOf(path, text);
  const names = templateExpressionsOf(path, text).flatMap(
    ({ start, end }) => text.slice(start, end).match(nameWithMember) ?? [],
  );
  // Svelte reads a store as `$name`.
  const used = new Set(
    names
      .flatMap((name) => [name, name.replace(/^\$(?=\w)/, "")])
      .filter((name) => isDeclarationName(name.split(".")[0] ?? "")),
  );
  const hidden = outside(scripts, text).map(({ start, end }) => ({
    start,
    end,
    text: text.slice(start, end).replace(/\S/g, filler),
  }));
  const code = `${applyEdits(text, hidden)};[${[...used].join()}];export {};`;
  return ts.createSourceFile(path, code, settings, setsParents, scripts[0]?.kind ?? ts.ScriptKind.JS);
}

/** The scripts that make up the component's one module. Where a page has several modules, none of them is read. */
export function scriptsOf(path: string, text: string): Script[] {
  const isOneModule = /\.(vue|svelte)$/.test(path);
  const isAstro = path.endsWith(".astro");
  const [start, end = 0] =
    (isAstro && text.trimStart().startsWith("---") && frontmatterPattern.exec(text)?.indices?.[1]) || [];
  if (start !== undefined) return [{ start, end, kind: ts.ScriptKind.TS }];
  const scripts = [...text.matchAll(scriptPattern)].flatMap(({ 1: attributes, indices }): Script[] => {
    const [from, to = 0] = indices?.[2] ?? [];
    const type = /\btype\s*=\s*["']?([\w/+]+)/.exec(attributes ?? "")?.[1];
    const isModule = type
      ? /^module$|typescript/.test(type)
      : isOneModule || (isAstro && !attributes?.trim());
    if (from === undefined || !isModule || /\bsrc\s*=/.test(attributes ?? "")) return [];
    const language =
      /\blang\s*=\s*["']?(\w+)/.exec(attributes ?? "")?.[1] ??
      (isAstro || type?.includes("typescript") ? "ts" : "js");
    const kind = scriptKinds.get(language);
    return kind ? [{ start: from, end: to, kind }] : [];
  });
  return isOneModule || scripts.length === 1 ? scripts : [];
}

const scriptKinds = new Map([
  ["js", ts.ScriptKind.JS],
  ["jsx", ts.ScriptKind.JSX],
  ["ts", ts.ScriptKind.TS],
  ["typescript", ts.ScriptKind.TS],
  ["tsx", ts.ScriptKind.TSX],
]);

/** The code in a component's markup, or in the inline templates of an ordinary source. */
export function templateExpressionsOf(path: string, text: string): Range[] {
  const markup = isComponentPath(path)
    ? outside(scriptsOf(path, text), text)
    : rangesOf(text, /\btemplate\s*:\s*(?:`([^`]*)`|'((?:\\.|[^'\n])*)'|"((?:\\.|[^"\n])*)")/dg);
  const syntax = /\.(svelte|astro)$/.test(path) ? braceSyntax : attributeSyntax;
  const inMarkup = markup.flatMap(({ start, end }) =>
    rangesOf(text.slice(start, end), syntax).map((range) => ({
      start: start + range.start,
      end: start + range.end,
    })),
  );
  return [...inMarkup, ...(isComponentPath(path) ? [] : rangesOf(text, /\bhost\s*:\s*\{([^}]*)\}/dg))];
}

const commonSyntax = String.raw`<!--[^]*?-->|<script\b[^>]*>([^]*?)</script|<([A-Z][\w$.]*)|\b(?:use|in|out|transition|animate|bind|class|style):([\w$]+)`;
const nestedBraces = String.raw`(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*`;
const braceSyntax = new RegExp(String.raw`<style\b[^]*?</style|${commonSyntax}|\{(${nestedBraces})\}`, "dg");
/** Vue's and Angular's: interpolations, bound attributes, control flow, and `v-bind()` in styles. */
const attributeSyntax = new RegExp(
  String.raw`${commonSyntax}|\{\{([^]*?)\}\}|\s(?:[:@#*(\[]|v-|on|bind|ref\b)[^\s=>]*\s*=\s*(?:"([^"]*)"|'([^']*)')|\s:([\w$]+)(?=[\s/>])|@(?:if|else if|for|switch|case|let|defer)\b([^{\n]*)|v-bind\(([^)]*)\)`,
  "dg",
);

/** The group that each match fills. */
function rangesOf(text: string, pattern: RegExp): Range[] {
  return [...text.matchAll(pattern)].flatMap(({ indices }) => {
    const [start, end = 0] = indices?.slice(1).find(Boolean) ?? [];
    return start === undefined ? [] : { start, end };
  });
}

function outside(ranges: readonly Range[], text: string): Range[] {
  return [...ranges, { start: text.length }].map(({ start }, index) => ({
    start: ranges[index - 1]?.end ?? 0,
    end: start,
  }));
}
