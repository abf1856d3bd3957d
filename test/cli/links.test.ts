import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { runCli } from "../support/cli";
import { configWith, point, twoPackages, useOf } from "../support/packages";
import { makeProject, TestProject } from "../support/project";
import { git } from "./support/git";

function layOut(files: Record<string, string>, links: Record<string, string> = {}) {
  const project = new TestProject();
  project.write(files);
  for (const [path, destination] of Object.entries(links)) project.link(path, destination);
  return project;
}

function changedBy(args: string, cwd: string) {
  const { exitCode, stdout, stderr } = runCli(`${args} --write --json`, cwd);
  expect(exitCode, stderr).toBe(0);
  return JSON.parse(stdout)
    .files.map(({ path }) => path)
    .sort();
}

describe("a site that imports the class by its package's name is found", () => {
  const files = Object.fromEntries(
    Object.entries(twoPackages).map(([path, text]) => [`real/shop/${path}`, text]),
  );
  const installed = { "real/shop/node_modules/@shop/core": "../../packages/core" };
  const site = "real/shop/packages/app/src/use.ts";

  test.each([
    ["above the workspace", { link: "real" }, "link/shop", "packages/core/src/point.ts"],
    ["that is the workspace", { link: "real/shop" }, "link", "packages/core/src/point.ts"],
    ["to a link", { link: "next", next: "real/shop" }, ".", "link/packages/core/src/point.ts"],
    ["into the package", { link: "real/shop/packages/core" }, "link", "src/point.ts"],
    ["to the file", { "other/link.ts": "../real/shop/packages/core/src/point.ts" }, "other", "link.ts"],
    ["in node_modules", {}, "real/shop", "node_modules/@shop/core/src/point.ts"],
    ["in the target alone", { link: "real/shop" }, "real/shop", "../../link/packages/core/src/point.ts"],
  ])("through a link %s", (_, links, cwd, target) => {
    using project = layOut(files, { ...installed, ...links });
    expect(changedBy(`static-factory ${target}#Point`, project.path(cwd))).toHaveLength(3);
    expect(project.read(site)).toContain("Point.create(0)");
  });

  test("with --project and --file given through a link", () => {
    using project = layOut(files, { ...installed, link: "real/shop" });
    const core = project.path("link/packages/core");
    const args = `factory-class ${core}/src/point.ts#Point --project ${core}/tsconfig.json --file ${core}/src/made.ts`;
    expect(changedBy(args, project.path("real/shop"))).toContain("packages/core/src/made.ts");
    expect(project.read("real/shop/packages/core/src/near.ts")).toContain('from "./made"');
  });

  test("under preserveSymlinks", () => {
    const config = { "real/shop/packages/app/tsconfig.json": configWith({}, { preserveSymlinks: true }) };
    using project = layOut({ ...files, ...config }, installed);
    expect(
      changedBy("static-factory packages/core/src/point.ts#Point", project.path("real/shop")),
    ).toHaveLength(3);
  });

  test("in a package that is linked into the workspace", () => {
    using project = layOut(files, installed);
    fs.renameSync(project.path("real/shop/packages/app"), project.path("app"));
    project.link("real/shop/packages/app", "../../../app");
    changedBy("static-factory packages/core/src/point.ts#Point", project.path("real/shop"));
    expect(project.read(site)).toContain("Point.create(0)");
  });
});

describe("links inside a project", () => {
  const app = { "app/tsconfig.json": configWith(), "app/src/point.ts": point };

  test("a folder with two names is one folder, under its real name", () => {
    const files = { ...app, "app/src/near.ts": useOf("./point"), "app/use.ts": useOf("./alias/point") };
    using project = layOut(files, { "app/alias": "src", "app/src/loop": ".." });
    expect(changedBy("static-factory alias/point.ts#Point", project.path("app"))).toEqual([
      "src/near.ts",
      "src/point.ts",
      "use.ts",
    ]);
  });

  test("a file with two names is one file", () => {
    using project = layOut(
      { ...app, "app/use.ts": useOf("./src/alias") },
      { "app/src/alias.ts": "point.ts" },
    );
    expect(changedBy("static-factory src/point.ts#Point", project.path("app"))).toEqual([
      "src/point.ts",
      "use.ts",
    ]);
  });

  test("a file that is linked in imports from where the link is, and stays a link", () => {
    using project = layOut(
      { ...app, "store/use.ts": useOf("./point") },
      { "app/src/use.ts": "../../store/use.ts" },
    );
    expect(changedBy("static-factory src/point.ts#Point", project.path("app"))).toEqual([
      "src/point.ts",
      "src/use.ts",
    ]);
    expect(project.read("store/use.ts")).toContain("Point.create(0)");
    expect(fs.lstatSync(project.path("app/src/use.ts")).isSymbolicLink()).toBe(true);
  });

  test("a folder that is linked in takes a new file", () => {
    const files = {
      "app/tsconfig.json": configWith(),
      "app/use.ts": useOf("./lib/point"),
      "store/point.ts": point,
    };
    using project = layOut(files, { "app/lib": "../store" });
    changedBy("factory-class lib/point.ts#Point --file lib/made.ts", project.path("app"));
    expect(project.read("app/use.ts")).toContain('from "./lib/made"');
    expect(project.read("store/made.ts")).toContain('from "./point"');
  });

  test.each(["src", "twin"])(
    "a file whose import means two modules stops a change to the one in %s",
    (folder) => {
      const files = { ...app, "app/src/use.ts": useOf("./point"), "app/twin/point.ts": point };
      using project = layOut(files, { "app/twin/use.ts": "../src/use.ts" });
      const before = project.snapshot();
      const { exitCode, stderr } = runCli(
        `static-factory ${folder}/point.ts#Point --write`,
        project.path("app"),
      );
      expect(stderr).toContain('src/use.ts:1: The file is also linked as twin/use.ts, where "./point"');
      expect(exitCode).toBe(1);
      expect(project.snapshot()).toEqual(before);
    },
  );

  test("a link that is pointed elsewhere is noticed", () => {
    const files = { ...app, "app/use.ts": useOf("./current/point"), "app/next/point.ts": point };
    using project = layOut(files, { "app/current": "next" });
    const args = "static-factory src/point.ts#Point --json";
    expect(JSON.parse(runCli(args, project.path("app")).stdout).rewritten).toBe(0);
    fs.unlinkSync(project.path("app/current"));
    project.link("app/current", "src");
    expect(JSON.parse(runCli(args, project.path("app")).stdout).rewritten).toBe(1);
  });

  test("scan takes a path through a link", () => {
    using project = new TestProject();
    fs.cpSync("examples/conditional-to-factory", project.path("real"), { recursive: true });
    project.link("link", "real");
    const direct = runCli("scan real", project.root).stdout;
    expect(direct).toContain("patternsmith ");
    expect(runCli("scan link", project.root).stdout).toBe(direct);
  });
});

describe("a file that .gitignore matches", () => {
  const files = {
    ".gitignore": "lib/\n*.local.ts\n",
    "lib/point.ts": point,
    "a.local.ts": useOf("./lib/point"),
  };

  test("is the user's source from when git tracks it", () => {
    using project = makeProject({ ...files, "lib/stray.ts": useOf("./point") });
    git(["init", "-q"], project.root);
    expect(runCli("static-factory lib/point.ts#Point", project.root).stderr).toContain("is ignored");
    git(["add", "-f", "lib/point.ts", "a.local.ts"], project.root);
    expect(changedBy("static-factory lib/point.ts#Point", project.root)).toEqual([
      "a.local.ts",
      "lib/point.ts",
    ]);
  });

  test.skipIf(process.platform === "win32")("is asked about without running the repository's monitor", () => {
    using project = makeProject({ ...files, "monitor.sh": '#!/bin/sh\ntouch "$0.ran"\n' });
    fs.chmodSync(project.path("monitor.sh"), 0o755);
    git(["init", "-q"], project.root);
    git(["add", "-f", "."], project.root);
    git(["config", "core.fsmonitor", project.path("monitor.sh")], project.root);
    expect(changedBy("static-factory lib/point.ts#Point", project.root)).toHaveLength(2);
    expect(project.files()).not.toContain("monitor.sh.ran");
  });
});
