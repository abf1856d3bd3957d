import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { twoPackages, useOf } from "../../support/packages";
import { test } from "./cases";
import { applied, Project, refactor, refused, use, workspaceFolder } from "./project";

test("in an npm workspace that is opened through a link, a site in another package is rewritten", async () => {
  const real = mkdtempSync(join(workspaceFolder("projects"), "../real-"));
  symlinkSync(real, workspaceFolder("shop"), "junction");
  const project = new Project(workspaceFolder("shop"), twoPackages);
  mkdirSync(join(real, "node_modules/@shop"), { recursive: true });
  symlinkSync(join(real, "packages/core"), join(real, "node_modules/@shop/core"), "junction");
  await project.prepend("packages/core/src/near.ts", "// typed\n");
  await project.cursorOn("packages/core/src/point.ts");
  await applied("staticFactory");
  const rewritten = (specifier: string) => useOf(specifier).replace("new Point", "Point.create");
  assert.equal(project.bytes("packages/app/src/use.ts").toString(), rewritten("@shop/core"));
  assert.equal(await project.text("packages/core/src/near.ts"), `// typed\n${rewritten("./point")}`);
  assert.deepEqual(
    vscode.workspace.textDocuments.filter(({ uri }) => uri.fsPath.startsWith(real)),
    [],
  );
});

test("unsaved edits count under any name of a file, but not under two at once", async () => {
  const project = Project.create();
  symlinkSync(project.folder, `${project.folder}-link`, "junction");
  const linked = new Project(`${project.folder}-link`, {});
  await linked.cursorOn("use.ts");
  await linked.prepend("use.ts", "// typed\n");
  await project.cursorOn("use.ts");
  await project.prepend("use.ts", "// also typed\n");
  await project.cursorOn();
  await refused(refactor("staticFactory"), /use\.ts is also open as \S*use\.ts, with unsaved edits/);

  await project.cursorOn("use.ts");
  await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
  await project.cursorOn();
  await applied("staticFactory");
  assert.equal(await linked.text("use.ts"), `// typed\n${use.replace("new Point", "Point.create")}`);
});
