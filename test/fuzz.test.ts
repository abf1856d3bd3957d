// The generator's figures are only as good as its judge, so it is shown to fail where it should.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { drawRecipe, writeProgram } from "../scripts/fuzz/program";
import { shapedRefactorings, shapeOf } from "../scripts/fuzz/shape";
import { runTrial } from "../scripts/fuzz/trial";
import { parseCase } from "./support/case-file";

const task = { refactoring: "example", seed: 1 };

function sketchOf(code: string) {
  return { modules: { work: code }, calls: ["work(count)"], steps: ["example #work"], needsTypes: true };
}

/** Stands for an engine, which edits the target's file and then answers. */
function engineThat(edit: (text: string) => string, exitCode = 0, reason?: string) {
  return ([, target], root) => {
    const file = path.join(root, target.split("#")[0]);
    fs.writeFileSync(file, edit(fs.readFileSync(file, "utf8")));
    return { exitCode, stdout: JSON.stringify({ reason, rewritten: 1, skipped: [] }), stderr: "" };
  };
}

const unchanged = (text: string) => text;
const simple = () => sketchOf("export function work(count: number): number { return count + 1; }");

test("a difference is caught, and shrunk to the ingredient and the code that cause it", async () => {
  const shape = ({ draw }) =>
    sketchOf(`export function work(count: number): number {
      ${draw.text(1, { noise: 'console.log("noise");' })}
      console.log("filler");
      return count * 3 + ${draw.text(1, { getter: "ids.next" }, "1")};
    }`);
  const readsTwice = engineThat((text) => text.replace("ids.next", "(ids.next && ids.next)"));

  const { outcome, ingredients, fixture } = await runTrial({ ...task, shrink: "code" }, shape, readsTwice);

  expect({ outcome, ingredients }).toEqual({ outcome: "different", ingredients: ["getter"] });
  const { files, steps } = parseCase(fixture);
  expect(steps.map(({ line }) => line)).toEqual(["example work.ts#work"]);
  expect(files["work.ts"]).toContain("{\n  return ids.next;\n}");
});

test.each([
  ["same", engineThat(unchanged)],
  ["refused", engineThat(unchanged, 1, "work.ts:1: It is too short.")],
  ["stopped", engineThat(unchanged, 1, "work.ts:1: The result would not compile: …")],
  ["broken", engineThat((text) => text.replace("count + 1", "missing"))],
  ["crashed", engineThat(unchanged, 3)],
])("the outcome can be %s", async (outcome, engine) => {
  expect((await runTrial(task, simple, engine)).outcome).toBe(outcome);
});

test("an ill-typed program is the generator's fault", async () => {
  const shape = () => sketchOf("export function work(count: number): string { return count; }");
  expect(await runTrial(task, shape, engineThat(unchanged))).toMatchObject({
    outcome: "invalid",
    reason: expect.stringContaining("TS2322"),
  });
});

test.each(shapedRefactorings)("a program for %s compiles, and prints the same twice", async (refactoring) => {
  const result = await runTrial({ refactoring, seed: 1 }, await shapeOf(refactoring), engineThat(unchanged));
  expect(result).toMatchObject({ outcome: "same", reason: "" });
});

test("the seed decides the program", async () => {
  const shape = await shapeOf("state");
  const [first, again, other] = await Promise.all(
    ["1", "1", "2"].map((seed) => writeProgram(drawRecipe(shape, seed))),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});
