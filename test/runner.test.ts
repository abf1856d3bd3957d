// The fixtures are only as good as their judge, so it is shown to fail where it should.
import { describe, expect, test } from "vitest";
import { parseCase } from "./support/case-file";
import { compile, newErrors } from "./support/compile";
import { makeProject } from "./support/project";
import { runProgram } from "./support/run-program";

const esm = { "package.json": '{ "type": "module" }' };

async function outputOf(files, compilerOptions = {}) {
  using project = makeProject(files, { compilerOptions });
  expect(compile(project)).toEqual([]);
  return await runProgram(project);
}

describe.each([
  ["CommonJS", {}],
  ["ES modules", esm],
])("running as %s", (_, manifest) => {
  test("waits for timers and promises, in their order", async () => {
    const main = `
      const sleep = (ms: number) => new Promise<void>((done) => setTimeout(done, ms));
      void sleep(60_000).then(() => console.log("late"));
      await sleep(5);
      console.log((await import("./a")).a);
      export {};`;
    expect(await outputOf({ ...manifest, "main.ts": main, "a.ts": "export const a = [1];" })).toBe(
      "[ 1 ]\nlate\n",
    );
  });

  test("fails on a cycle that compiles but throws at load", async () => {
    const files = {
      "a.ts": 'import { B } from "./b"; export class A { b() { return new B(); } }',
      "b.ts": 'import { A } from "./a"; export class B extends A {}',
      "main.ts": 'import { A } from "./a"; console.log(new A());',
    };
    await expect(outputOf({ ...manifest, ...files })).rejects.toThrow(
      /before initialization|extends value undefined/,
    );
  });

  test("elides an unused import unless the syntax is verbatim", async () => {
    const files = {
      ...manifest,
      "a.ts": 'console.log("loaded"); export class A {}',
      "main.ts": 'import { A } from "./a"; const a: A | 1 = 1; console.log(a);',
    };
    expect(await outputOf(files)).toBe("1\n");
    expect(await outputOf(files, { verbatimModuleSyntax: true })).toBe("loaded\n1\n");
  });

  test("follows `paths`, and runs JSX and decorators", async () => {
    const files = {
      "lib/a.tsx": "const Hi = (props: { to: string }) => props.to; export const a = <Hi to='you' />;",
      "main.ts":
        'import { a } from "@/a"; @((_: unknown, c: ClassDecoratorContext) => console.log(c.name, a)) export class B {}',
    };
    expect(await outputOf({ ...manifest, ...files }, { paths: { "@/*": ["./lib/*"] } })).toBe("B you\n");
  });

  test("fails on a dropped rejection and on a promise that never settles", async () => {
    await expect(
      outputOf({ ...manifest, "main.ts": 'void Promise.reject(new Error("lost"));' }),
    ).rejects.toThrow("lost");
    await expect(
      outputOf({ ...manifest, "main.ts": "await new Promise(() => {}); export {};" }),
    ).rejects.toThrow("never");
  });
});

test("runs .mts with .cts, and JavaScript that uses require", async () => {
  const files = {
    "main.mts": 'import { a } from "./a.cjs"; console.log(await Promise.resolve(a));',
    "a.cts": 'import b = require("./b.js"); export const a = b.b;',
    "b.js": "exports.b = 2;",
  };
  expect(await outputOf(files, { module: "nodenext", moduleResolution: "nodenext" })).toBe("2\n");
});

test("reports errors, and counts one more of a known kind as new", () => {
  using project = makeProject({ "a.ts": "export const a: string = 1;" });
  const before = compile(project);
  expect(before).toEqual(["a.ts:1: TS2322 Type 'number' is not assignable to type 'string'."]);
  project.write({ "a.ts": "\nexport const a: string = 1;" });
  expect(newErrors(before, compile(project))).toEqual([]);
  project.write({ "b.ts": "export const b: string = 1;" });
  expect(newErrors(before, compile(project))).toHaveLength(1);
});

test("reads a case", () => {
  const parsed = parseCase(
    `Text.\n$ a "b c" --d='e f'\n! refused\n$ g\n-- a.ts --\nx\n\n-- after.ts --\ny\n`,
  );
  expect(parsed).toMatchObject({
    description: "Text.",
    steps: [
      { args: ["a", "b c", "--d=e f"], exitCode: 0 },
      { args: ["g"], exitCode: 1 },
    ],
    after: { path: "after.ts", text: "y\n" },
  });
  expect(parsed.files).toEqual({ "a.ts": "x\n" });
  expect(() => parseCase("! refusal\n$ a\n")).toThrow("Unknown directive");
});
