// Users keep the templates that they ejected from an earlier release. test/released-templates holds those of 0.1.0,
// which never change, and beside them cases whose first line names the templates that they use.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { type Case, parseCase } from "./support/case-file";
import { runCli } from "./support/cli";
import { compile } from "./support/compile";
import { isScript, makeProject } from "./support/project";
import { runProgram } from "./support/run-program";

const folder = path.join(import.meta.dirname, "released-templates");
const read = (id: string, name: string): string => fs.readFileSync(path.join(folder, id, name), "utf8");

for (const id of fs.readdirSync(folder)) {
  const names = fs.readdirSync(path.join(folder, id));
  const templates = names.filter((name) => name.endsWith(".hbs"));
  const cases = names.filter((name) => name.endsWith(".txt")).map((name) => parseCase(read(id, name)));
  const templatesOf = ({ description }: Case): string[] => description.split(" ");

  test(`${id}: each template has a case`, () => {
    expect(cases.flatMap(templatesOf).sort()).toEqual(templates.toSorted());
  });
  for (const parsed of cases) {
    const used = templatesOf(parsed);
    test(`${id}: ${used.join(", ")}, with all templates ejected`, () => check(id, parsed, templates, used));
    for (const template of templates.length > 1 ? used : [])
      test(`${id}: ${template}, ejected alone`, () => check(id, parsed, [template], [template]));
  }
}

async function check(id: string, parsed: Case, ejected: string[], used: string[]): Promise<void> {
  const mark = (template: string): string => `// Edited in ${template}`;
  const edited = ejected.map((name) => [
    `.patternsmith/templates/${id}/${name}`,
    `${mark(name)}\n${read(id, name)}`,
  ]);
  using project = makeProject({ ...parsed.files, ...Object.fromEntries(edited) }, parsed);
  const output = await runProgram(project);

  for (const { args } of parsed.steps) {
    const { exitCode, stderr } = runCli([...args, "--write"], project.root);
    expect(exitCode, stderr).toBe(0);
  }

  const result = project
    .files()
    .filter(isScript)
    .map((file) => project.read(file))
    .join("\n");
  for (const template of used) expect(result).toContain(mark(template));
  expect(compile(project), result).toEqual([]);
  expect(await runProgram(project), result).toBe(output);
}
