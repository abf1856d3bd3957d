import fc from "fast-check";
import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { compile } from "./support/compile";
import { makeProject } from "./support/project";
import { runProgram } from "./support/run-program";

const support = `export let count = 0;
export const next = (label: string) => (console.log(label), ++count);
export class Part {
  readonly serial = next("part");
  constructor(readonly size: number) {}
}
export class QuietBase {
  constructor(readonly base: number) {}
}
export class LoudBase {
  constructor(readonly base: number) {
    next("base");
  }
}
`;

const fields = [
  'readonly serial = next("field");',
  "readonly seen = count;",
  "readonly names = new Set<string>();",
  "readonly twice = () => this.total * 2;",
  "readonly described = this.describe();",
];

const statements = [
  'if (size < 0) throw new RangeError("size");',
  'next("step");',
  "this.total += size;",
  "this.total = count;",
  'this.items.push(next("item"));',
  "this.items = [size, this.total];",
  "size += 1;",
  'if (size > 2) this.note = "big";',
  "this.note = this.describe();",
  "console.log(this.describe());",
  "this.later = () => size + this.total;",
  'if (kind === "a") this.total = next("a");',
  'this.note = kind === "b" ? "b" : String(this.total);',
  "for (const item of [1, 2]) this.items.push(item * size);",
  "this.part = new Part(size);",
];

const programs = fc.record({
  fields: fc.shuffledSubarray(fields),
  partAt: fc.nat(fields.length),
  statements: fc.shuffledSubarray(statements, { maxLength: 5 }),
  branchAt: fc.nat(5),
  base: fc.constantFrom("", "", "QuietBase", "LoudBase"),
  useDefineForClassFields: fc.boolean(),
  command: fc.constantFrom(
    "slim-constructor thing.ts#Thing",
    "named-constructors thing.ts#Thing",
    "inject-dependency thing.ts#Thing.own",
    "inject-dependency thing.ts#Thing.own --pass callers",
  ),
});

type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf({ fields, partAt, statements, branchAt, base }: Program): Record<string, string> {
  const branch = 'if (kind === "a") this.value = size * 2;\n    else this.value = next("b");';
  const body = [...(base ? ["super(size + 1);"] : []), ...statements.toSpliced(branchAt, 0, branch)];
  return {
    "support.ts": support,
    "thing.ts": `import { count, LoudBase, next, Part, QuietBase } from "./support";

export class Thing${base && ` extends ${base}`} {
  total = 0;
  items: number[] = [];
  ${fields.toSpliced(partAt, 0, "readonly own = new Part(1);").join("\n  ")}
  readonly value: number;
  note?: string;
  part?: Part;
  later?: () => number;

  constructor(size: number, kind: "a" | "b") {
    ${body.join("\n    ")}
  }

  describe(): string {
    return \`\${this.total} of \${this.items.length}\`;
  }
}
`,
    "main.ts": `import { Thing } from "./thing";

function show(make: () => Thing) {
  try {
    const thing = make();
    console.log(JSON.stringify(Object.entries(thing).filter(([, value]) => typeof value !== "function").sort()), thing.later?.());
  } catch (error) {
    console.log(String(error));
  }
}
show(() => new Thing(1, "a"));
show(() => new Thing(3, "b"));
for (const kind of ["a", "b"] as const) show(() => new Thing(-1, kind));
`,
  };
}

test("code that leaves a constructor keeps the order of its effects", { timeout: 120_000 }, async () => {
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const { useDefineForClassFields, command } = program;
      const compilerOptions = { useDefineForClassFields, noUnusedLocals: false };
      using project = makeProject(filesOf(program), { compilerOptions });
      const before = await runProgram(project);

      const { exitCode, stderr } = runCli(`${command} --write`, project.root);
      expect(stderr).not.toContain("would not compile");
      expect(exitCode, stderr).toBeLessThanOrEqual(command.startsWith("slim") ? 1 : 0);
      if (exitCode === 0) expect(compile(project)).toEqual([]);
      expect(await runProgram(project), project.read("thing.ts")).toBe(before);
    }),
    { seed: 3, numRuns: 20 },
  );
});
