import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { root } from "../scripts/paths";
import { offeredRefactorings } from "../src/engine/session/offers";
import { Session } from "../src/engine/session/session";
import { refactorings } from "../src/refactorings";

const cwd = `${root}/examples`;
const rows = [
  ...readFileSync(`${cwd}/README.md`, "utf8").matchAll(/^\| ([^|]+) \| \[(.+?)\].*? \| `(.+?)`/gm),
];
const session = new Session();

const shown = refactorings.filter(({ id }) => readdirSync(cwd).includes(id));

test("every example folder belongs to a refactoring and has its row", () => {
  const folders = readdirSync(cwd, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(shown.length).toBe(folders.length);
  expect(rows.map(([, title]) => title).sort()).toEqual(shown.map(({ title }) => title).sort());
});

test.each(shown)(
  "$id works, and is in the Refactor menu, where examples/README.md puts the cursor",
  (refactoring) => {
    const [, , path, word] = rows.find(([, title]) => title === refactoring.title) ?? [];
    const file = `${cwd}/${path}`;
    const text = readFileSync(file, "utf8");
    const firstCode = text.search(/^(?!import )\S/m);
    const offset = firstCode + text.slice(firstCode).search(new RegExp(`\\b${word}\\b`));
    const plan = session.plan(refactoring, { file, position: { offset }, options: {}, cwd, folders: [cwd] });
    expect(plan.files).not.toEqual([]);
    // Whether a class has a factory does not show in one file's syntax.
    const isOffered = offeredRefactorings([refactoring], file, text, offset).length > 0;
    expect(isOffered).toBe(refactoring.id !== "use-factory");
  },
);
