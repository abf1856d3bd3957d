import assert from "node:assert/strict";
import * as vscode from "vscode";
import catalog from "../../../src/vscode/catalog.json";
import { test } from "./cases";
import { applied, point, Project, refactor, refused } from "./project";

export async function actionsAt(editor: vscode.TextEditor) {
  const { document, selection } = editor;
  const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    document.uri,
    selection,
    "refactor",
  );
  return actions.map(({ kind }) => kind?.value ?? "").filter((kind) => kind.includes("patternsmith"));
}

test("every refactoring is a command", async () => {
  const registered = await vscode.commands.getCommands();
  for (const { command } of catalog) assert.ok(registered.includes(command), command);
});

test("the Refactor menu has the factories on a class and on a `new`, and nothing elsewhere", async () => {
  const project = Project.create();
  for (const [path, text] of [
    ["point.ts", "Point"],
    ["use.ts", "Point(0)"],
  ]) {
    const kinds = (await actionsAt(await project.cursorOn(path, text))).join(" ");
    assert.match(kinds, /refactor\.(rewrite|extract)\.patternsmith\.staticFactory\b/);
    assert.match(kinds, /refactor\.(rewrite|extract)\.patternsmith\.factoryClass\b/);
  }
  assert.deepEqual(await actionsAt(await project.cursorOn("use.ts", "import")), []);
});

test("a command that is given options asks nothing, and leaves the cursor on the new code", async () => {
  const project = Project.create();
  await project.cursorOn("use.ts", "Point(0)");
  assert.match(await applied("staticFactory", { name: "of" }), /^Rewrote 1 site in 1 file\./);
  assert.match(await project.text("use.ts"), /origin = Point\.of\(0\)/);
  const { document, selection } = vscode.window.activeTextEditor!;
  assert.equal(document.uri.fsPath, project.uri("point.ts").fsPath);
  assert.match(document.lineAt(selection.active.line).text, /static of\(/);
});

test("wrong options are refused by name", async () => {
  const project = Project.create();
  await project.cursorOn();
  await refused(refactor("staticFactory", "of"), /must be an object/);
  await refused(refactor("staticFactory", { name: 1 }), /"name" must be/);
  await refused(refactor("staticFactory", { name: "not a name" }), /not a name/);
  await refused(refactor("staticFactory", { nmae: "of" }), /nmae/);
  await refused(refactor("factoryClass", { style: "fancy" }), /fancy/);
  assert.equal(await project.text("point.ts"), point);
});

test("a refusal names the cause and the place", async () => {
  await Project.create({ "point.ts": "\nexport abstract class Point {}\n", "use.ts": "" }).cursorOn();
  await refused(refactor("staticFactory"), /point\.ts:2: .*abstract/);
});

test("without a saved script in front, a command says what it needs", async () => {
  await refused(refactor("staticFactory"), /TypeScript or JavaScript file/);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "typescript" }));
  await refused(refactor("staticFactory"), /Save this file/);
});
