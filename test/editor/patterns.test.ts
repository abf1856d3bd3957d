// Hints, snippets and the longer prompts, in the packaged extension.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths";
import { vsix } from "./support/artifacts";
import { writeFiles } from "./support/files";
import { useWorkbench } from "./support/workbench";

// Tab would take a suggestion that happens to be showing.
const settings = { "editor.quickSuggestions": { other: false } };
const editor = useWorkbench({ vsix, settings }, (folder) => {
  cpSync(join(root, "examples"), folder, { recursive: true });
  writeFiles(folder, { "snippet.ts": "", "prefix.ts": "" });
});
const read = (path) => readFileSync(join(editor.folder, path), "utf8");
const hintMark = () => editor.page.locator(".monaco-editor.focused .squiggly-hint");

function quickFix(title) {
  return editor.codeAction("Quick Fix...", title, `quick-fix-${title.replace(/\W+/g, "-")}`);
}

test("a hint is silenced by its quick fix, comes back on undo, and leads to the applied change", async () => {
  const path = "conditional-to-factory/report.ts";
  await editor.open(path, 5, 4);
  await hintMark().waitFor();
  await editor.command("Show or Focus Hover");
  await editor.page.locator(".monaco-hover", { hasText: "This code chooses among" }).waitFor();
  await editor.screenshot("hint");
  await editor.press("Escape");

  await quickFix("Ignore conditional-construction here");
  await hintMark().waitFor({ state: "detached" });
  await editor.saveAll();
  expect(read(path)).toContain("  // patternsmith-ignore conditional-construction\n  if (");
  await editor.press("ControlOrMeta+Z");
  await editor.open(path, 5, 4);
  await hintMark().waitFor();

  await quickFix("Move Conditional to Factory");
  await editor.acceptDefaults("conditional-to-factory");
  await editor.apply();
  await editor.notification("Rewrote 2 sites in 2 files").waitFor();
  await editor.saveAll();
  expect(read(path)).toContain("createLogger(target, path)");
});

test("Scan Workspace fills the Problems panel, whose hints lead to their fixes", async () => {
  await editor.command("Patternsmith: Scan Workspace");
  await editor.page.locator(".markers-panel .monaco-list-row").first().waitFor({ timeout: 120_000 });
  await editor.screenshot("scan");
  await editor.page.locator(".viewpane-filter input").filter({ visible: true }).fill("Invoice");
  const problem = editor.page.locator(".markers-panel .monaco-list-row", {
    hasText: "goes around `Invoice.create`",
  });
  await problem.waitFor();
  await editor.open("use-factory/main.ts", 4, 14);
  await quickFix("Use Invoice.create here");
  await editor.apply();
  await problem.waitFor({ state: "detached" });
  await editor.saveAll();
  expect(read("use-factory/main.ts")).toContain("Invoice.create(80)");
  await editor.command("View: Toggle Panel Visibility");
});

test("Insert Pattern inserts a snippet whose linked names are tabbed through", async () => {
  await editor.open("snippet.ts");
  await editor.command("Patternsmith: Insert Pattern");
  await editor.prompt("Insert Pattern");
  await editor.screenshot("insert-pattern");
  await editor.pick("Static Factory Method");
  await editor.page.locator(".snippet-placeholder").first().waitFor();
  await editor.screenshot("snippet");
  for (const name of ["Ticket", "seat", "issue"]) {
    await editor.page.keyboard.insertText(name);
    await editor.press("Tab");
  }
  await editor.saveAll();
  expect(read("snippet.ts")).toMatch(/static issue\(seat: string\): Ticket \{\s+return new Ticket\(seat\);/);
});

test("a snippet is offered by its prefix", async () => {
  await editor.open("prefix.ts");
  await editor.page.keyboard.type("pattern-decorator");
  await editor.press("Control+Space");
  await editor.page
    .locator(".suggest-widget .monaco-list-row.focused", { hasText: "pattern-decorator" })
    .waitFor();
  await editor.press("Enter");
  await editor.saveAll();
  expect(read("prefix.ts")).toMatch(/^export interface Service[^]*class LoggingService implements Service/);
});

test("abstract-factory asks step by step, and shows the families that it found", async () => {
  await editor.open("abstract-factory/appliances.ts", 1, 18);
  await editor.command("Patternsmith: Generate Abstract Factory");
  await editor.prompt("Generate Abstract Factory:");
  await editor.rows.filter({ hasText: "AirCon" }).first().waitFor();
  await editor.screenshot("abstract-factory-products");
  await editor.accept();
  await editor.rows.filter({ hasText: "IndianLight" }).first().waitFor();
  await editor.acceptDefaults("abstract-factory");
  await editor.previewShows("IndianFactory");
  await editor.apply();
  await expect.poll(() => read("abstract-factory/main.ts")).toContain(".createLight(");
});

test("split-interface shows who uses each group, and takes a new name for one", async () => {
  await editor.open("split-interface/account-service.ts", 1, 18);
  await editor.command("Patternsmith: Split Interface");
  const bank = editor.rows.filter({ hasText: /backup.*auditJob/ });
  await bank.waitFor();
  await editor.screenshot("split-interface-groups");
  await bank.click();
  await editor.placeholderIs("What to do with");
  await editor.pick("Rename");
  await editor.quickInput.getByText("The group's name").waitFor();
  await editor.type("Auditable");
  await editor.press("Enter");
  await editor.rows.filter({ hasText: "Auditable" }).waitFor();
  await editor.rows.filter({ hasText: "Use these" }).click();
  await editor.apply();
  await expect.poll(() => read("split-interface/clients.ts")).toContain("auditJob(accounts: Auditable)");
});

test("state asks for the lists of a new machine", async () => {
  writeFiles(editor.folder, { "lamp.ts": "" });
  await editor.open("lamp.ts");
  await editor.command("Patternsmith: Replace Status Branching with State Classes");
  for (const [title, answer] of [
    [/: States/, "lit, dark"],
    [/: Events/, "toggle"],
    [/: Name/, "Lamp"],
  ] as const) {
    await editor.prompt(title);
    await editor.type(answer);
    await editor.screenshot(`state-scaffold-${answer.replace(/\W+/g, "-")}`);
    await editor.accept();
  }
  await editor.apply();
  await editor.notification("Changed 1 file").waitFor();
  await editor.saveAll();
  expect(read("lamp.ts")).toMatch(/class DarkState implements LampState/);
});
