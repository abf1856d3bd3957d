import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ts } from "ts-morph";
import type { Snippet, snippetFiles } from "../src/vscode/contributions";
import { parseCase } from "../test/support/case-file";
import { runCli } from "../test/support/cli";
import { makeProject } from "../test/support/project";
import { root } from "./paths";

const seedsFolder = join(root, "snippets/seeds");

/**
 * Each snippet is what a refactoring makes of a small seed, so it comes from the same templates. A seed is written
 * like a fixture; its three lines of text are the title, the description and the names that become tab stops.
 */
export function snippets(): Record<keyof typeof snippetFiles, Record<string, Snippet>> {
  const [typescript, javascript]: [Record<string, Snippet>, Record<string, Snippet>] = [{}, {}];
  for (const file of readdirSync(seedsFolder).sort()) {
    const seed = parseCase(readFileSync(join(seedsFolder, file), "utf8"));
    const [title = "", description = "", stops = ""] = seed.description.trim().split("\n");
    const snippetOf = (code: string, names: readonly string[]): Snippet => ({
      prefix: `pattern-${basename(file, ".txt")}`,
      description,
      body: withTabStops(code, names).split("\n"),
    });
    const code = refactored(seed.files, seed.steps);
    const names = stops.split(", ");
    typescript[title] = snippetOf(code, names);
    const plain = asJavaScript(code);
    const isOnlyTypes = plain === asJavaScript(Object.values(seed.files).join("\n"));
    if (!isOnlyTypes)
      javascript[title] = snippetOf(
        plain,
        names.filter((name) => plain.includes(name)),
      );
  }
  return { typescript, javascript };
}

/** The compiler drops empty lines, so comments stand in for them. */
function asJavaScript(code: string): string {
  const gap = "// gap";
  const { outputText } = ts.transpileModule(code.replace(/\n\n+/g, `\n${gap}\n`), {
    compilerOptions: {
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.ESNext,
      newLine: ts.NewLineKind.LineFeed,
    },
  });
  return outputText
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2))
    .replace(/^(export \{\}|"use strict");$/gm, "")
    .replaceAll("{ }", "{}")
    .replace(new RegExp(`^ *${gap}$`, "gm"), "")
    .replace(/^( *constructor\()/gm, "\n$1")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/\{\n\n/g, "{\n")
    .trim();
}

/** The result as one file, with new files before the seed's. */
function refactored(
  files: Record<string, string>,
  steps: readonly { readonly line: string; readonly args: string[] }[],
): string {
  using project = makeProject(files);
  const before = project.snapshot();
  for (const { line, args } of steps) {
    const { exitCode, stderr } = runCli([...args, "--write"], project.root);
    if (exitCode !== 0) throw new Error(`The seed's step "${line}" failed: ${stderr}`);
  }
  const after = project.snapshot();
  return [...Object.keys(after).filter((path) => !(path in before)), ...Object.keys(files)]
    .map((path) => (after[path] ?? "").replace(/^import [^;]*;\n/gm, "").trim())
    .join("\n\n");
}

function withTabStops(code: string, names: readonly string[]): string {
  const unused = names.find((name) => !code.includes(name));
  if (unused) throw new Error(`The tab stop "${unused}" is not in its snippet:\n${code}`);
  // A name also counts as one word of a longer name, as `Product` does in `ProductFactory`.
  const words = names
    .toSorted((a, b) => b.length - a.length)
    .map((name) => `${/^[a-z]/.test(name) ? "(?<![A-Za-z])" : ""}${name}(?![a-z])`);
  return code
    .replace(/[$\\]/g, "\\$&")
    .replace(new RegExp(words.join("|"), "g"), (name) => `\${${names.indexOf(name) + 1}:${name}}`)
    .replace(/^( {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2))
    .concat("\n$0");
}
