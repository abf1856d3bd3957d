import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedFiles } from "../scripts/generated-files";
import { root } from "../scripts/paths";

test.each(Object.entries(generatedFiles()))("%s is current (npm run generate)", (path, text) => {
  const read = path.endsWith(".json") ? JSON.parse : String;
  expect(read(readFileSync(join(root, path), "utf8"))).toEqual(read(text));
});
