import { describe, expect, test } from "vitest";
import { addProject, editor, read } from "./editor";

/** Presses Tab only once a suggestion is showing that it could take. */
async function renameDespiteSuggestion(name, suggestion) {
  await editor.page.locator(".snippet-placeholder").first().waitFor();
  await editor.page.keyboard.type(name);
  await editor.press("Control+Space");
  await editor.page.locator(".suggest-widget .monaco-list-row", { hasText: suggestion }).first().waitFor();
  await editor.press("Tab");
}

describe("snippets", () => {
  test("Insert Pattern inserts one whose names are tabbed through, past what the editor suggests", async () => {
    addProject("snippets", { "keyed.ts": "" });
    await editor.open("snippets/keyed.ts");
    await editor.command("Patternsmith: Insert Pattern");
    await editor.prompt("Insert Pattern");
    await editor.pick("Keyed Factory");
    await renameDespiteSuggestion("Ticket", "Ticket");
    for (const name of ["ticket", "print", "Paper", "paper"]) {
      await editor.page.keyboard.type(name);
      await editor.press("Tab");
    }
    await editor.saveAll();
    expect(read("snippets/keyed.ts")).toMatch(
      /class TicketFactory \{[^]*case "paper":\s+return new PaperTicket\(\);/,
    );
  });

  test("JavaScript has them too, by their prefix", async () => {
    addProject("snippets", { "plain.js": "" });
    await editor.open("snippets/plain.js");
    await editor.page.keyboard.type("pattern-factory-class");
    await editor.press("Control+Space");
    await editor.page
      .locator(".suggest-widget .monaco-list-row.focused", { hasText: "pattern-factory-class" })
      .waitFor();
    await editor.press("Enter");
    await renameDespiteSuggestion("Ticket", "Ticket");
    await editor.page.keyboard.insertText("seat");
    await editor.saveAll();
    expect(read("snippets/plain.js")).toMatch(/create\(seat\) \{\s+return new Ticket\(seat\);/);
  });
});
