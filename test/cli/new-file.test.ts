import { expect, test } from "vitest";
import { runCli } from "../support/cli";
import { makeProject, TestProject } from "../support/project";
import { money, shop } from "./support/shop";

test.each([
  ["src/main.ts", /already exists/],
  ["src/folder.ts", /already exists/],
  ["src/dangling.ts", /already exists|outside/],
  ["src/main.ts/mint.ts", /not a folder/],
  ["../mint.ts", /outside the project/],
  ["<outside>/mint.ts", /outside the project/],
  ["linked/mint.ts", /outside the project/],
  ["linked/deeper/mint.ts", /outside the project/],
  ["node_modules/mint.ts", /node_modules|ignored|outside/],
  ["generated/mint.ts", /ignored/],
  [".git/mint.ts", /outside the project|ignored/],
  ["src/mint.txt", /not a name for a source file/],
  ["src/mint.d.ts", /not a name for a source file/],
])("--file %s is turned down, with or without --write", (file, reason) => {
  using outside = new TestProject();
  const links = { linked: outside.root, "src/dangling.ts": outside.path("mint.ts") };
  using project = makeProject({ ...shop, ".gitignore": "generated/\n", "src/folder.ts/a.md": "" }, { links });
  const before = project.snapshot();
  for (const flags of [[], ["--write"]]) {
    const args = ["factory-class", money, "--file", file.replace("<outside>", outside.root), ...flags];
    const { exitCode, stderr } = runCli(args, project.root);
    expect(stderr).toMatch(reason);
    expect([1, 2]).toContain(exitCode);
  }
  expect(project.snapshot()).toEqual(before);
  expect(outside.files()).toEqual([]);
});

test("--file may name folders that do not exist yet", () => {
  using project = makeProject(shop);
  expect(
    runCli(`factory-class ${money} --file "src/made here/deep/mint.ts" --write`, project.root).exitCode,
  ).toBe(0);
  expect(project.read("src/made here/deep/mint.ts")).toContain('from "../../money"');
});
