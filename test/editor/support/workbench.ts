import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { screenshots } from "./artifacts";
import { temporaryFolder } from "./files";
import { findHost } from "./find-host";
import type { Launch, Window } from "./host";

const settings = {
  "editor.minimap.enabled": false,
  // code-server saves by itself, where desktop VS Code does not.
  "files.autoSave": "off",
  "task.autoDetect": "off",
  // The full server would load each test's project, on the cores that the tests need.
  "typescript.tsserver.useSyntaxServer": "always",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.reduceMotion": "on",
};

/** Opens one editor window for all the tests of a file, on the folder that `fill` has filled. */
export function useWorkbench(launch: Partial<Launch>, fill: (workspace: string) => void) {
  const folder = temporaryFolder();
  const workbench = new Workbench(join(folder, "examples"), join(folder, "profile"));
  let window: Window | undefined;
  beforeAll(async () => {
    fill(workbench.folder);
    const host = await findHost();
    window = await host.open({
      ...launch,
      workspace: workbench.folder,
      profile: workbench.profile,
      settings: { ...settings, ...launch.settings },
    });
    workbench.page = window.page;
    window.page.setDefaultTimeout(40_000);
    await window.page.locator(".explorer-item").first().waitFor();
    // Hides the Explorer, which leaves the diff and the panel room.
    await workbench.press("ControlOrMeta+B");
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === "fail") await workbench.screenshot(`failed-${task.name.replace(/\W+/g, "-")}`);
    await workbench.reset();
  });
  afterAll(async () => {
    await window?.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return workbench;
}

/** What a user can see and press. */
export class Workbench {
  page!: Page;

  constructor(
    readonly folder: string,
    readonly profile: string,
  ) {}

  get quickInput() {
    return this.page.locator(".quick-input-widget");
  }

  get input() {
    return this.quickInput.locator(".quick-input-box input");
  }

  get rows() {
    return this.quickInput.locator(".monaco-list-row");
  }

  press(key: string) {
    return this.page.keyboard.press(key);
  }

  async type(text: string) {
    await this.press("ControlOrMeta+A");
    await (text ? this.page.keyboard.type(text) : this.press("Backspace"));
  }

  /** Runs a command from the palette. */
  async command(title: string) {
    await this.quickAccess(`>${title}`, title);
  }

  /** Opens a file, with the cursor at a line and column. */
  async open(path: string, line = 1, column = 1) {
    // Quick Open needs a search binary that code-server lacks here, except for a full path.
    await this.quickAccess(`${join(this.folder, path)}:${line}:${column}`, path.split("/").at(-1)!);
    await this.cursorIs(path, line, column);
  }

  async focusIsIn(path: string) {
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${path}"]`).waitFor();
  }

  async cursorIs(path: string, line: number, column?: number) {
    await this.focusIsIn(path);
    const place = new RegExp(`^Ln ${line}, Col ${column ?? "\\d+"}$`);
    await this.page.locator(".statusbar").getByText(place).waitFor();
  }

  /** Waits for the prompt whose title matches, and resolves to the whole title. */
  prompt(title: string | RegExp) {
    return this.quickInput
      .locator(".quick-input-title")
      .filter({ hasText: title, visible: true })
      .innerText();
  }

  async placeholderIs(text: string) {
    await expect.poll(() => this.input.getAttribute("placeholder")).toContain(text);
  }

  /** Picks a row of a list by typing its label. */
  async pick(label: string) {
    await this.type(label);
    await this.focusedRow(label).waitFor();
    await this.press("Enter");
  }

  focusedRow(label: string | RegExp) {
    return this.quickInput.locator(".monaco-list-row.focused").filter({ hasText: label });
  }

  back() {
    return this.quickInput.getByRole("button", { name: /^Back/ }).click();
  }

  /** Presses Enter, and waits for the prompt to go. */
  async accept() {
    const title = () => this.quickInput.locator(".quick-input-title").textContent();
    const asked = await title();
    await this.press("Enter");
    await expect.poll(async () => (await this.quickInput.isHidden()) || (await title()) !== asked).toBe(true);
  }

  /** Accepts each prompt until there are no more. Given a name, it takes a screenshot of each. */
  async acceptDefaults(screenshot?: string) {
    await this.prompt(":");
    for (let step = 1; await this.quickInput.isVisible(); step++) {
      if (screenshot) await this.screenshot(`${screenshot}-prompt-${step}`);
      await this.accept();
    }
  }

  /** Chooses an item of the editor's context menu. */
  async contextMenu(title: string) {
    await this.press("Shift+F10");
    const item = this.page.getByRole("menuitem", { name: title });
    await item.hover();
    await this.screenshot("context-menu");
    await this.press("Enter");
  }

  /** Chooses a code action from the menu that the command opens. */
  async codeAction(command: "Quick Fix..." | "Refactor...", title: string, screenshot: string) {
    const rows = this.page.locator(".action-widget .monaco-list-row");
    const noActions = this.page.locator(".monaco-editor-overlaymessage");
    // After a move of the cursor, VS Code drops a request that a busy tsserver holds up, and says there are none.
    await expect
      .poll(async () => {
        await this.command(command);
        await rows.or(noActions).first().waitFor();
        const [message] = await noActions.allInnerTexts();
        if (message !== undefined) await this.press("Escape");
        await noActions.waitFor({ state: "detached" });
        return message;
      })
      .toBeUndefined();
    const row = rows.filter({ hasText: title }).first();
    await row.waitFor();
    await this.screenshot(screenshot);
    // The menu ignores the mouse until it has moved.
    await row.hover({ force: true });
    await this.page.mouse.move(0, 0);
    await row.click();
  }

  async previewShows(text: string) {
    await this.previewTab.waitFor();
    await this.page.locator(".multiDiffEditor .view-line").filter({ hasText: text }).first().waitFor();
    await this.page.locator(".multiDiffEditor :is(.line-insert, .line-delete)").first().waitFor();
  }

  /** Through the editor, which then knows of them at once. They last for the rest of the file's tests. */
  async setWorkspaceSettings(values: object) {
    await this.command("Preferences: Open Workspace Settings (JSON)");
    await this.focusIsIn("settings.json");
    await this.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(JSON.stringify(values));
    await this.saveAll();
  }

  async saveAll() {
    await this.command("File: Save All Files");
    await this.page.locator(".tab.dirty").first().waitFor({ state: "detached" });
  }

  notification(text: string | RegExp) {
    return this.page.locator(".notification-toast").filter({ hasText: text });
  }

  get previewTab() {
    return this.page.locator(".tab").filter({ hasText: /: Changes/ });
  }

  editorButton(name: string) {
    return this.page.locator(".editor-actions .action-label").filter({ hasText: name });
  }

  async reset() {
    await this.press("Escape");
    if (await this.notification("").count()) await this.command("Notifications: Clear All Notifications");
    if (await this.page.locator(".tab.dirty").count()) await this.saveAll();
    await this.command("View: Close All Editors");
    await this.page.locator(".tab").first().waitFor({ state: "detached" });
  }

  async screenshot(name: string) {
    await this.page.screenshot({ path: join(screenshots, `${name}.png`), animations: "disabled" });
  }

  private async quickAccess(text: string, expected: string) {
    // The palette lists what there was when it opened, and extensions may still be loading.
    await expect
      .poll(async () => {
        await this.press("F1");
        await this.input.waitFor();
        await this.press("ControlOrMeta+A");
        await this.page.keyboard.insertText(text);
        const found = await this.focusedRow(expected)
          .waitFor({ timeout: 5000 })
          .then(
            () => true,
            () => false,
          );
        await this.press(found ? "Enter" : "Escape");
        return found;
      })
      .toBe(true);
  }
}
