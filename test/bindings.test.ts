// The check of bindings, shown on careless refactorings that make no check of their own.
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { Session } from "../src/engine/session/session";
import { defineRefactoring } from "../src/engine/session/refactoring";
import { codeOf } from "../src/engine/syntax/code";
import { descendants } from "../src/engine/syntax/nodes";
import { makeProject } from "./support/project";

function planOf(source, change) {
  using project = makeProject({ "a.ts": source }, { compilerOptions: { noUnusedLocals: false } });
  const careless = defineRefactoring({
    id: "careless",
    title: "",
    kind: "rewrite",
    summary: "",
    offeredAt: () => true,
    findTarget: ({ file }) => file,
    options: {},
    plan(file, _, draft) {
      const all = (text) => descendants(file, (node): node is ts.Node => node.getText() === text);
      change(draft, (text, index = 0) => all(text)[index]);
    },
  });
  return new Session().plan(careless, { file: project.path("a.ts"), options: {}, cwd: project.root });
}

test("a new local that captures a name in moved code gets a fresh one", () => {
  const source = "const fee = 5;\nexport function total(sum: number) {\n  return sum + fee;\n}\n";
  const plan = planOf(source, (draft, at) => {
    const statement = at("return sum + fee;");
    draft.replace(statement, `const fee = 2;\nconsole.log({ fee });\n${codeOf(statement)}`);
  });

  expect(plan.files[0].after).toContain(
    "const localFee = 2;\n  console.log({ fee: localFee });\n  return sum + fee;",
  );
});

test("a new local that captures a name in kept code gets a fresh one", () => {
  const source = "const fee = 5;\nexport function total(sum: number) {\n  sum++;\n  return sum + fee;\n}\n";
  const [{ before, after, edits }] = planOf(source, (draft, at) =>
    draft.replace(at("sum++;"), "const fee = 1;\nsum += fee;"),
  ).files;

  expect(after).toContain("const localFee = 1;\n  sum += localFee;\n  return sum + fee;");
  expect(edits.map(({ start, end, text }) => before.slice(0, start) + text + before.slice(end))).toEqual([
    after,
  ]);
});

test("a site is left where the user's own local would capture a name", () => {
  const source =
    "const step = 1;\nconst next = () => step + 1;\nexport const a = () => next();\nexport const b = (step: number) => next();\n";
  const plan = planOf(source, (draft, at) => {
    for (const site of [at("next()"), at("next()", 1)])
      draft.rewrite(site, () => draft.replace(site, codeOf(at("step + 1"))));
  });

  expect(plan.files[0].after).toContain("a = () => step + 1;\nexport const b = (step: number) => next();");
  expect(plan.skipped).toMatchObject([{ line: 4, reason: "`step` (a.ts:2) would mean something else." }]);
});

test("a local that is left behind does not fall back on an outer name", () => {
  const source = "const size = 1;\nexport function area(size: number) {\n  return size * size;\n}\n";
  const move = (draft, at) => {
    const product = at("size * size");
    draft.insert(
      product.getSourceFile(),
      source.length,
      `function square() {\n  return ${codeOf(product)};\n}\n`,
    );
    draft.replace(product, "square()");
  };

  expect(() => planOf(source, move)).toThrow("`size` (a.ts:3) would mean something else.");
});

test("`this` does not come to mean an object of another class", () => {
  const source =
    "export class A {\n  n = 1;\n  twice() {\n    return this.n * 2;\n  }\n}\nexport class B {\n  n = 2;\n  of(a: A) {\n    return a.twice();\n  }\n}\n";

  expect(() =>
    planOf(source, (draft, at) => draft.replace(at("a.twice()"), codeOf(at("this.n * 2")))),
  ).toThrow("`this` (a.ts:4) would mean something else.");
});

test("a statement that starts with a bracket does not join the new line above it", () => {
  const source =
    "export function run(log: (n: number) => void) {\n  if (!log) {}\n  [1, 2].forEach(log)\n}\n";
  const plan = planOf(source, (draft, at) => draft.replace(at("if (!log) {}"), "log(0)"));

  expect(plan.files[0].after).toContain("log(0)\n  ;[1, 2].forEach(log)\n");
});
