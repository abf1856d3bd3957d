// The .vsix as a user gets it, driven through the workbench.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths";
import { vsix } from "./support/artifacts";
import { savedAs } from "./support/encodings";
import { readFiles, writeFiles } from "./support/files";
import { useWorkbench } from "./support/workbench";

const shapes = {
  "shapes/shape.ts": "export abstract class Shape {\n  abstract area(): number;\n}\n",
  "shapes/square.ts": `import { Shape } from "./shape.js";

export class Square extends Shape {
  constructor(readonly side: number) {
    super();
  }

  area(): number {
    return this.side ** 2;
  }
}
`,
  "shapes/main.ts": `import { Square } from "./square.js";

console.log(new Square(1).area());
console.log(new Square(2).side);
`,
};

const editor = useWorkbench({ vsix }, (folder) => {
  cpSync(join(root, "examples"), folder, { recursive: true });
  writeFiles(folder, shapes);
});
const read = (path) => readFileSync(join(editor.folder, path), "utf8");

/** A project of its own for a test that changes it. Resolves to the path of its use of the class. */
async function openPoint(folder, use = 'import { Point } from "./point.js";\n\nnew Point(0);\n') {
  writeFiles(editor.folder, {
    [`${folder}/point.ts`]: "export class Point {\n  constructor(readonly x: number) {}\n}\n",
    [`${folder}/use.ts`]: use,
  });
  await editor.open(`${folder}/point.ts`, 1, 14);
  return `${folder}/use.ts`;
}

test("by keyboard, from the palette to one undo", async () => {
  const before = readFiles(editor.folder);
  await editor.open("factory-class/mailer.ts", 1, 14);
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await editor.command("Patternsmith: Extract Factory Class");
  await editor.acceptDefaults("factory-class");
  await editor.previewShows("MailerFactory");
  await editor.screenshot("preview-factory-class");
  expect(readFiles(editor.folder)).toEqual(before);

  await editor.press("ControlOrMeta+Enter");
  await editor.notification("Rewrote 2 sites in 2 files").waitFor();
  await editor.focusIsIn("factory-class/mailer-factory.ts");
  await editor.screenshot("applied");
  await expect.poll(() => read("factory-class/signup.ts")).toContain('MailerFactory.create("hello@');
  await expect.poll(() => read("factory-class/billing.ts")).toContain('MailerFactory.create("billing@');

  await editor.press("ControlOrMeta+Z");
  await expect.poll(() => readFiles(editor.folder)).toEqual(before);
});

test("an undo reaches the files that were written directly, and names one that was edited since", async () => {
  const use = 'import { Point } from "../point.js";\n\nnew Point(0);\n';
  const folder = join(editor.folder, "legacy/users");
  const before = savedAs(use, 10);
  writeFiles(folder, before);
  await openPoint("legacy");
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await editor.acceptDefaults();
  await editor.previewTab.waitFor();
  await editor.apply();
  const onDisk = () =>
    Object.fromEntries(Object.keys(before).map((name) => [name, readFileSync(join(folder, name))]));
  expect(onDisk()).toEqual(savedAs(use.replace("new Point", "Point.create"), 10));

  const edited = { "mixed-8.ts": Buffer.from("export {};\n") };
  writeFiles(folder, edited);
  await editor.focusIsIn("legacy/point.ts");
  await editor.press("ControlOrMeta+Z");
  await editor.notification(/undo is not saved in \S*mixed-8.ts/).waitFor();
  await editor.screenshot("undo-left");
  expect(onDisk()).toEqual({ ...before, ...edited });
  expect(read("legacy/point.ts")).not.toContain("create");
});

test("when VS Code cannot save one file, the others are put back", async () => {
  const use = await openPoint("conflict");
  const before = read("conflict/point.ts");
  await editor.open(use);
  await editor.page.keyboard.insertText("/* typed */ ");
  await editor.page.locator(".tab.dirty").waitFor();
  writeFiles(editor.folder, { [use]: "// another program's\n" });
  await editor.open("conflict/point.ts", 1, 14);
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await editor.acceptDefaults();
  await editor.previewTab.waitFor();
  await editor.editorButton("Apply").click();
  await editor.notification("did not save conflict/use.ts as planned").waitFor();
  await editor.screenshot("put-back");
  expect([read("conflict/point.ts"), read(use)]).toEqual([before, "// another program's\n"]);
  await editor.open(use);
  await editor.command("File: Revert File");
});

test("the Refactor menu leads to prompts that validate and go back, and Discard changes nothing", async () => {
  const before = readFiles(editor.folder);
  await editor.open("static-factory/money.ts", 3, 14);
  await editor.codeAction("Refactor...", "Introduce Static Factory Method", "refactor-menu");

  const first = await editor.prompt("Introduce Static Factory Method:");
  await editor.type("not a name");
  await editor.quickInput.locator(".monaco-inputbox.error").waitFor();
  await editor.screenshot("prompt-invalid");
  await editor.type("of");
  await editor.accept();
  await editor.back();
  await editor.prompt(first);
  expect(await editor.input.inputValue()).toBe("of");
  await editor.acceptDefaults("static-factory");

  await editor.previewShows("Money.of");
  await editor.screenshot("preview");
  await editor.discard();
  expect(await editor.page.locator(".tab.dirty").count()).toBe(0);
  expect(readFiles(editor.folder)).toEqual(before);
});

test("Refactor to Pattern, in the context menu, lists what applies and runs it", async () => {
  const use = await openPoint("listed");
  await editor.contextMenu("Refactor to Pattern");
  await editor.placeholderIs("Choose a refactoring");
  await editor.screenshot("refactor-to-pattern");
  await editor.pick("Extract Factory Class");
  await editor.prompt("Extract Factory Class:");
  await editor.back();
  await editor.placeholderIs("Choose a refactoring");
  await editor.pick("Introduce Static Factory Method");
  await editor.acceptDefaults();
  await editor.apply();
  await expect.poll(() => read(use)).toContain("Point.create(0)");
});

test("Refactor to Pattern says why a refactoring does not apply, and does not start it", async () => {
  await editor.open("shapes/shape.ts", 1, 23);
  await editor.command("Patternsmith: Refactor to Pattern");
  await editor.placeholderIs("Choose a refactoring");
  await editor.type("Static Factory");
  await editor.rows.filter({ hasText: /Introduce Static Factory Method.*abstract/ }).waitFor();
  await editor.screenshot("refactor-to-pattern-obstacles");
  await editor.pick("Introduce Static Factory Method");
  await editor.placeholderIs("abstract");
});

test("a refusal leads to its place", async () => {
  await editor.open("shapes/shape.ts", 2, 12);
  await editor.command("Patternsmith: Introduce Static Factory Method");
  const refusal = editor.notification(/shapes\/shape\.ts:1: .*abstract/);
  await refusal.waitFor();
  await editor.screenshot("refusal");
  await refusal.getByRole("button", { name: "Go There" }).click();
  await editor.cursorIs("shapes/shape.ts", 1);
});

test("the message leads to the sites that were left, with their reasons", async () => {
  await editor.open("shapes/square.ts", 3, 14);
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await editor.prompt("Introduce Static Factory Method:");
  await editor.accept();
  await editor.pick("Shape");
  await editor.prompt("Constructor");
  await editor.acceptDefaults();
  await editor.apply();

  const message = editor.notification("Rewrote 1 site in 1 file, left 1");
  await message.waitFor();
  await editor.screenshot("applied-with-sites-left");
  await message.getByRole("button", { name: "Show Sites Left" }).click();
  await editor.focusedRow(/shapes\/main\.ts:4\w/).waitFor();
  await editor.screenshot("sites-left");
  await editor.press("Enter");
  await editor.cursorIs("shapes/main.ts", 4);
});

test("the preview warns of an open file's mixed line ends while there is time to discard", async () => {
  const text = 'import { Point } from "./point.js";\r\n\nnew Point(0);\n';
  const use = await openPoint("mixed", text);
  await editor.open(use);
  await editor.open("mixed/point.ts", 1, 14);
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await editor.acceptDefaults();
  await editor.notification("mixed line ends of mixed/use.ts").waitFor();
  await editor.previewShows("Point.create");
  await editor.screenshot("mixed-line-ends");
  await editor.discard();
  await editor.saveAll();
  expect(read(use)).toBe(text);
});

test("a customised template is used without a reload, and a broken one is named by line", async () => {
  const template = ".patternsmith/templates/static-factory/method.hbs";
  await editor.command("Patternsmith: Customize Template");
  await editor.prompt("Customize Template");
  await editor.screenshot("customize-template");
  await editor.pick("static-factory/method");
  await editor.focusIsIn(template);
  await editor.notification("Created").waitFor();
  await editor.screenshot("customize-template-created");
  const builtIn = read(template);

  await editor.press("ControlOrMeta+End");
  await editor.page.keyboard.insertText("// Made our way.\n");
  await editor.saveAll();
  await openPoint("customised");
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await editor.acceptDefaults();
  await editor.apply();
  await expect.poll(() => read("customised/point.ts")).toContain("// Made our way.");

  writeFileSync(join(editor.folder, template), `${builtIn}{{nonsense}}\n`);
  await openPoint("broken");
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await editor.acceptDefaults();
  await editor.notification(new RegExp(`method\\.hbs:${builtIn.split("\n").length}: .*nonsense`)).waitFor();
  await editor.screenshot("broken-template");
  writeFileSync(join(editor.folder, template), builtIn);
});

test("the walkthrough opens, and its button runs a command", async () => {
  await editor.command("Welcome: Open Walkthrough...");
  await editor.placeholderIs("walkthrough");
  await editor.pick("Get Started with Patternsmith");
  await editor.page.getByText("See what fits at the cursor").first().waitFor();
  await editor.screenshot("walkthrough");
  await editor.page.getByText("Make the new code your own").first().click();
  await editor.page
    .locator(".getting-started-step .monaco-button", { hasText: "Customize Template" })
    .click();
  await editor.prompt("Customize Template");
});

// A stopped process stands for a project that takes long to load.
test.skipIf(process.platform === "win32")(
  "Cancel ends a busy worker, and the next command works",
  async () => {
    const use = await openPoint("cancelled");
    const before = read(use);
    await editor.command("Patternsmith: Introduce Static Factory Method");
    await editor.acceptDefaults();
    await editor.previewShows("Point.create");
    const worker = projectWorkerOf(editor.profile);
    process.kill(worker, "SIGSTOP");
    await editor.editorButton("Apply").click();
    const cancel = editor
      .notification("Introduce Static Factory Method")
      .getByRole("button", { name: "Cancel" });
    await cancel.waitFor();
    await editor.screenshot("progress");
    await cancel.click();
    await expect.poll(() => projectWorkerOf(editor.profile)).toBeUndefined();
    await editor.saveAll();
    expect(read(use)).toBe(before);

    await editor.open("cancelled/point.ts", 1, 14);
    await editor.command("Patternsmith: Introduce Static Factory Method");
    await editor.acceptDefaults();
    await editor.apply();
    await expect.poll(() => read(use)).toContain("Point.create(0)");
  },
);

/** The process id of the worker that the extension in this profile has started. */
function projectWorkerOf(profile) {
  const processes = execFileSync("ps", ["-Aww", "-o", "pid=,args="], { encoding: "utf8" }).split("\n");
  const line = processes.find((line) => line.includes(profile) && line.endsWith("worker.js project"));
  return line && parseInt(line);
}
