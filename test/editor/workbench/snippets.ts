import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { root } from "../../../scripts/paths";
import { snippetsFile } from "../../../src/vscode/contributions";
import { addProject, editor, read } from "./editor";

describe("snippets", () => {
  test.each(["Keyed Factory", "Abstract Factory", "Strategy"])("TRY %s", async (title) => {
    const path = `snippets/${title.replace(" ", "")}.ts`;
    addProject("snippets", { [path.slice(9)]: "" });
    await editor.open(path);
    await editor.command("Patternsmith: Insert Pattern");
    await editor.prompt("Insert Pattern");
    await editor.pick(title);
    await editor.page.locator(".snippet-placeholder").first().waitFor();
    const body = JSON.parse(readFileSync(`${root}/${snippetsFile}`, "utf8"))[title].body.join("\n");
    const count = Math.max(...[...body.matchAll(/\$\{(\d+)/g)].map((m) => +m[1]));
    for (let i = 1; i <= count; i++) {
      await editor.page.keyboard.type(`Q${i}z`);
      await editor.press("Tab");
    }
    await editor.saveAll();
    console.log(read(path));
  });
});
