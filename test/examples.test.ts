import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { offeredRefactorings } from "../src/engine/session/offers";
import { Session } from "../src/engine/session/session";
import { refactorings } from "../src/refactorings";
import { examples, examplesFolder as cwd } from "./support/examples";

const session = new Session();

const shown = refactorings.filter(({ id }) => readdirSync(cwd).includes(id));

test("every example folder belongs to a refactoring and has its row", () => {
  const folders = readdirSync(cwd, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(shown.length).toBe(folders.length);
  expect(examples.map(({ title }) => title).sort()).toEqual(shown.map(({ title }) => title).sort());
});

describe.each(shown)("$id, where examples/README.md puts the cursor,", (refactoring) => {
  const { path, text, offset } = examples.find(({ title }) => title === refactoring.title)!;
  const request = { file: `${cwd}/${path}`, position: { offset }, options: {}, cwd, folders: [cwd] };

  test("is in the menus, works, has a picture, and can do without a site that it calls optional", () => {
    // Whether a class has a factory does not show in one file's syntax.
    const isOffered = offeredRefactorings([refactoring], request.file, text, offset).length > 0;
    expect(isOffered).toBe(refactoring.id !== "use-factory");
    expect(session.obstacle(refactoring, request)).toBeUndefined();

    const plan = session.plan(refactoring, request);
    const { boxes } = session.pictures(refactoring, request, plan).at(-1);
    expect(boxes.filter(({ change }) => change !== "untouched")).not.toEqual([]);

    const site = plan.sites.find(({ status }) => status === "optional");
    if (!site) return;
    const without = session.plan(refactoring, { ...request, skip: [site] });
    expect(without.sites).toContainEqual({ ...site, status: "declined" });
    expect(without.files).not.toEqual(plan.files);
  });
});
