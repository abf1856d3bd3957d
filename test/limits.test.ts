import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { makeProject } from "./support/project";

const declared = "export class A {\n  constructor(readonly inner?: unknown) {}\n}\n";
const user = (expression: string) => `import { A } from "./a";\nexport const a = ${expression};\n`;

test.each(["static-factory a.ts#A", "factory-class a.ts#A", "scan"])(
  "%s refuses code that is nested too deeply",
  (line) => {
    using project = makeProject({
      "a.ts": declared,
      "deep.ts": user(`${"[".repeat(20_000)}new A()${"]".repeat(20_000)}`),
    });
    expect(runCli(line, project.root)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("nested too deeply"),
    });
  },
);

test("nesting and chains well past those of real code work", () => {
  const nested = `${"new A(".repeat(100)}${")".repeat(100)}`;
  const chain = `String(new A())${' + "x"'.repeat(2000)}`;
  using project = makeProject({ "a.ts": declared, "nested.ts": user(nested), "chain.ts": user(chain) });
  expect(runCli("factory-class a.ts#A", project.root)).toMatchObject({
    exitCode: 0,
    stderr: expect.stringContaining("101 sites"),
  });
});

test("a file past the size limit is named", () => {
  using project = makeProject({
    "a.ts": declared,
    "huge.ts": `${user("new A()")}// ${"x".repeat(17 * 1024 * 1024)}\n`,
  });
  expect(runCli("static-factory a.ts#A", project.root)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/huge\.ts.*16 MB/),
  });
});
