import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { readFiles, writeFiles } from "../support/files";
import { test } from "./cases";
import { applied, point, previewing, previewTab, Project, refactor, refused, use } from "./project";

const apply = () => vscode.commands.executeCommand("patternsmith.applyPreview");

test("Discard, and closing the diff, change nothing", async () => {
  const project = Project.create();
  const before = readFiles(project.folder);
  for (const decline of [
    () => vscode.commands.executeCommand("patternsmith.discardPreview"),
    () => vscode.window.tabGroups.close(previewTab()!),
  ]) {
    await project.cursorOn();
    assert.equal((await previewing("factoryClass", decline)).status, "cancelled");
    assert.equal(previewTab(), undefined);
    assert.equal(await project.text("use.ts"), use);
    assert.deepEqual(readFiles(project.folder), before);
  }
});

test("a second command takes the place of one that is waiting", async () => {
  const project = Project.create();
  let second;
  await project.cursorOn();
  const first = await previewing("factoryClass", async () => {
    await project.cursorOn();
    second = refactor("staticFactory", { name: "not a name" });
  });
  assert.equal(first.status, "cancelled");
  await refused(second, /not a name/);
  assert.equal(previewTab(), undefined);
});

const interferences: [string, RegExp, (project: Project) => unknown][] = [
  ["an edited buffer", /use\.ts changed/, (project) => project.prepend("use.ts", "// typed\n")],
  [
    "a file changed on disk",
    /use\.ts changed/,
    ({ folder }) => writeFiles(folder, { "use.ts": `// new\n${use}` }),
  ],
  ["a new site in another file", /other\.ts changed/, (project) => project.prepend("other.ts", use)],
  ["a new file with a site", /added\.ts changed/, ({ folder }) => writeFiles(folder, { "added.ts": use })],
  [
    "an edit of the class's file",
    /point\.ts changed/,
    (project) => project.prepend("point.ts", "// typed\n"),
  ],
];
for (const [name, reason, interfere] of interferences) {
  test(`${name} during the preview stops Apply`, async () => {
    const project = Project.create({ "other.ts": "export {};\n" });
    await project.cursorOn();
    await refused(
      previewing("factoryClass", async () => {
        await interfere(project);
        await apply();
      }),
      reason,
    );
    assert.ok((await project.text("point.ts")).endsWith(point));
    assert.doesNotMatch(await project.text("use.ts"), /Factory/);
    assert.ok(!existsSync(project.uri("point-factory.ts").fsPath));
  });
}

test("a change that does not bear on the plan lets Apply go ahead", async () => {
  const project = Project.create({ "other.ts": "export {};\n" });
  await project.cursorOn();
  const outcome = await previewing("staticFactory", async () => {
    await project.prepend("other.ts", "// typed\n");
    await apply();
  });
  assert.equal(outcome.status, "applied", outcome.message);
  assert.match(await project.text("use.ts"), /Point\.create\(0\)/);
});

test("a file that appears during the preview is not overwritten", async () => {
  const project = Project.create();
  await project.cursorOn();
  await refused(
    previewing("factoryClass", async () => {
      writeFiles(project.folder, { "point-factory.ts": "// mine\n" });
      await apply();
    }),
    /point-factory\.ts/,
  );
  assert.equal(project.bytes("point-factory.ts").toString(), "// mine\n");
  assert.equal(await project.text("use.ts"), use);
});

test("a new file may be in a new folder", async () => {
  const project = Project.create();
  await project.cursorOn();
  await applied("factoryClass", { file: project.uri("factories/points.ts").fsPath });
  assert.match(project.bytes("factories/points.ts").toString(), /class PointFactory/);
  assert.match(await project.text("use.ts"), /"\.\/factories\/points"/);
});
