import assert from "node:assert/strict";
import { chmodSync, existsSync, rmSync, statSync } from "node:fs";
import * as vscode from "vscode";
import { readFiles, writeFiles } from "../support/files";
import { test } from "./cases";
import { applied, point, Project, refactor, refused, use } from "./project";

test("a branch switch between two refactorings is noticed", async () => {
  const project = Project.create({ "gone.ts": use, "open.ts": use });
  await project.cursorOn("open.ts");
  await project.cursorOn();
  await refused(refactor("factoryClass", { file: project.uri("use.ts").fsPath }), /use\.ts/);

  rmSync(project.uri("gone.ts").fsPath);
  const twice = `// other branch\n${use}new Point(1);\n`;
  writeFiles(project.folder, { "added.ts": use, "use.ts": twice, "open.ts": twice });
  assert.match(await applied("staticFactory"), /^Rewrote 5 sites in 3 files/);
  await vscode.workspace.saveAll();
  for (const path of ["use.ts", "open.ts"]) {
    assert.equal(project.bytes(path).toString(), twice.replaceAll("new Point", "Point.create"));
  }
  assert.ok(!existsSync(project.uri("gone.ts").fsPath));
});

test("when the file under the cursor has just changed on disk, its new text is not lost", async () => {
  const project = Project.create();
  await project.cursorOn();
  writeFiles(project.folder, { "point.ts": `${point}// other branch\n` });
  // Whether the first try is refused depends on who sees the change first, the editor or the command.
  const { status, message } = await refactor("staticFactory");
  if (status !== "applied") {
    assert.match(message, /point\.ts changed/);
    await project.cursorOn();
    await applied("staticFactory");
  }
  await vscode.workspace.saveAll();
  assert.match(project.bytes("point.ts").toString(), /static create.*\/\/ other branch/s);
});

test("one read-only file stops the whole change", async () => {
  const project = Project.create();
  const before = readFiles(project.folder);
  chmodSync(project.uri("use.ts").fsPath, 0o444);
  await project.cursorOn();
  await refused(refactor("factoryClass"), /use\.ts is read-only/);
  await vscode.workspace.saveAll();
  assert.deepEqual(readFiles(project.folder), before);
});

test("a new file that cannot be created stops the whole change", async () => {
  const project = Project.create({ taken: "a file, not a folder" });
  const before = readFiles(project.folder);
  await project.cursorOn();
  const outcome = await refactor("factoryClass", { file: project.uri("taken/factory.ts").fsPath });
  assert.equal(outcome.status, "refused", outcome.message);
  await vscode.workspace.saveAll();
  assert.deepEqual(readFiles(project.folder), before);
});

if (process.platform !== "win32") {
  test("an executable file stays so", async () => {
    const project = Project.create({ "use.ts": `#!/usr/bin/env node\n${use}` });
    chmodSync(project.uri("use.ts").fsPath, 0o755);
    await project.cursorOn();
    await applied("factoryClass");
    await vscode.workspace.saveAll();
    assert.match(project.bytes("use.ts").toString(), /^#!.*PointFactory\.create/s);
    assert.equal(statSync(project.uri("use.ts").fsPath).mode & 0o777, 0o755);
  });
}
