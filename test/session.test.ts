import fs from "node:fs";
import { expect, test } from "vitest";
import { Session } from "../src/engine/session/session";
import { staticFactory } from "../src/refactorings/static-factory";
import { makeProject } from "./support/project";

const user = (count: number) =>
  `import { A } from "./a";\nexport const all = [${"new A(), ".repeat(count)}];\n`;

test("a session notices what changes between requests", () => {
  using project = makeProject({ "a.ts": "export class A {}\n", "b.ts": user(1), "c.ts": "export {};\n" });
  const { root } = project;
  const session = new Session();
  const sites = (buffers = {}) =>
    session.plan(staticFactory, {
      file: `${root}/a.ts`,
      position: { name: "A" },
      options: {},
      cwd: root,
      buffers,
    }).rewritten;

  expect(sites()).toBe(1);
  expect(sites({ [`${root}/c.ts`]: user(2) }), "an unsaved edit").toBe(3);
  expect(sites({ [`${root}/c.ts`]: user(3) }), "a further edit").toBe(4);
  expect(sites(), "the edit discarded").toBe(1);
  fs.writeFileSync(`${root}/c.ts`, user(4));
  expect(sites(), "a file saved").toBe(5);
  fs.mkdirSync(`${root}/more`);
  fs.writeFileSync(`${root}/more/d.ts`, user(1).replace("./a", "../a"));
  expect(sites(), "a file added").toBe(6);
  fs.rmSync(`${root}/b.ts`);
  expect(sites(), "a file removed").toBe(5);
  fs.writeFileSync(`${root}/.gitignore`, "more\n");
  expect(sites(), "a folder ignored").toBe(4);
});

test("a file that is not parsed at first still brings its globals", () => {
  using project = makeProject({
    "a.ts": "export class A {}\n",
    "b.ts":
      'import { A } from "./a";\nexport function f(): A { return [new A()].only(); }\nexport const a = new shelf.Kind();\n',
    "z.ts":
      'import type { A } from "./a";\ndeclare global { interface Array<T> { only(): T } const shelf: typeof import("./y"); }\nexport type Z = A;\n',
    "y.ts": 'export { A as Kind } from "./a";\n',
  });
  const { root } = project;
  const plan = new Session().plan(staticFactory, {
    file: `${root}/a.ts`,
    position: { name: "A" },
    options: {},
    cwd: root,
  });
  expect(plan.rewritten).toBe(2);
});
