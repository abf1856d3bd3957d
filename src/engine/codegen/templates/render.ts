import { camelCase, constantCase, kebabCase, pascalCase } from "change-case";
import Handlebars from "handlebars";
import { Refusal } from "../../errors";
import { indentAt, indentRest, toFileText } from "../../syntax/code";
import { stringLiteral } from "../../syntax/names";
import type { TemplateSource } from "./library";
import { restyle } from "./restyle";
import { stripTypes } from "./strip-types";
import type { Style } from "./style";

export interface Output {
  readonly style: Style;
  readonly isJavaScript: boolean;
}

const helpers = {
  camelCase: (text: string) => camelCase(text),
  pascalCase: (text: string) => pascalCase(text),
  kebabCase: (text: string) => kebabCase(text),
  constantCase: (text: string) => constantCase(text),
  quote: (text: string) => stringLiteral(text),
  join: (items: readonly string[], separator: unknown) =>
    items.join(typeof separator === "string" ? separator : ", "),
  eq: (left: unknown, right: unknown) => left === right,
};

export const helperNames = Object.keys(helpers);

const handlebars = Handlebars.create();
handlebars.registerHelper(helpers);

const placeholder = /\ufdd2(\d+)\ufdd3/g;

/** The helpers that read a value's text get that, and not its placeholder. */
function helpersFor(blocks: readonly string[]): Record<string, (text: string) => string> {
  const restored = (text: string): string =>
    toFileText(
      String(text).replace(placeholder, (_, index: string) => blocks[Number(index)] ?? ""),
      "\n",
    );
  const names = ["camelCase", "pascalCase", "kebabCase", "constantCase", "quote"] as const;
  return Object.fromEntries(names.map((name) => [name, (text: string) => helpers[name](restored(text))]));
}

const compiled = new Map<string, Handlebars.TemplateDelegate>();

/**
 * Templates are TypeScript with two-space indents, double quotes and semicolons; the result follows the project.
 * A value of several lines is indented like the line that it lands on.
 */
export function renderTemplate(source: TemplateSource, data: object, output: Output): string {
  const blocks: string[] = [];
  const skeleton = run(
    source,
    withPlaceholders({ language: output.isJavaScript ? "js" : "ts", ...data }, blocks),
    blocks,
  )
    .replace(/^( {2})+/gm, (spaces) => output.style.indent.repeat(spaces.length / 2))
    .replace(/[ \t]+$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/\{\n\n/g, "{\n")
    .replace(/\n\n(?=[ \t]*\})/g, "\n")
    .trim();
  const code = skeleton.replace(placeholder, (_, index: string, offset: number) =>
    indentRest(blocks[Number(index)] ?? "", indentAt({ text: skeleton }, offset)),
  );
  return restyle(output.isJavaScript ? stripTypes(code) : code, output.style);
}

class UnknownVariable extends Error {}

/** Keeps multi-line values out of the template's own indentation, and makes an unknown name an error. */
function withPlaceholders(value: unknown, blocks: string[]): unknown {
  if (typeof value === "string")
    return value.includes("\n") ? `\ufdd2${blocks.push(value) - 1}\ufdd3` : value;
  if (Array.isArray(value)) return value.map((item) => withPlaceholders(item, blocks));
  if (typeof value !== "object" || value === null) return value ?? "";
  const entries = Object.entries(value).map(([key, item]) => [key, withPlaceholders(item, blocks)]);
  // Handlebars' strict mode lets an unknown name pass as a helper's argument, as in `{{#if typo}}`.
  return new Proxy(Object.fromEntries(entries) as Record<PropertyKey, unknown>, {
    get(known, name): unknown {
      if (typeof name === "symbol" || name in known || name === "toHTML") return known[name];
      throw new UnknownVariable(name);
    },
  });
}

function run(source: TemplateSource, data: unknown, blocks: readonly string[]): string {
  try {
    let template = compiled.get(source.text);
    if (!template)
      compiled.set(
        source.text,
        (template = handlebars.compile(source.text, { strict: true, noEscape: true })),
      );
    return template(data, { helpers: helpersFor(blocks) });
  } catch (error) {
    if (source.isBuiltIn)
      throw new Error(`${source.path}: ${describeFault(error as Error, source.text).cause}`, {
        cause: error,
      });
    const { line, cause } = describeFault(error as Error, source.text);
    throw new Refusal(`The template is broken: ${cause}`, { path: source.path, line, column: 1 });
  }
}

function describeFault(
  error: Error & { lineNumber?: number },
  text: string,
): { line: number; cause: string } {
  const unknown =
    error instanceof UnknownVariable ? error.message : /^"(.+?)" not defined/.exec(error.message)?.[1];
  if (unknown) {
    const mentioning = text.split("\n").findIndex((line) =>
      line
        .match(/{{.*?}}/g)
        ?.join()
        .split(/\W/)
        .includes(unknown),
    );
    return {
      line: error.lineNumber ?? Math.max(mentioning + 1, 1),
      cause: `\`${unknown}\` is not a variable or helper here.`,
    };
  }
  const lines = error.message.split("\n");
  const line = error.lineNumber ?? Number(/on line (\d+)/.exec(error.message)?.[1] ?? 1);
  return { line, cause: (lines.length > 3 ? lines.at(-1) : lines[0]) ?? "" };
}
