import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths";
import { suiteModule } from "./support/artifacts";
import { temporaryFolder, writeFiles } from "./support/files";
import { findHost } from "./support/find-host";

async function runSuite(): Promise<{ name: string; error?: string }[]> {
  const folder = temporaryFolder();
  const roots = ["projects", "library", "app", "loose"];
  writeFiles(folder, {
    ...Object.fromEntries(roots.map((name) => [`${name}/.keep`, ""])),
    "all.code-workspace": JSON.stringify({ folders: [...roots, "linked", "shop"].map((path) => ({ path })) }),
  });
  const launch = {
    workspace: join(folder, "all.code-workspace"),
    profile: join(folder, "profile"),
    extension: root,
    settings: { "patternsmith.preview": false, "files.autoSave": "off" },
  };
  const results = join(folder, "results.json");
  try {
    await (await findHost()).runTests(launch, suiteModule, results);
    return JSON.parse(readFileSync(results, "utf8"));
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

// The cases in suite/ run inside VS Code. Each is reported here as a test of its own.
const results = await runSuite();

test("the suite ran", () => {
  expect(results).not.toEqual([]);
});

for (const { name, error } of results) {
  test(name, () => {
    expect(error).toBeUndefined();
  });
}
