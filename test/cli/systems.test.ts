import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { shellCommand } from "../../src/cli/shell-words";
import { TestProject } from "../support/project";

describe("a printed command", () => {
  const words = ["scan", "src/my file.ts:1:2", "a,b", "routes/$id's.ts", "@scope/a.ts"];

  test("is quoted for cmd and PowerShell on Windows", () => {
    expect(shellCommand(words, { platform: "win32", env: {} })).toBe(
      `scan "src/my file.ts:1:2" "a,b" 'routes/$id''s.ts' "@scope/a.ts"`,
    );
  });

  test.each([
    ["linux", {}],
    ["win32", { MSYSTEM: "MINGW64" }],
  ])("is quoted for a POSIX shell on %s with %j", (platform, env) => {
    expect(shellCommand(words, { platform, env })).toBe(
      `scan 'src/my file.ts:1:2' a,b 'routes/$id'\\''s.ts' @scope/a.ts`,
    );
  });
});

describe("the code cache", () => {
  const mainThatPrints = (word: string) =>
    `console.log("${word}"); exports.ranCompiler = process.argv[2] !== "--help";`;

  function install() {
    const project = new TestProject();
    buildSync({
      entryPoints: ["src/cli/launch.ts"],
      outfile: project.path("cli.js"),
      bundle: true,
      platform: "node",
    });
    project.write({ "cli-main.js": mainThatPrints("one") });
    return project;
  }

  function launch(project: TestProject, ...args: string[]) {
    const env = { ...process.env, XDG_CACHE_HOME: project.path("cache") };
    const { stdout, stderr } = spawnSync(process.execPath, [project.path("cli.js"), ...args], { env });
    return `${stdout}${stderr}`.trim();
  }

  const cachesOf = (project: TestProject) => project.files().filter((file) => file.startsWith("cache/"));

  test("is made by the first run of the compiler, and then kept", () => {
    using project = install();
    launch(project, "--help");
    expect(cachesOf(project)).toEqual([]);
    launch(project);
    const [cache] = cachesOf(project).map((file) => project.path(file));
    fs.utimesSync(cache, 0, 0);
    expect(launch(project)).toBe("one");
    expect(fs.statSync(cache).mtimeMs).toBe(0);
  });

  test("is replaced when the script changes, even to the same length, and when it is damaged", () => {
    using project = install();
    launch(project);
    project.write({ "cli-main.js": mainThatPrints("two") });
    expect(launch(project)).toBe("two");
    const [cache, ...others] = cachesOf(project).map((file) => project.path(file));
    expect(others).toEqual([]);
    const damaged = fs.readFileSync(cache).fill(7, 80);
    fs.writeFileSync(cache, damaged);
    expect(launch(project)).toBe("two");
    expect(fs.readFileSync(cache)).not.toEqual(damaged);
  });

  test("is done without where it cannot be written", () => {
    using project = install();
    project.write({ cache: "not a folder" });
    expect(launch(project)).toBe("one");
  });
});
