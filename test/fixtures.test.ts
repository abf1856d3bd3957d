import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseCase, withExpected } from "./support/case-file";
import { runCase } from "./support/run-case";

const folder = path.join(import.meta.dirname, "fixtures");
const cases = fs
  .readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".txt"))
  .sort();

for (const name of cases) {
  test(name.replaceAll(path.sep, "/").replace(/\.txt$/, ""), async () => {
    const file = path.join(folder, name);
    const parsed = parseCase(fs.readFileSync(file, "utf8"));
    const actual = await runCase(parsed);
    if (process.env.UPDATE !== "1")
      expect(actual, "If this is right, run with UPDATE=1").toBe(parsed.expected);
    else if (actual !== parsed.expected) fs.writeFileSync(file, withExpected(parsed, actual));
  });
}
