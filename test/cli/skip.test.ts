import { expect, test } from "vitest";
import { runCli } from "../support/cli";
import { compile } from "../support/compile";
import { makeProject } from "../support/project";
import { runProgram } from "../support/run-program";

const points = {
  "point.ts": "export class Point {\n  constructor(readonly x: number) {}\n}\n",
  "main.ts": `import { Point } from "./point";

console.log(new Point(1).x);
console.log(new Point(2).x, new Point(3).x);
`,
};

const door = {
  "main.ts": `class Door {
  status: "open" | "shut" = "shut";
  push(): void {
    if (this.status === "shut") this.status = "open";
  }
  label(): string {
    return this.status === "open" ? "Come in" : "Knock";
  }
  sound(): string {
    return this.status === "open" ? "creak" : "thud";
  }
}
const door = new Door();
console.log(door.label(), door.sound(), door.push(), door.label(), door.sound());
export {};
`,
};

test.each([
  [["main.ts:3"], ["new Point(1)"]],
  [["main.ts:4"], ["new Point(2)", "new Point(3)"]],
  [
    ["main.ts:3", "./main.ts:4:29"],
    ["new Point(1)", "new Point(3)"],
  ],
])("--skip %j leaves %j, lists them, and keeps the constructor public for them", async (sites, left) => {
  using project = makeProject(points);
  const before = await runProgram(project);
  const skips = sites.flatMap((site) => ["--skip", site]);
  const { stdout } = runCli(
    ["static-factory", "point.ts#Point", ...skips, "--write", "--json"],
    project.root,
  );
  expect(JSON.parse(stdout)).toMatchObject({
    rewritten: 3 - left.length,
    skipped: left.map(() => ({ path: "main.ts", reason: "You chose to leave it." })),
  });
  expect(project.snapshot()["main.ts"].match(/new Point\(\d\)/g)).toEqual(left);
  expect(compile(project)).toEqual([]);
  expect(await runProgram(project)).toBe(before);
});

test("a method that state is to skip keeps its branches, whichever was skipped before", async () => {
  using project = makeProject(door);
  const before = await runProgram(project);
  expect(runCli("state main.ts#Door --skip main.ts:10", project.root).stdout).not.toMatch(/^[-+].*creak/m);
  expect(runCli("state main.ts#Door --skip main.ts:7 --write", project.root).exitCode).toBe(0);
  const text = project.snapshot()["main.ts"];
  expect(text).toContain('this.status === "open" ? "Come in" : "Knock"');
  expect(text).not.toContain('? "creak"');
  expect(compile(project)).toEqual([]);
  expect(await runProgram(project)).toBe(before);
});

test.each([
  [
    "static-factory point.ts#Point --skip main.ts:2",
    2,
    "no site to skip at main.ts:2. That file has sites at 3, 4.",
  ],
  ["static-factory point.ts#Point --skip other.ts:3", 2, "That file has none."],
  ["static-factory point.ts#Point --skip main.ts", 2, "--skip takes path:line"],
  ["static-factory point.ts#Point --skip main.ts:3-4", 2, "--skip takes path:line"],
  ["options-object point.ts#Point --skip main.ts:3", 1, "main.ts:3: This site cannot be left"],
])("%s changes nothing", (line, exitCode, message) => {
  using project = makeProject({
    "point.ts": points["point.ts"].replace("number", "number, readonly y = 0, readonly z = 0"),
    "main.ts": points["main.ts"],
  });
  const before = project.snapshot();
  expect(runCli(`${line} --write`, project.root)).toMatchObject({
    exitCode,
    stderr: expect.stringContaining(message),
  });
  expect(project.snapshot()).toEqual(before);
});
