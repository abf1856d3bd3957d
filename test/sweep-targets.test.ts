import { expect, test } from "vitest";
import { offeredHeads } from "../scripts/sweep/finders/offered";
import { parse } from "../scripts/sweep/syntax";
import { decorator } from "../src/refactorings/decorator";
import { staticFactory } from "../src/refactorings/static-factory";

test("a refactoring without a finder of its own is swept where the menu offers it", () => {
  const source = parse(
    "a.ts",
    "export class A {}\nexport abstract class B {}\nexport interface C { run(): void }\nexport function d() {}\n",
  );
  const heads = (refactoring) => offeredHeads(refactoring, [source]).map((head) => head.getText());

  expect(heads(staticFactory)).toEqual(["A"]);
  expect(heads(decorator)).toEqual(["C"]);
});
