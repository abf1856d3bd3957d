import { expect } from "vitest";
import type { Workbench } from "./workbench";

/** Patternsmith's panel, as its roles and labels present it. */
export class PanelPage {
  constructor(private readonly editor: Workbench) {}

  get frame() {
    return this.editor.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  get tab() {
    return this.editor.page.locator(".tab").filter({ hasText: /^Patternsmith$/ });
  }

  get problem() {
    return this.frame.getByRole("alert");
  }

  async hasFocusOn(title: string) {
    const focusOf = (control) => ({
      page: control.ownerDocument.hasFocus(),
      control: control.ownerDocument.activeElement === control,
    });
    await expect.poll(() => this.field(title).evaluate(focusOf)).toEqual({ page: true, control: true });
  }

  /** Waits until the plan has caught up with the form, and the sentence reads so. */
  async says(text: string | RegExp = "This ") {
    await this.frame.locator("header:not(.busy)").getByRole("status").filter({ hasText: text }).waitFor();
  }

  field(title: string) {
    return this.frame.getByLabel(title, { exact: true });
  }

  button(name: string | RegExp) {
    return this.frame.getByRole("button", { name, exact: true });
  }

  /** A box, a state or a transition of the picture. */
  shape(label: string | RegExp) {
    return this.frame.getByRole("link", { name: label });
  }

  site(place: string) {
    return this.frame.getByRole("checkbox", { name: `Rewrite ${place},` });
  }

  /** What a screen reader says of a field after its title. */
  descriptionOf(title: string) {
    return this.field(title).evaluate((control) =>
      control
        .getAttribute("aria-describedby")!
        .split(" ")
        .map((id) => control.ownerDocument.getElementById(id)!.textContent)
        .join(" "),
    );
  }

  /** Presses Tab until the focus is on an element with that text or label. */
  async tabTo(name: RegExp, key = "Tab") {
    const nameOf = () =>
      this.frame.locator("body").evaluate(({ ownerDocument: { activeElement: element } }) => {
        const label = element.getAttribute("aria-label") ?? element.labels?.[0]?.textContent;
        return label ?? (element.matches("button") ? element.textContent : "");
      });
    const passed = [];
    while (passed.length < 40 && !name.test(passed.at(-1) ?? "")) {
      await this.editor.press(key);
      passed.push(await nameOf());
    }
    expect(passed.at(-1), passed.join(" > ")).toMatch(name);
  }

  /** Waits for the message, as the cursor moves until then. */
  async apply() {
    await this.says();
    await this.button("Apply").click();
    await this.editor
      .notification(/Rewrote|Changed/)
      .first()
      .waitFor();
  }

  /** Waits for the focus to return, which would otherwise close the next prompt. */
  async discard() {
    await this.button("Discard").click();
    await this.tab.waitFor({ state: "detached" });
    await this.editor.previewTab.waitFor({ state: "detached" });
    await this.editor.page.locator(".monaco-editor.focused").waitFor();
  }
}
