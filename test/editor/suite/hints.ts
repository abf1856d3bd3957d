import assert from "node:assert/strict";
import * as vscode from "vscode";
import { until } from "../support/until";
import { test } from "./cases";
import { Project, withSetting } from "./project";

const methods = Array.from({ length: 13 }, (_, index) => `  step${index}(): void;\n`).join("");
const largeInterface = `export interface Machine {\n${methods}}\n`;

function hintsIn(uri: vscode.Uri) {
  return vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "Patternsmith");
}

async function openHinted(project: Project, path: string) {
  const editor = await project.cursorOn(path, "Machine");
  const hint = await until(`a hint in ${path}`, () => hintsIn(editor.document.uri)[0]);
  return { editor, hint };
}

test("hints that stay the same are not published again, which would cancel a pending Quick Fix", async () => {
  const project = Project.create({ "first.ts": largeInterface, "second.ts": largeInterface });
  const { editor, hint } = await openHinted(project, "first.ts");
  await editor.edit((edit) =>
    edit.insert(new vscode.Position(editor.document.lineCount, 0), "// The end.\n"),
  );
  // Files are hinted in turn, so the first is done by the time that the second is.
  await openHinted(project, "second.ts");
  assert.equal(hintsIn(project.uri("first.ts"))[0], hint);
});

test("a hint follows an edit above it, and its rule's setting", async () => {
  const project = Project.create({ "machine.ts": largeInterface });
  const { hint } = await openHinted(project, "machine.ts");
  const shown = () => hintsIn(project.uri("machine.ts"));
  await project.prepend("machine.ts", "\n\n");
  await until("the hint to move", () => shown()[0]?.range.start.line === hint.range.start.line + 2);
  await withSetting("hints.large-interface", "warning", () =>
    until("a warning", () => shown()[0]?.severity === vscode.DiagnosticSeverity.Warning),
  );
  await withSetting("hints.large-interface", "off", () => until("no hint", () => shown().length === 0));
  await until("the hint to return", () => shown()[0]?.severity === vscode.DiagnosticSeverity.Hint);
});
