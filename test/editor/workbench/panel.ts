import { describe, expect, test } from "vitest";
import { addExample, addProject, editor, filesIn, panel, read } from "./editor";

const markup = "<img src=x onerror=alert(1)>";

async function undoRestores(folder, before) {
  await editor.page.locator(".monaco-editor.focused").waitFor();
  await editor.press("ControlOrMeta+Z");
  await expect.poll(() => filesIn(folder)).toEqual(before);
}

describe("panel", () => {
  test("a factory, by keyboard alone: rename, untick, apply, undo", async () => {
    addExample("factory-class", "keys");
    const before = filesIn("keys");
    await editor.open("keys/mailer.ts", 1, 14);
    await editor.command("Patternsmith: Extract Factory Class");
    await panel.says("This adds MailerFactory, and rewrites 2 sites in 2 files.");
    await editor.previewShows("MailerFactory");
    await panel.shape(/^new class MailerFactory\. creates Mailer/).waitFor();
    await panel.shape(/^class Mailer/).waitFor();

    await panel.tabTo(/^Factory name$/);
    await editor.page.keyboard.type("not a name");
    await panel.says("This cannot be applied");
    expect(await panel.descriptionOf("Factory name")).toMatch(/not a name.* is not a valid/);
    await editor.screenshot("panel-bad-value");
    await editor.press("ControlOrMeta+Enter");
    // In a webview, VS Code carries out Ctrl+A only after a trip to its window.
    await editor.press("Shift+Home");
    await editor.page.keyboard.type("Post");
    await panel.shape(/^new class Post\b/).waitFor();
    // The new file has another name, so the diff gets a new tab, and the focus has to come back.
    await editor.page.locator(".multiDiffEditor .header", { hasText: "post.ts" }).waitFor();
    await expect.poll(() => editor.previewTab.count()).toBe(1);
    await panel.hasFocusOn("Factory name");

    await panel.tabTo(/^Rewrite keys\/billing\.ts/);
    await editor.press("ArrowDown");
    await editor.press("Space");
    await panel.says("rewrites 1 site in 1 file, and leaves 1 site as it is");
    expect(filesIn("keys")).toEqual(before);
    await editor.press("ControlOrMeta+Enter");
    await editor.notification("Rewrote 1 site in 1 file, left 1").waitFor();
    await editor.focusIsIn("keys/post.ts");
    expect(await panel.tab.count()).toBe(0);
    expect(read("keys/billing.ts")).toContain('Post.create("billing@');
    expect(read("keys/signup.ts")).toBe(before["signup.ts"]);
    await undoRestores("keys", before);
  });

  test("state draws the machine, shows markup as text, and leads to the code", async () => {
    addProject("signs", {
      "sign.ts": `export class Sign {
  status: "off" | "${markup}" = "off";

  toggle(): void {
    if (this.status === "off") this.status = "${markup}";
    else this.status = "off";
  }

  label(): string {
    return this.status === "off" ? "dark" : "lit";
  }

  watts(): number {
    return this.status === "${markup}" ? 40 : 0;
  }
}
`,
    });
    const before = filesIn("signs");
    await editor.open("signs/sign.ts", 1, 14);
    await editor.command("Patternsmith: Replace Status Branching with State Classes");
    await panel.shape(`toggle: from off to ${markup}`).waitFor();
    await panel.frame.locator("svg text", { hasText: markup }).waitFor();
    await panel.frame.locator("code", { hasText: markup }).first().waitFor();
    expect(await panel.frame.locator("img").count()).toBe(0);
    await editor.screenshot("panel-markup");

    await panel.shape(`toggle: from ${markup} to off`).click();
    await editor.cursorIs("signs/sign.ts", 6);
    await panel.field("Style").selectOption("class");
    await panel.field("Name").fill("Mode");
    await panel.button("Classes").click();
    await panel.shape(/^new interface Mode\b/).click();
    await editor.page.locator(".monaco-editor.focused .view-line", { hasText: "interface Mode" }).waitFor();

    await panel.site("signs/sign.ts:14").uncheck();
    await panel.says("leaves 1 site as it is");
    await panel.apply();
    expect(read("signs/sign.ts")).toContain(`return this.status === "${markup}" ? 40 : 0;`);
    expect(read("signs/sign.ts")).not.toContain('"dark"');
    expect(Object.values(filesIn("signs")).join()).toContain("implements Mode {");
    await undoRestores("signs", before);
  });

  test("split-interface moves a member to a new part in the picture", async () => {
    addExample("split-interface", "parts");
    const before = filesIn("parts");
    await editor.open("parts/account-service.ts", 1, 18);
    await editor.command("Patternsmith: Split Interface");
    await panel.says("rewrites 3 sites");
    const row = panel.frame.getByRole("row", { name: /^audit/ });
    expect(await row.getByRole("img", { name: "used" }).count()).toBe(3);

    await panel.field("Where audit belongs").selectOption({ label: "A new group" });
    await panel.field("Name of the group with audit").fill("Auditable");
    await panel.says("Auditable");
    await panel.site("parts/clients.ts:4").uncheck();
    await panel.says("leaves 1 site");
    await panel.apply();
    expect(read("parts/account-service.ts")).toMatch(/interface Auditable \{[^}]*audit\(\)[^;]*;\s*\}/);
    expect(read("parts/clients.ts")).toContain("countFindings(accounts: Auditable)");
    expect(read("parts/clients.ts")).toContain("readonly accounts: AccountService");
    await undoRestores("parts", before);
  });

  test("a family with a hole shows it, and the refusal offers what fits", async () => {
    addExample("abstract-factory", "holes");
    const appliances = read("holes/appliances.ts");
    const british =
      'export class BritishLight implements Light {\n  shine(): string {\n    return "";\n  }\n}\n';
    addProject("holes", { "appliances.ts": `${appliances}\n${british}` });
    await editor.open("holes/appliances.ts", 1, 18);
    await editor.command("Patternsmith: Generate Abstract Factory");
    await panel.problem.filter({ hasText: "The family British has no AirCon" }).waitFor();
    await panel.frame.getByRole("row", { name: "British BritishLight missing" }).waitFor();
    await editor.screenshot("panel-hole");

    await panel.frame.getByText("Change who belongs where").click();
    await panel.field("Where BritishLight belongs").selectOption({ label: "None" });
    await panel.says("This adds");
    await editor.previewShows("IndianFactory");
    await panel.button("Reset Families").click();
    await panel.button("Generate Service Factory").click();
    await editor.previewTab.filter({ hasText: "Generate Service Factory" }).waitFor();
    await panel.says("ServiceFactory");
    await panel.discard();
  });

  test("what has no default is asked for in the form", async () => {
    addProject("scaffold", { "lamp.ts": "" });
    await editor.open("scaffold/lamp.ts");
    await editor.command("Patternsmith: Replace Status Branching with State Classes");
    await panel.says("There is nothing to apply yet.");
    await editor.screenshot("panel-scaffold-empty");
    await panel.field("States").fill("lit, dark");
    await panel.field("Events").fill("toggle");
    await panel.shape("State dark").waitFor();
    await panel.apply();
    await editor.saveAll();
    expect(read("scaffold/lamp.ts")).toMatch(/class DarkState implements LampState/);
  });

  test("1,000 sites can be filtered and unticked, and the page may load nothing", async () => {
    const lines = "new Point(0);\n".repeat(100);
    const users = Array.from({ length: 10 }, (_, index) => [
      `use${index}.ts`,
      `import { Point } from "./point.js";\n${lines}`,
    ]);
    addProject("many", {
      "point.ts": "export class Point {\n  constructor(readonly x: number) {}\n}\n",
      ...Object.fromEntries(users),
    });
    await editor.open("many/point.ts", 1, 14);
    await editor.command("Patternsmith: Introduce Static Factory Method");
    await panel.says("rewrites 1000 sites in 10 files");
    await panel.tabTo(/^Rewrite many\/use0\.ts:2,/);
    await editor.press("End");
    await editor.press("Space");
    await panel.says("rewrites 999 sites");
    await panel.field("Filter the sites").fill("use3");
    await panel.button("Untick these 100").click();
    await panel.says("rewrites 899 sites in 9 files");
    await editor.screenshot("panel-many");

    const blocked = await panel.frame.locator("body").evaluate(
      (body) =>
        new Promise((resolve) => {
          body.ownerDocument.addEventListener("securitypolicyviolation", (event) =>
            resolve(event.effectiveDirective),
          );
          body.ownerDocument.createElement("img").src = "data:image/png;base64,";
        }),
    );
    expect(blocked).toBe("img-src");
    await panel.apply();
    expect(read("many/use3.ts")).not.toContain("create");
    expect(read("many/use9.ts")).toMatch(/Point\.create\(0\);\nnew Point\(0\);\n$/);
  });

  test("its text stands out from its background in light and high-contrast themes too", async () => {
    addExample("keyed-factory", "themes");
    await editor.open("themes/account.ts", 1, 18);
    await editor.command("Patternsmith: Generate Keyed Factory");
    await panel.says();
    for (const [theme, kind] of [
      ["Light Modern", "vscode-light"],
      ["Dark High Contrast", "vscode-high-contrast"],
      ["Dark Modern", "vscode-dark"],
    ]) {
      await editor.previewTab.click();
      await editor.press("ControlOrMeta+K");
      await editor.press("ControlOrMeta+T");
      await editor.placeholderIs("Select Color Theme");
      await editor.pick(theme);
      await panel.frame.locator(`body.${kind}`).waitFor();
      await editor.screenshot(`panel-theme-${kind}`);
      const [text, background] = await panel.frame
        .locator("svg .name")
        .first()
        .evaluate((name) => {
          const lightness = (colour) =>
            colour
              .match(/\d+/g)
              .slice(0, 3)
              .reduce((sum, part) => sum + part / 765, 0);
          return [getComputedStyle(name).fill, getComputedStyle(name.ownerDocument.body).backgroundColor].map(
            lightness,
          );
        });
      expect(Math.abs(text - background), theme).toBeGreaterThan(0.6);
    }
    await panel.discard();
  });
});
