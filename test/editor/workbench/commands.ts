import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { savedAs } from "../support/encodings";
import { writeFiles } from "../support/files";
import { addExample, addProject, editor, filesIn, openPoint, panel, read } from "./editor";

const shapes = {
  "shape.ts": "export abstract class Shape {\n  abstract area(): number;\n}\n",
  "square.ts": `import { Shape } from "./shape.js";

export class Square extends Shape {
  constructor(readonly side: number) {
    super();
  }

  area(): number {
    return this.side ** 2;
  }
}
`,
  "main.ts": `import { Square } from "./square.js";

console.log(new Square(1).area());
console.log(new Square(2).side);
`,
};

test("an undo reaches the files that were written directly, and names one that was edited since", async () => {
  const use = 'import { Point } from "../point.js";\n\nnew Point(0);\n';
  const folder = join(editor.folder, "legacy/users");
  const before = savedAs(use, 10);
  writeFiles(folder, before);
  await openPoint("legacy");
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await panel.apply();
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
  await panel.says();
  await editor.previewTab.click();
  await editor.editorButton("Apply").click();
  await editor.notification("did not save conflict/use.ts as planned").waitFor();
  await editor.screenshot("put-back");
  expect([read("conflict/point.ts"), read(use)]).toEqual([before, "// another program's\n"]);
  await editor.open(use);
  await editor.command("File: Revert File");
});

test("the Refactor menu opens the panel at once, and Discard changes nothing", async () => {
  addExample("static-factory", "menu");
  const before = filesIn("menu");
  await editor.open("menu/money.ts", 3, 14);
  await editor.codeAction("Refactor...", "Introduce Static Factory Method", "refactor-menu");
  await panel.field("Method name").fill("of");
  await editor.previewShows("Money.of");
  await panel.discard();
  expect(await editor.page.locator(".tab.dirty").count()).toBe(0);
  expect(filesIn("menu")).toEqual(before);
});

test("Refactor to Pattern, in the context menu, offers what works on a data interface and greys the rest", async () => {
  addProject("data", { "row.ts": "export interface Row {\n  id: number;\n}\n" });
  await editor.open("data/row.ts", 1, 18);
  await editor.contextMenu("Refactor to Pattern");
  await editor.placeholderIs("Choose a refactoring");
  await editor.screenshot("refactor-to-pattern");
  const greyed = editor.page.locator(".codicon-circle-slash, .codicon-question");
  const offered = await editor.rows.filter({ hasNot: greyed }).allInnerTexts();
  expect(offered).toEqual([expect.stringContaining("Generate Decorator")]);
  await editor.type("Keyed Factory");
  await editor.focusedRow(/Generate Keyed Factory.*no concrete implementation/).waitFor();
});

test("a refusal leads to its place, and to a refactoring that fits", async () => {
  addProject("shapes", shapes);
  const refusal = editor.notification(/shapes\/square\.ts:3: .*is a class/);
  for (const button of ["Go There", "Extract Interface"]) {
    await editor.open("shapes/square.ts", 9, 5);
    await editor.command("Patternsmith: Split Interface");
    await refusal.waitFor();
    await editor.screenshot("refusal");
    await refusal.getByRole("button", { name: button }).click();
    if (button === "Go There") await editor.cursorIs("shapes/square.ts", 3);
  }
  await editor.previewTab.filter({ hasText: "Extract Interface" }).waitFor();
  await panel.discard();
});

test("the panel, and afterwards the message, lead to the sites that are left, with their reasons", async () => {
  addProject("left", shapes);
  await editor.open("left/square.ts", 3, 14);
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await panel.field("Return type").selectOption("Shape");
  await panel.frame
    .getByRole("list", { name: "Left as they are (1)" })
    .filter({ hasText: /main\.ts:4.*side.*side/ })
    .waitFor();
  await panel.button("left/main.ts:4").click();
  await editor.cursorIs("left/main.ts", 4);
  await panel.apply();

  const message = editor.notification("Rewrote 1 site in 1 file, left 1");
  await message.getByRole("button", { name: "Show Sites Left" }).click();
  await editor.focusedRow(/left\/main\.ts:4\w/).waitFor();
  await editor.press("Enter");
  await editor.cursorIs("left/main.ts", 4);
});

test("the panel warns of an open file's mixed line ends, and closing it discards", async () => {
  const text = 'import { Point } from "./point.js";\r\n\nnew Point(0);\n';
  const use = await openPoint("mixed", text);
  await editor.open(use);
  await editor.open("mixed/point.ts", 1, 14);
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await panel.frame
    .getByRole("list", { name: "Notes" })
    .getByText("mixed line ends of mixed/use.ts")
    .waitFor();
  await panel.tab.getByRole("button", { name: /^Close/ }).click();
  await editor.previewTab.waitFor({ state: "detached" });
  await editor.page.locator(".monaco-editor.focused").waitFor();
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
  await panel.apply();
  await expect.poll(() => read("customised/point.ts")).toContain("// Made our way.");

  writeFileSync(join(editor.folder, template), `${builtIn}{{nonsense}}\n`);
  await openPoint("broken");
  await editor.command("Patternsmith: Introduce Static Factory Method");
  await panel.problem
    .filter({ hasText: new RegExp(`nonsense.*method\\.hbs:${builtIn.split("\n").length}`) })
    .waitFor();
  await editor.screenshot("broken-template");
  rmSync(join(editor.folder, template));
  await panel.discard();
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
    await panel.says();
    const worker = projectWorkerOf(editor.profile);
    process.kill(worker, "SIGSTOP");
    await panel.button("Apply").click();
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
    await panel.apply();
    await expect.poll(() => read(use)).toContain("Point.create(0)");
  },
);

/** The process id of the worker that the extension in this profile has started. */
function projectWorkerOf(profile) {
  const processes = execFileSync("ps", ["-Aww", "-o", "pid=,args="], { encoding: "utf8" }).split("\n");
  const line = processes.find((line) => line.includes(profile) && line.endsWith("worker.js project"));
  return line && parseInt(line);
}

test("the Extensions view shows a page for users, with nothing that could be broken", async () => {
  await editor.press("ControlOrMeta+Shift+X");
  await editor.page
    .locator(".extension-list-item", { hasText: "Refactors existing TypeScript" })
    .first()
    .click();
  await panel.frame.getByRole("cell", { name: "Generate Keyed Factory" }).waitFor();
  await editor.screenshot("extension-page");
  expect(await panel.frame.locator('img, a[href]:not([href^="#"])').count()).toBe(0);
  expect(await panel.frame.locator("body").innerText()).not.toContain("npm");
  await editor.press("ControlOrMeta+B");
});
