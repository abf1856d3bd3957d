import fc from "fast-check";
import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { compile } from "./support/compile";
import { makeProject } from "./support/project";
import { runProgram } from "./support/run-program";

const products = `
export interface Shape { name(): string }
${["A", "B", "C"]
  .map(
    (name) => `export class ${name} implements Shape {
  constructor(private size: number) { console.log("new ${name}", size); }
  name(): string { return "${name}" + this.size; }
}`,
  )
  .join("\n")}
let count = 0;
export function next(): number { return ++count; }
`;

const usages = {
  assign: (value: string) => `shape = ${value};`,
  return: (value: string) => `return ${value}.name();`,
  use: (value: string) => `console.log(${value}.name());`,
  declare: (value: string) => `const made = ${value}; console.log(made.name(), kind);`,
};

const otherwises = {
  none: undefined,
  throw: `throw new Error("bad " + kind);`,
  log: `console.log("other");`,
  leave: `return "left";`,
};

const choices = fc.record({
  form: fc.constantFrom("switch", "ladder", "ifs"),
  usage: fc.constantFrom("assign" as const, "return" as const, "use" as const, "declare" as const),
  otherwise: fc.constantFrom(
    "none" as const,
    "throw" as const,
    "log" as const,
    "leave" as const,
    "product" as const,
  ),
  argument: fc.constantFrom("size", "next()", "size + kind.length"),
  hasPrelude: fc.boolean(),
  hasInitialValue: fc.boolean(),
});

type Choice = typeof choices extends fc.Arbitrary<infer Value> ? Value : never;

function functionFor(
  { form, usage, otherwise, argument, hasPrelude, hasInitialValue }: Choice,
  name: string,
): string {
  const arm = (product: string): string =>
    `${hasPrelude ? `console.log("before ${product}"); ` : ""}${usages[usage](`new ${product}(${argument})`)}`;
  const last = otherwise === "product" ? arm("C") : otherwises[otherwise];
  const leave = usage === "return" ? "" : "break;";
  const code = {
    switch: `switch (kind) {\ncase "a": { ${arm("A")} ${leave} }\ncase "b": { ${arm("B")} ${leave} }\n${last ? `default: { ${last} }` : ""}\n}`,
    ladder: `if (kind === "a") { ${arm("A")} }\nelse if (kind === "b") { ${arm("B")} }\n${last ? `else { ${last} }` : ""}`,
    ifs: `if (kind === "a") { ${arm("A")} }\nif (kind === "b") { ${arm("B")} }\n${last ?? ""}`,
  }[form];
  return `export function ${name}(kind: string, size: number): string | undefined {
let shape: Shape | undefined${hasInitialValue ? " = new C(size)" : ""};
${code}
return shape?.name();
}`;
}

test("conditional-to-factory keeps what any generated choice does", async () => {
  const names = Array.from({ length: 16 }, (_, index) => `pick${index}`);
  const samples = fc.sample(choices, { seed: 7, numRuns: names.length });
  using project = makeProject({
    "shapes.ts": products,
    ...Object.fromEntries(
      samples.map((choice, index) => [
        `pick${index}.ts`,
        `import * as shapes from "./shapes";\n${functionFor(choice, `pick${index}`).replace(/\b([ABC]\(|next\(|Shape\b)/g, "shapes.$1")}\n`,
      ]),
    ),
    "main.ts": `${names.map((name) => `import { ${name} } from "./${name}";`).join("\n")}
for (const pick of [${names.join(", ")}]) {
  for (const kind of ["a", "b", "other"]) {
    try { console.log(pick(kind, 3)); } catch (error) { console.log(String(error)); }
  }
}`,
  });
  const before = await runProgram(project);
  for (const name of names) {
    const { exitCode, stderr } = runCli(
      `conditional-to-factory ${name}.ts#${name} --name for${name} --write`,
      project.root,
    );
    // A choice that is the same as an earlier one has gone with it.
    if (exitCode !== 0) expect(stderr).toContain("There is no if, switch or ternary here");
    const text = project.read(`${name}.ts`);
    expect(text.slice(text.indexOf(`export function ${name}(`))).not.toContain("new shapes.A(");
  }
  expect(compile(project)).toEqual([]);
  expect(await runProgram(project)).toBe(before);
});
