import { describe, expect, test } from "vitest";
import { examples } from "../../support/examples";
import { addExample, editor, filesIn, panel } from "./editor";

describe("examples", () => {
  test.each(examples)(
    "$id goes from the menu to applied without a question",
    async ({ id, title, path, line, column }) => {
      addExample(id);
      const before = filesIn(id);
      await editor.open(path, line, column);
      await editor.command("Patternsmith: Refactor to Pattern");
      await editor.placeholderIs("Choose a refactoring");
      await editor.pick(title);
      await panel.says(/^This (adds|removes|rewrites|changes)/);
      await editor.previewShows("");
      await editor.screenshot(`panel-${id}`);
      await panel.apply();
      if (await editor.page.locator(".tab.dirty").count()) await editor.saveAll();
      await expect.poll(() => filesIn(id)).not.toEqual(before);
    },
  );
});
