import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { savedAs, savers } from "../support/encodings";
import { test } from "./cases";
import { applied, point, previewing, Project, refactor, refused, use, withSetting } from "./project";

const rewritten = use.replace("new Point", "Point.create");
const wellFormed = Object.keys(savers).filter((name) => name !== "damaged");

test("1,000 files in mixed encodings keep their bytes, and get the old ones back from an undo", async () => {
  const project = Project.create(savedAs(use, 1000, wellFormed));
  await project.cursorOn();
  assert.match(await applied("staticFactory"), /^Rewrote 1001 sites in 1001 files/);
  const wrong = project.differing(savedAs(rewritten, 1000, wellFormed));
  assert.equal(wrong.length, 0, `${wrong.length} files have other bytes, such as ${wrong.slice(0, 12)}`);
  await vscode.commands.executeCommand("undo");
  await project.diskBecomes({ ...savedAs(use, 1000, wellFormed), "point.ts": point });
});

test("more Windows-1252 files than VS Code holds open keep their bytes through the preview", async () => {
  const project = Project.create(savedAs(use, 70, ["windows1252"]));
  await project.cursorOn();
  const outcome = await previewing("staticFactory", () =>
    vscode.commands.executeCommand("patternsmith.applyPreview"),
  );
  assert.equal(outcome.status, "applied", outcome.message);
  assert.deepEqual(project.differing(savedAs(rewritten, 70, ["windows1252"])), []);
});

test("with saving turned off nothing is saved, and the files keep their bytes when the user saves", async () => {
  const before = { ...savedAs(use, 70, ["windows1252"]), "point.ts": point };
  const project = Project.create(before);
  await project.cursorOn();
  await withSetting("files.refactoring.autoSave", false, () => applied("staticFactory"));
  assert.deepEqual(project.differing(before), []);
  const saved = savedAs(rewritten, 70, ["windows1252"]);
  // Save All takes only files with a tab, and VS Code opens those of changed files a while later.
  for (let tries = 0; tries < 60 && project.differing(saved).length > 0; tries++) {
    await vscode.workspace.saveAll();
    await setTimeout(500);
  }
  assert.deepEqual(project.differing(saved), []);
});

test("new code is written in the encoding that the settings name, unless a file has a mark", async () => {
  const files = (text: string, inShiftJis = text) => ({
    ...savedAs(text, 2, ["utf8bom", "utf16le"]),
    "use.ts": savers.shiftjis(inShiftJis),
    "uneven.ts": savers.shiftjis(`\r\n${inShiftJis}`),
  });
  const project = Project.create(files(use));
  await withSetting("files.encoding", "shiftjis", async () => {
    await project.cursorOn();
    await applied("staticFactory", { name: "作る" });
  });
  const named = (name: string) => rewritten.replace("create", name);
  assert.deepEqual(project.differing(files(named("作る"), named("\x8d\xec\x82\xe9"))), []);
});

test("when a save leaves other bytes than planned, every file is put back, with its unsaved edits", async () => {
  const before = {
    ...savedAs(use, 10),
    "point.ts": point,
    "use.ts": savers.windows1252(use),
    "typed.ts": use,
  };
  const project = Project.create(before);
  await project.cursorOn("typed.ts");
  await project.prepend("typed.ts", "// typed\n");
  await project.cursorOn();
  const spoiler = vscode.workspace.onDidSaveTextDocument(({ uri }) => {
    if (uri.path.endsWith("/use.ts")) writeFileSync(uri.fsPath, project.bytes("use.ts").toString());
  });
  await refused(
    refactor("factoryClass"),
    /^All files were put back\. VS Code did not save \S*use\.ts as planned/,
  ).finally(() => spoiler.dispose());
  assert.deepEqual(project.differing(before), []);
  assert.ok(!existsSync(project.uri("point-factory.ts").fsPath));
  assert.equal(await project.text("typed.ts"), `// typed\n${use}`);
});

test("the user's save actions run as usual", async () => {
  const project = Project.create({ "use.ts": savers.windows1252(`${use}// end  \n`) });
  await project.cursorOn();
  await withSetting("files.trimTrailingWhitespace", true, () => applied("staticFactory"));
  assert.deepEqual(project.bytes("use.ts"), savers.windows1252(`${rewritten}// end\n`));
});
