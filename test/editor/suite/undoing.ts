import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { savedAs, savers } from "../support/encodings";
import { until } from "../support/until";
import { test } from "./cases";
import { applied, Project, use, withSetting } from "./project";

async function press(command: "undo" | "redo", project: Project, path: string) {
  await project.cursorOn(path);
  await vscode.commands.executeCommand(command);
}

const hasFactory = (project: Project) => existsSync(project.uri("point-factory.ts").fsPath);

/** Extracts a factory class, and resolves to the bytes that the files then have. */
async function extractFactory(project: Project, paths: string[]) {
  await project.cursorOn();
  await applied("factoryClass");
  return Object.fromEntries(paths.map((path) => [path, project.bytes(path)]));
}

for (const [name, others] of [
  ["one importer", {}],
  ["one importer that has a byte order mark", { "use.ts": savers.utf8bom(use) }],
  ["120 importers in mixed encodings", savedAs(use, 120)],
] as const) {
  test(`undo, redo and undo each reach the disk, with ${name}`, async () => {
    const before = { "use.ts": use, ...others };
    const project = Project.create(before);
    const after = await extractFactory(project, Object.keys(before));
    assert.deepEqual(project.differing(before), Object.keys(before));

    await press("undo", project, "point-factory.ts");
    await project.diskBecomes(before);
    assert.ok(!hasFactory(project));
    await press("redo", project, "use.ts");
    await project.diskBecomes(after);
    assert.match(project.bytes("point-factory.ts").toString(), /class PointFactory/);
    await until("the saves to end", () => vscode.workspace.textDocuments.every(({ isDirty }) => !isDirty));
    await press("undo", project, "use.ts");
    await project.diskBecomes(before);
    await until(
      "the tabs that the undo opened to close",
      () => vscode.window.tabGroups.activeTabGroup.tabs.length <= 3,
    );
  });
}

test("undo takes back a Windows-1252 file after VS Code has dropped the documents that extensions opened", async () => {
  const before = { "use.ts": savers.windows1252(use), "uneven.ts": savers.mixed(use) };
  const bystanders = savedAs("export {};\n", 65, ["utf8"]);
  const project = Project.create({ ...before, ...bystanders });
  await extractFactory(project, []);
  for (const path of Object.keys(bystanders)) await project.text(path);
  await until("use.ts", () =>
    vscode.workspace.textDocuments.some(({ uri }) => uri.path === project.uri("use.ts").path),
  );
  await press("undo", project, "point-factory.ts");
  await project.diskBecomes(before);
});

test("two refactorings that are undone in a row both leave the disk", async () => {
  const twice = `${use}export class Line {}\nexport const line = new Line();\n`;
  const project = Project.create({ "use.ts": twice });
  await extractFactory(project, []);
  await project.cursorOn("use.ts", "Line");
  await applied("factoryClass", { file: project.uri("lines.ts").fsPath });
  await press("undo", project, "use.ts");
  await vscode.commands.executeCommand("undo");
  await project.diskBecomes({ "use.ts": twice });
});

test("undo saves over nothing that the user has written since", async () => {
  const before = {
    "use.ts": use,
    "saved.ts": use,
    "uneven.ts": savers.mixed(use),
    "edited.ts": savers.mixed(use),
  };
  const project = Project.create(before);
  await extractFactory(project, []);
  writeFileSync(project.uri("edited.ts").fsPath, "// mine\n");
  const { document } = await project.cursorOn("saved.ts");
  await project.prepend("saved.ts", "// mine\n");
  await document.save();
  const mine = project.bytes("saved.ts");
  await press("undo", project, "saved.ts");
  await press("undo", project, "saved.ts");
  await project.diskBecomes({ ...before, "saved.ts": mine, "edited.ts": "// mine\n" });
  assert.ok(document.isDirty);
});

test("undo saves nothing if the refactoring saved nothing", async () => {
  const project = Project.create();
  await project.cursorOn("use.ts");
  await project.prepend("use.ts", "// typed\n");
  await withSetting("files.refactoring.autoSave", false, () => extractFactory(project, []));
  await press("undo", project, "use.ts");
  await until("the undo", () => !hasFactory(project));
  // Saves happen in order, so this one shows that none is on its way.
  const later = Project.create();
  await extractFactory(later, []);
  await press("undo", later, "use.ts");
  await later.diskBecomes({ "use.ts": use });
  assert.equal(project.bytes("use.ts").toString(), use);
  assert.equal(await project.text("use.ts"), `// typed\n${use}`);
});
