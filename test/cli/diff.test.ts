import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diffBase, unifiedDiff } from "../../src/cli/diff";
import { TestProject } from "../support/project";
import { git } from "./support/git";

const change = (path, before, after) => ({
  path,
  before: before && Buffer.from(before),
  after: Buffer.from(after),
});

function expectApplies(project, changes, cwd = project.root) {
  git(["apply"], cwd, unifiedDiff(changes, cwd));
  for (const { path, after } of changes) expect(fs.readFileSync(path)).toEqual(after);
}

test("reads as a unified diff", () => {
  const changes = [change("/p/a.ts", "a\nb\n", "a\nc"), change("/p/new one.ts", undefined, "n\n")];
  expect(String(unifiedDiff(changes, "/p"))).toBe(
    "--- a/a.ts\n+++ b/a.ts\n@@ -1,2 +1,2 @@\n a\n-b\n+c\n\\ No newline at end of file\n" +
      "--- /dev/null\n+++ b/new one.ts\t\n@@ -0,0 +1,1 @@\n+n\n",
  );
});

const awkwardNames = ["with space.ts", "größe/日本.ts", "[id]/(a).ts", "-dash.ts", "at 2020-01-01 10.ts"];
const posixNames = ['a"b.ts', "tab\t.ts", "back\\slash.ts", "line\nbreak.ts"];

test.each([...awkwardNames, ...(process.platform === "win32" ? [] : posixNames)])(
  "git applies it to %j",
  (name) => {
    using project = new TestProject();
    project.write({ [name]: "a\n" });
    expectApplies(project, [
      change(project.path(name), "a\n", "b\n"),
      change(project.path(`new/${name}`), undefined, "c\n"),
    ]);
  },
);

test("git applies it in a subfolder of a repository", () => {
  using project = new TestProject();
  project.write({ "app/a.ts": "a\n" });
  git(["init"], project.root);
  expectApplies(project, [change(project.path("app/a.ts"), "a\n", "b\n")], project.path("app"));
});

test("its paths start higher up when a file lies outside the working directory", () => {
  const changes = [change("/p/a/x.ts", "", ""), change("/p/ab/y.ts", "", "")];
  expect(diffBase(changes.slice(0, 1), "/p/a")).toBe("/p/a");
  expect(diffBase(changes, "/p/a")).toBe("/p");
});

test("git applies it to any bytes", () => {
  const piece = fc.constantFrom(
    "a",
    "b\n",
    "\n",
    "\r\n",
    "\r",
    "\0",
    "\xe9",
    "\xef\xbb\xbf",
    "-- x\n",
    "\\ ",
    "@@ ",
  );
  const bytes = fc
    .array(piece, { maxLength: 25, size: "max" })
    .map((pieces) => Buffer.from(pieces.join(""), "latin1"));
  using project = new TestProject();
  const changes = fc
    .sample(fc.tuple(bytes, bytes, bytes, bytes), { seed: 3, numRuns: 300 })
    .map(([head, from, to, tail], index) => {
      project.write({ [`${index}.ts`]: Buffer.concat([head, from, tail]) });
      return change(
        project.path(`${index}.ts`),
        Buffer.concat([head, from, tail]),
        Buffer.concat([head, to, tail]),
      );
    });
  expectApplies(project, changes);
});
