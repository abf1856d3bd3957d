import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { root } from "../scripts/paths";
import { refactorings } from "../src/refactorings";
import { type Snippet, snippetFiles } from "../src/vscode/contributions";
import { compile } from "./support/compile";
import { makeProject } from "./support/project";

const snippetsIn = (file): Snippet[] => Object.values(JSON.parse(readFileSync(`${root}/${file}`, "utf8")));
const snippets = snippetsIn(snippetFiles.typescript);

function expand({ body }: Snippet, fill: (fallback: string, stop: string) => string) {
  return body
    .join("\n")
    .replace(
      /\\([$\\])|\$\{(\d+):(\w+)\}|\$0/g,
      (_, escaped, stop, fallback) => escaped ?? (stop ? fill(fallback, stop) : ""),
    );
}

test("every refactoring that makes a pattern has a snippet", () => {
  const prefixes = snippets.map(({ prefix }) => prefix);
  const without = refactorings.map(({ id }) => id).filter((id) => !prefixes.includes(`pattern-${id}`));
  expect(without.sort()).toEqual(["add-product", "inline-factory", "use-factory"]);
});

test.each(snippets)(
  "$prefix compiles under strict, with its defaults and with every stop renamed",
  (snippet) => {
    const defaults = expand(snippet, (fallback) => fallback);
    const renamed = expand(snippet, (fallback, stop) => `${fallback.charAt(0)}own${stop}`);
    expect(renamed).not.toBe(defaults);
    using project = makeProject({ "defaults.ts": defaults, "renamed.ts": renamed });
    expect(compile(project)).toEqual([]);
  },
);

test("JavaScript has every snippet that is more than types, and each loads with its stops renamed", () => {
  const plain = snippetsIn(snippetFiles.javascript);
  const missing = snippets.filter(({ prefix }) => !plain.some((snippet) => snippet.prefix === prefix));
  expect(missing.map(({ prefix }) => prefix)).toEqual([
    "pattern-extract-interface",
    "pattern-split-interface",
  ]);
  for (const snippet of plain) {
    const code = expand(snippet, (fallback, stop) => `${fallback.charAt(0)}own${stop}`);
    expect(() => runInNewContext(code.replace(/^export /gm, "")), snippet.prefix).not.toThrow();
  }
});
