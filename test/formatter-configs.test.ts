// Prettier itself, reading each config its own way, is the judge of what the product made of it.
import path from "node:path";
import * as prettier from "prettier";
import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { makeProject } from "./support/project";

const source = `export interface Mailer {
  send(recipient: string, subject: string, kind: "plain" | "rich"): Promise<void>;
}
`;
const options = { printWidth: 44, useTabs: true, semi: false, singleQuote: true };
const json = JSON.stringify(options);
const lines = (separator: string) =>
  Object.entries(options)
    .map((entry) => `${entry.join(separator)}\n`)
    .join("");

const configs: Record<string, Record<string, string>> = {
  "JSON in .prettierrc": { ".prettierrc": json },
  "YAML in .prettierrc": { ".prettierrc": lines(": ") },
  JSON5: { ".prettierrc.json5": `// Narrow.\n{ ${lines(": ").replaceAll("\n", ", ")} }` },
  TOML: { ".prettierrc.toml": lines(" = ") },
  "package.json": { "package.json": `{ "private": true, "prettier": ${json} }` },
  "package.yaml": { "package.yaml": `prettier: ${json}\n` },
  "a shared config": {
    "package.json": `{ "private": true, "prettier": "house-style" }`,
    "node_modules/house-style/package.json": `{ "main": "index.json" }`,
    "node_modules/house-style/index.json": json,
  },
  overrides: { ".prettierrc": `{ "overrides": [{ "files": "src/*.ts", "options": ${json} }] }` },
  ".editorconfig": {
    ".prettierrc": "{}",
    ".editorconfig": "root = true\n[*.ts]\nindent_style = tab\nmax_line_length = 44\n",
  },
  CommonJS: { ".prettierrc.cjs": `const base = ${json};\nmodule.exports = { ...base, tabWidth: 3 };` },
  "an ES module": { "prettier.config.mjs": `const config = ${json};\nexport default config;` },
};

async function decoratorUnder(files: Record<string, string>, given?: prettier.Options) {
  using probe = makeProject(files);
  const resolved =
    given ?? (await prettier.resolveConfig(path.join(probe.root, "src/a.ts"), { editorconfig: true }));
  const format = (text: string) => prettier.format(text, { ...resolved, parser: "typescript" });
  using project = makeProject({ ...files, "src/mailer.ts": await format(source) });
  expect(runCli("decorator src/mailer.ts#Mailer --write", project.root).exitCode).toBe(0);
  const result = project.read("src/mailer-decorator.ts");
  return { result, formatted: await format(result) };
}

test.each(Object.entries(configs))("a new file follows Prettier's config: %s", async (_, files) => {
  const { result, formatted } = await decoratorUnder(files);
  expect(result).toContain("\tconstructor(\n");
  expect(result).toBe(formatted);
});

test("a new file follows biome.json, and breaks a long `implements` as Biome does", async () => {
  const biome = {
    formatter: { lineWidth: 44 },
    javascript: { formatter: { semicolons: "asNeeded", quoteStyle: "single" } },
  };
  const { result, formatted } = await decoratorUnder({ "biome.json": JSON.stringify(biome) }, options);
  expect(result).toContain("export class MailerDecorator\n\timplements Mailer\n{\n");
  expect(result.replace("\n\timplements Mailer\n{", " implements Mailer {")).toBe(formatted);
});

test("a config written as code is not run, and the file shows what it leaves open", async () => {
  const code = `require("fs").writeFileSync(__dirname + "/ran", "");\nmodule.exports = compute();`;
  const wide = { ...options, printWidth: 100 };
  using project = makeProject({
    ".prettierrc.cjs": code,
    "mailer.ts": await prettier.format(source, { ...wide, parser: "typescript" }),
  });
  expect(runCli("decorator mailer.ts#Mailer --write", project.root).exitCode).toBe(0);
  const result = project.read("mailer-decorator.ts");
  expect(result).toBe(await prettier.format(result, { ...wide, parser: "typescript" }));
  expect(project.files()).not.toContain("ran");
});

test.each([
  ["is ignored", { ".prettierignore": "money.ts\n" }, "export const rates = [\n  1, 2];\n"],
  ["was not formatted", {}, "export const  rates = [1,2];\n"],
])("no other line changes in a file that %s", (_, files, untidy) => {
  const money = `${untidy}\nexport class Money {\n  constructor(readonly cents: number) {}\n}\n`;
  using project = makeProject({ ".prettierrc": "{}", ...files, "money.ts": money });
  expect(runCli("static-factory money.ts#Money --write", project.root).exitCode).toBe(0);
  expect(project.read("money.ts")).toContain("static create(");
  expect(project.read("money.ts").startsWith(untidy)).toBe(true);
});
