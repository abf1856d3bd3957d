import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { kebabCase } from "change-case";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { run } from "../../src/cli/run";
import { refactorings } from "../../src/refactorings";
import { runCli } from "../support/cli";
import { makeProject } from "../support/project";
import { bundled, runAndStop } from "./support/child";
import { git } from "./support/git";
import { money, shop } from "./support/shop";

const main = "src/cli/main.ts";
const anywhere = import.meta.dirname;

describe("help", () => {
  test("--help and list name every refactoring", () => {
    for (const args of ["--help", "list"]) {
      const { exitCode, stdout } = runCli(args, anywhere);
      expect(exitCode).toBe(0);
      for (const { id } of refactorings) expect(stdout).toMatch(new RegExp(`^ *${id}\\s`, "m"));
    }
  });

  test("list --json is data", () => {
    const listed = JSON.parse(runCli("list --json", anywhere).stdout).refactorings;
    expect(listed.map(({ id }) => id)).toEqual(refactorings.map(({ id }) => id));
    expect(listed.find(({ id }) => id === "factory-class").options).toContainEqual(
      expect.objectContaining({ flag: "--style", choices: ["static", "instance", "function"] }),
    );
  });

  test.each(refactorings)("$id --help shows each option once", ({ id, options }) => {
    const shown = [...runCli([id, "--help"], anywhere).stdout.matchAll(/^ {2}--(?:\[no-\])?([\w-]+)/gm)].map(
      ([, name]) => name,
    );
    expect(shown).toEqual([
      ...Object.keys(options).map((name) => kebabCase(name)),
      "write",
      "json",
      "skip",
      "diagram",
      "project",
    ]);
  });

  test("--version", () => {
    expect(runCli("--version", anywhere)).toMatchObject({ exitCode: 0, stdout: `${version}\n` });
  });
});

describe("a wrong call exits with 2 and says what is wrong", () => {
  test.each([
    ["", "Usage:"],
    [`static-factroy ${money}`, 'Did you mean "static-factory"?'],
    [`--write static-factory ${money}`, "before --write"],
    ["static-factory", "<target> is missing"],
    [`static-factory ${money} --wirte`, 'Did you mean "--write"?'],
    ["static-factory src/nothing.ts#Money", "src/nothing.ts"],
    ["static-factory src#Money", "src"],
    ["static-factory package.json#Money", "package.json"],
    ["static-factory src/money.ts#Monye", "Monye"],
    ["static-factory src/money.ts:999", "999"],
    [`static-factory ${money} --name "not a name"`, "not a name"],
    [`static-factory ${money} --name=`, "not a valid"],
    [`static-factory ${money} --constructor secret`, "private"],
    [`static-factory ${money} --project nothing.json`, "nothing.json"],
    ["eject static-factroy", 'Did you mean "static-factory"?'],
    ["eject static-factory ../../package", "has no template"],
    ["list all", 'Unexpected argument "all"'],
  ])("%s", (args, message) => {
    using project = makeProject(shop);
    const before = project.snapshot();
    const { exitCode, stdout, stderr } = runCli(args, project.root);
    expect({ exitCode, stdout, stderr }).toEqual({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect(stderr).not.toContain(project.root);
    expect(project.snapshot()).toEqual(before);
  });
});

describe("a refactoring", () => {
  test("without --write changes nothing, and prints the diff of what --write does", () => {
    using project = makeProject(shop);
    using written = makeProject(shop);
    const planned = runCli(`factory-class ${money}`, project.root);
    expect(planned).toMatchObject({
      exitCode: 0,
      stderr: expect.stringMatching(/^Would rewrite \d sites? in/),
    });
    expect(project.snapshot()).toEqual(written.snapshot());
    expect(runCli(`factory-class ${money} --write`, written.root)).toMatchObject({ exitCode: 0, stdout: "" });
    git(["apply"], project.root, planned.stdoutBytes);
    expect(project.snapshot()).toEqual(written.snapshot());
  });

  test.each([
    "src/money.ts:2",
    "src/money.ts:2:16",
    "src/money.ts:3:5",
    "src/main.ts:4:22",
    "./src/../src/money.ts#Money",
  ])("finds the same class at %s", (target) => {
    using project = makeProject(shop);
    const { stdout } = runCli(`static-factory ${money}`, project.root);
    expect(runCli(`static-factory ${target}`, project.root)).toMatchObject({ exitCode: 0, stdout });
  });

  test.each([
    ["", "planned"],
    ["--write", "applied"],
  ])("with --json %s prints one object, with paths from the working directory", (flag, status) => {
    using project = makeProject({
      ...shop,
      "src/money.ts": `export interface Priced { cents: number }\n${shop["src/money.ts"].replace("Money {", "Money implements Priced {")}`,
      "src/count.ts": 'import { Money } from "./money";\nexport const cents = new Money(1).cents;\n',
    });
    const { stdout, stderr } = runCli(
      `static-factory money.ts#Money --returns Priced --json ${flag}`,
      project.path("src"),
    );
    const outcome = JSON.parse(stdout);
    expect(outcome).toMatchObject({ status, rewritten: 1, notes: expect.any(Array) });
    expect(outcome.files).toContainEqual({ path: "count.ts", created: false });
    expect(outcome.skipped).toContainEqual({ path: "main.ts", line: 4, reason: expect.any(String) });
    for (const { path, line, reason } of outcome.skipped)
      expect(stderr).toContain(`${path}:${line}: ${reason}\n`);
  });

  test("marks a new file as created", () => {
    using project = makeProject(shop);
    const { files } = JSON.parse(
      runCli(`factory-class ${money} --file src/mint.ts --json`, project.root).stdout,
    );
    expect(files).toContainEqual({ path: "src/mint.ts", created: true });
  });

  test("that is refused exits with 1 and names the place, also in JSON", () => {
    using project = makeProject({ "shape.ts": "\nexport abstract class Shape {}\n" });
    const { exitCode, stdout, stderr } = runCli("static-factory shape.ts#Shape --json --write", project.root);
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/^shape\.ts:2: .*abstract/);
    expect(JSON.parse(stdout)).toEqual({
      status: "refused",
      reason: stderr.trim(),
      files: [],
      rewritten: 0,
      skipped: [],
      notes: [],
    });
  });

  test("run from a subfolder finds the sites above it, and says where its diff applies", () => {
    using project = makeProject({
      ...shop,
      "tools/seed.ts": 'import { Money } from "../src/money";\nnew Money(0);\n',
    });
    const { stdoutBytes, stderr } = runCli("static-factory money.ts#Money", project.path("src"));
    expect(stderr).toContain("apply the diff from ..\n");
    git(["apply"], project.root, stdoutBytes);
    expect(project.read("tools/seed.ts")).toContain("Money.create(0)");
  });

  test("works through a linked folder", () => {
    using project = makeProject(shop);
    using elsewhere = makeProject({}, { links: { shop: project.root } });
    expect(runCli(`static-factory shop/${money} --write`, elsewhere.root).stderr).toContain(
      "Rewrote 2 sites in 2 files",
    );
    expect(project.read("src/main.ts")).toContain("Money.create(250)");
  });

  test("uses the tsconfig that --project names", () => {
    const config = {
      compilerOptions: { paths: { "~/*": ["../src/*"] }, lib: ["es2022"] },
      include: ["../src"],
    };
    const files = {
      ...shop,
      "src/main.ts": shop["src/main.ts"].replace("./money", "~/money"),
      "config/app.json": JSON.stringify(config),
    };
    using project = makeProject(files);
    expect(runCli(`static-factory ${money} --project config/app.json`, project.root).stdout).toContain(
      "Money.create(250)",
    );
  });

  test("refuses when a file changes between the plan and the write", () => {
    using project = makeProject(shop);
    const before = project.snapshot();
    let stderr = "";
    // The empty message clears the progress line once the plan is made.
    const onProgress = (message) => message === "" && project.write({ "src/main.ts": "// mine" });
    const sink = { write: (text) => (stderr += text) };
    expect(
      run(["static-factory", money, "--write"], {
        cwd: project.root,
        stdout: sink,
        stderr: sink,
        onProgress,
      }),
    ).toBe(1);
    expect(stderr).toMatch(/^src\/main\.ts:1: The file changed/);
    expect(project.snapshot()).toEqual({ ...before, "src/main.ts": "// mine" });
  });

  test("refuses a read-only file", () => {
    using project = makeProject(shop);
    const before = project.snapshot();
    fs.chmodSync(project.path("src/main.ts"), 0o444);
    expect(runCli(`factory-class ${money} --write`, project.root)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/^src\/main\.ts:1: The file is read-only/),
    });
    expect(project.snapshot()).toEqual(before);
  });

  test("that crashes exits with 3", () => {
    let stderr = "";
    const session = { plan: () => JSON.parse("crash") };
    const sink = { write: (text) => (stderr += text) };
    expect(run(["static-factory", money], { cwd: anywhere, stdout: sink, stderr: sink, session })).toBe(3);
    expect(stderr).toMatch(/^Internal error.*SyntaxError.*\n +at /s);
  });
});

describe("as a process", () => {
  test("it sets the exit code", () => {
    expect(spawnSync(process.execPath, [bundled(main), "nonsense"]).status).toBe(2);
  });

  test("a closed pipe is no crash", async () => {
    using project = makeProject(shop);
    const child = spawn(process.execPath, [bundled(main), "static-factory", money], { cwd: project.root });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect({ status, stderr: stderr.join("") }).toEqual({
      status: 0,
      stderr: expect.stringMatching(/^Would rewrite[^\n]*\n(Note: .*\n)*$/),
    });
  });

  describe.skipIf(process.platform === "win32")("stopped halfway through --write", () => {
    const stop = (project, signal) =>
      runAndStop(main, ["static-factory", money, "--write"], project.root, {
        signal,
        step: 3,
        call: "renameSync",
      });
    const rewritten = (project) =>
      Object.values(project.snapshot()).filter((text) => text.includes("Money.create("));

    test("by Ctrl-C, it finishes", () => {
      using project = makeProject(shop);
      const files = project.files();
      expect(stop(project, "SIGINT")).toMatchObject({ wasSignalled: true, status: 0 });
      expect(rewritten(project)).toHaveLength(2);
      expect(project.files()).toEqual(files);
    });

    test("by a kill, the next run undoes it", () => {
      using project = makeProject(shop);
      const before = project.snapshot();
      expect(stop(project, "SIGKILL").signal).toBe("SIGKILL");
      expect(project.read("src/main.ts") === shop["src/main.ts"]).not.toBe(
        project.read("src/money.ts") === shop["src/money.ts"],
      );
      expect(runCli(["static-factory", project.path(money)], anywhere).stderr).toMatch(
        /now undone.*Would rewrite 2 sites/s,
      );
      expect(project.snapshot()).toEqual(before);
    });
  });
});
