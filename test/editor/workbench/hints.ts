import { expect, test } from "vitest";
import { addExample, editor, panel, read } from "./editor";

const hintMark = () => editor.page.locator(".monaco-editor.focused .squiggly-hint");

function quickFix(title) {
  return editor.codeAction("Quick Fix...", title, `quick-fix-${title.replace(/\W+/g, "-")}`);
}

test("a hint is silenced by its quick fix, comes back on undo, and leads to the applied change", async () => {
  addExample("conditional-to-factory", "hinted");
  const path = "hinted/report.ts";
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
  await panel.apply();
  await editor.notification("Rewrote 2 sites in 2 files").waitFor();
  await editor.saveAll();
  expect(read(path)).toContain("createLogger(target, path)");
});

test("Scan Workspace fills the Problems panel, whose hints lead to their fixes", async () => {
  addExample("use-factory", "scanned");
  await editor.command("Patternsmith: Scan Workspace");
  await editor.page.locator(".markers-panel .monaco-list-row").first().waitFor({ timeout: 120_000 });
  await editor.screenshot("scan");
  await editor.page.locator(".viewpane-filter input").filter({ visible: true }).fill("Invoice");
  const problem = editor.page.locator(".markers-panel .monaco-list-row", {
    hasText: "goes around `Invoice.create`",
  });
  await problem.waitFor();
  await editor.open("scanned/main.ts", 4, 14);
  await quickFix("Use Invoice.create here");
  await panel.apply();
  await problem.waitFor({ state: "detached" });
  await editor.saveAll();
  expect(read("scanned/main.ts")).toContain("Invoice.create(80)");
  await editor.command("View: Toggle Panel Visibility");
});
