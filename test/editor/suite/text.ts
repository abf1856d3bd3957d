import assert from "node:assert/strict";
import * as vscode from "vscode";
import { test } from "./cases";
import { applied, point, Project, refactor, refused, use } from "./project";

const rewritten = (text: string) => text.replace("new Point", "Point.create");
const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");

test("saved files keep CRLF, a BOM, UTF-16, Windows-1252 and astral characters", async () => {
  const encoders = {
    "crlf.ts": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
    "bom.ts": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", " ")}`),
    "utf16.ts": utf16,
    "utf16be.ts": (text) => utf16(text).swap16(),
    "unopened-shift-jis.ts": (text) => Buffer.from(`// \x8c\xb4\x93\x5f\x81\x42\n${text}`, "latin1"),
    "größe [1] (a b).ts": (text) => Buffer.from(text.replace("export ", "export\t")),
    "legacy.ts": (text) => Buffer.from(`// café\n${text}`, "latin1"),
    "astral.ts": (text) => Buffer.from(text.replace("export", "/* 😀 */ export").trimEnd()),
  };
  const entries = Object.entries(encoders);
  const project = Project.create(Object.fromEntries(entries.map(([path, encode]) => [path, encode(use)])));
  await project.cursorOn();
  await applied("staticFactory");
  await vscode.workspace.saveAll();
  for (const [path, encode] of entries) assert.deepEqual(project.bytes(path), encode(rewritten(use)), path);
});

test("the file under the cursor keeps its Windows-1252 bytes, and takes no name that it cannot hold", async () => {
  const project = Project.create({ "point.ts": Buffer.from(`// café\n${point}`, "latin1") });
  await project.cursorOn();
  await refused(refactor("staticFactory", { name: "作る" }), /cannot hold/);
  await applied("staticFactory");
  await vscode.workspace.saveAll();
  assert.match(project.bytes("point.ts").toString("latin1"), /^\/\/ café\n.*static create/s);
});

test("a file that the editor reads as Shift JIS stays so", async () => {
  const encode = async (text) =>
    Buffer.from(
      await vscode.workspace.encode(text.replace("export", "/* 原点 */ export"), { encoding: "shiftjis" }),
    );
  const project = Project.create({ "use.ts": await encode(use) });
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument(project.uri("use.ts"), { encoding: "shiftjis" }),
    { preview: false },
  );
  await project.cursorOn();
  await applied("staticFactory");
  await vscode.workspace.saveAll();
  assert.deepEqual(project.bytes("use.ts"), await encode(rewritten(use)));
});

test("in an open file with mixed line ends the edits land in the right place, and the user is told", async () => {
  const project = Project.create({ "use.ts": `// a\r\n// b\r\n${use}` });
  await project.cursorOn("use.ts");
  await project.cursorOn();
  assert.match(await applied("staticFactory"), /mixed line ends of \S*use\.ts/);
  assert.equal((await project.text("use.ts")).replaceAll("\r", ""), `// a\n// b\n${rewritten(use)}`);
});

test("an open file in UTF-16 without a byte order mark gains only that, and the user is told", async () => {
  const project = Project.create({ "use.ts": Buffer.from(use, "utf16le") });
  await project.cursorOn("use.ts");
  await project.cursorOn();
  assert.match(await applied("staticFactory"), /byte order mark to \S*use\.ts/);
  await vscode.workspace.saveAll();
  assert.deepEqual(project.bytes("use.ts"), utf16(rewritten(use)));
});

test("an unsaved file that the editor has misread is refused, because saving would destroy its accents", async () => {
  const project = Project.create({ "use.ts": Buffer.from(`// café\n${use}`, "latin1") });
  await project.prepend("use.ts", "// typed\n");
  await project.cursorOn();
  await refused(refactor("staticFactory"), /use\.ts has bytes that saving it as utf8 would destroy/);
  assert.equal(await project.text("point.ts"), point);
});
