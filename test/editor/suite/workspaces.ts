import assert from "node:assert/strict";
import { mkdtempSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { tsconfig } from "../support/files";
import { test } from "./cases";
import { applied, point, Project, use, workspaceFolder } from "./project";

test("unsaved buffers are what is refactored", async () => {
  const project = Project.create({ "point.ts": "", "other.ts": "" });
  await project.prepend("point.ts", point);
  await project.prepend("other.ts", use);
  await project.prepend("use.ts", "// not saved\n");
  await project.cursorOn();
  assert.match(await applied("staticFactory"), /^Rewrote 2 sites in 2 files/);
  assert.match(await project.text("other.ts"), /Point\.create\(0\)/);
  assert.equal(await project.text("use.ts"), `// not saved\n${use.replace("new Point", "Point.create")}`);
});

test("sites in another folder of the workspace are rewritten", async () => {
  const library = new Project(workspaceFolder("library"), { "tsconfig.json": tsconfig, "point.ts": point });
  const app = new Project(workspaceFolder("app"), {
    "tsconfig.json": tsconfig,
    "use.ts": use.replace("./point", "../library/point"),
  });
  await library.cursorOn();
  await applied("factoryClass");
  assert.match(await app.text("use.ts"), /"\.\.\/library\/point-factory".*PointFactory\.create\(0\)/s);
});

test("a folder with no tsconfig works, for TypeScript and JavaScript", async () => {
  const project = new Project(workspaceFolder("loose"), {
    "point.ts": point,
    "use.ts": use,
    "plain.js": use,
  });
  await project.cursorOn();
  assert.match(await applied("staticFactory"), /^Rewrote 2 sites in 2 files/);
  assert.match(await project.text("plain.js"), /Point\.create\(0\)/);
});

test("in a folder that is opened through a symbolic link, the open buffers are the ones edited", async () => {
  const real = mkdtempSync(join(workspaceFolder("projects"), "../real-"));
  symlinkSync(real, workspaceFolder("linked"), "junction");
  const project = new Project(workspaceFolder("linked"), {
    "tsconfig.json": tsconfig,
    "point.ts": point,
    "use.ts": use,
  });
  await project.prepend("use.ts", "// not saved\n");
  await project.cursorOn();
  await applied("staticFactory");
  assert.equal(await project.text("use.ts"), `// not saved\n${use.replace("new Point", "Point.create")}`);
});
