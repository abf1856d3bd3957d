import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { manualCase, manualPages } from "../scripts/manual";
import { root } from "../scripts/paths";
import { templateHeader, templateParts } from "../src/engine/codegen/templates/eject";
import { builtInPath } from "../src/engine/codegen/templates/folders";
import { helperNames } from "../src/engine/codegen/templates/render";
import { refactorings } from "../src/refactorings";

describe.each(refactorings.map(({ id }) => id))("%s", (id) => {
  test("has a manual.txt with prose and a worked example", () => {
    expect(manualCase(id)).toMatchObject({
      description: expect.stringMatching(/\w/),
      expected: expect.stringContaining("exit 0\n"),
    });
  });

  test.each(templateParts(id))(
    "says in the header of %s.hbs what it makes, and from which variables",
    (part) => {
      const { purpose, variables } = templateHeader(id, part);
      expect(purpose).not.toBe("");
      const described = variables.flatMap(({ name, meaning }) => `${name} ${meaning}`.split(/\W+/));
      const code = fs.readFileSync(builtInPath(id, part), "utf8").replace(/{{~?!--.*?--~?}}/gs, "");
      const tags = (code.match(/{{.*?}}/gs) ?? []).join(" ");
      const aliases = (tags.match(/as \|.*?\|/g) ?? []).flatMap((list) => list.split(/\W+/));
      const used = tags.replace(/"[^"]*"|'[^']*'|@\w+/g, "").match(/[a-z]\w*/gi) ?? [];
      const builtIn = ["if", "unless", "else", "each", "with", "lookup", "this", "length", "true", "false"];
      const known = ["language", ...described, ...aliases, ...builtIn, ...helperNames];
      expect([...new Set(used)].filter((name) => !known.includes(name))).toEqual([]);
    },
  );
});

test("the manual has no page of a refactoring that is gone", () => {
  const pages = fs.readdirSync(`${root}/docs/refactorings`).map((name) => `docs/refactorings/${name}`);
  expect(pages.sort()).toEqual(Object.keys(manualPages()).sort());
});

test.each(helperNames)("docs/templates.md describes the helper %s", (name) => {
  expect(fs.readFileSync(`${root}/docs/templates.md`, "utf8")).toMatch(new RegExp(`[{(]${name} `));
});
