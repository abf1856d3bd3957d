import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { root } from "../scripts/paths";
import { realDisk } from "../src/engine/project/disk";
import { Session } from "../src/engine/session/session";
import { NativeCompiler, nativeCompiler } from "../src/engine/verify/native/native-compiler";
import { newErrors, plainErrorsIn, startTypeCheck } from "../src/engine/verify/type-errors";
import { type Contents, makeProject, type ProjectSettings, type TestProject } from "./support/project";

interface Kind extends ProjectSettings {
  readonly files: Contents;
  /** The file in which `price` becomes a string, and the unchanged one that breaks. */
  readonly changed?: string;
  readonly broken?: string;
  readonly buffers?: Record<string, string>;
}

const price = "export const price = 1;\n";
const userOf = (specifier: string) => `import { price } from "${specifier}";\nprice.toFixed();\n`;
const plain = { "price.ts": price, "use.ts": userOf("./price") };
const json = JSON.stringify;
const onCompiler = (version: string) => ({
  "package.json": json({ devDependencies: { typescript: version } }),
});
const tsconfig = (compilerOptions: object, rest = {}) =>
  json({ compilerOptions: { lib: ["es2022"], types: [], ...compilerOptions }, ...rest });

const kinds: Record<string, Kind> = {
  "a use two files away, by an inferred type": {
    files: {
      "price.ts": price,
      "cart.ts": 'import { price } from "./price";\nexport const cart = { sum: price };\n',
      "use.ts": 'import { cart } from "./cart";\ncart.sum.toFixed();\n',
    },
  },
  "a use of a global that imports nothing": {
    files: {
      "price.ts": price,
      "shop.ts": 'import type { price } from "./price";\ndeclare global { const sum: typeof price; }\n',
      "use.ts": "export const text = sum.toFixed();\n",
    },
  },
  "TypeScript 4 with its defaults": {
    files: { ...plain, ...onCompiler("^4.9.5"), "tsconfig.json": json({ compilerOptions: { types: [] } }) },
  },
  "TypeScript 5 with ES5, baseUrl, paths and node10": {
    files: {
      ...onCompiler("~5.4.0"),
      "tsconfig.json": tsconfig({
        target: "es5",
        module: "commonjs",
        moduleResolution: "node10",
        baseUrl: "src",
        paths: { "@shop/*": ["shop/*"] },
        downlevelIteration: true,
        esModuleInterop: false,
      }),
      "node_modules/lib/package.json": json({ exports: {} }),
      "node_modules/lib/deep.d.ts": "export declare function same<T>(value: T): T;\n",
      "src/shop/price.ts": price,
      "src/cart.ts": 'export { price } from "@shop/price";\n',
      "src/use.ts":
        'import { same } from "lib/deep";\nimport { price } from "cart";\nsame(price).toFixed();\n',
    },
    changed: "src/shop/price.ts",
    broken: "src/use.ts",
  },
  "TypeScript 7": { files: { ...plain, ...onCompiler("^7.0.0") } },
  "type packages": {
    files: {
      "tsconfig.json": json({ compilerOptions: { lib: ["es2022"] } }),
      "node_modules/@types/same/index.d.ts": "declare function same<T>(value: T): T;\n",
      "price.ts": price,
      "use.ts": 'import { price } from "./price";\nsame(price).toFixed();\n',
    },
  },
  "project references that are not built": {
    files: {
      "tsconfig.json": json({ files: [], references: [{ path: "core" }, { path: "app" }] }),
      "core/package.json": json({ name: "core", types: "dist/index.d.ts" }),
      "core/tsconfig.json": tsconfig({ composite: true, outDir: "dist", paths: { "~/*": ["./src/*"] } }),
      "core/src/index.ts": 'export * from "~/price";\n',
      "core/src/price.ts": price,
      "app/tsconfig.json": tsconfig({ module: "nodenext" }, { references: [{ path: "../core" }] }),
      "app/use.ts": userOf("core"),
    },
    changed: "core/src/price.ts",
    broken: "app/use.ts",
  },
  "a linked package with old build output": {
    files: {
      "package.json": json({ workspaces: ["core", "app"] }),
      "core/package.json": json({ name: "core", types: "dist/price.d.ts" }),
      "core/tsconfig.json": tsconfig({ outDir: "dist" }),
      "core/dist/price.d.ts": "export declare const price: number;\n",
      "core/src/price.ts": price,
      "app/tsconfig.json": tsconfig({}),
      "app/use.ts": userOf("core"),
    },
    links: { "node_modules/core": "../core" },
    changed: "core/src/price.ts",
    broken: "app/use.ts",
  },
  "no tsconfig": { files: plain, hasTsconfig: false },
  JavaScript: {
    files: { "price.js": price, "use.js": userOf("./price.js") },
    compilerOptions: { checkJs: true },
    changed: "price.js",
    broken: "use.js",
  },
  "a component's script": {
    files: {
      "price.ts": price,
      "Use.vue": `<template><p>é {{ price }}</p></template>\n<script setup lang="ts">\n${userOf("./price")}</script>\n`,
    },
    broken: "Use.vue",
  },
  "an unsaved buffer": {
    files: { "price.ts": price, "use.ts": "export {};\n" },
    buffers: { "use.ts": userOf("./price") },
  },
  "a buffer without a file": { files: { "price.ts": price }, buffers: { "use.ts": userOf("./price") } },
  "UTF-16 without a mark": {
    files: { ...plain, "use.ts": Buffer.from(`// 😀\n${userOf("./price")}`, "utf16le") },
  },
  "Windows-1252": {
    files: { ...plain, "use.ts": Buffer.from(`export const café = 1;\n${userOf("./price")}`, "latin1") },
  },
  "enough files for several checkers": {
    files: {
      ...plain,
      ...Object.fromEntries(
        Array.from({ length: 120 }, (_, index) => [`part${index}.ts`, 'export { price } from "./price";\n']),
      ),
    },
  },
};

const session = new Session();

/** A change of one file, with what each compiler says of it. */
function change(folder: TestProject, name: string, edit: (text: string) => string, buffers = {}) {
  const path = folder.path(name);
  const opened = Object.entries<string>(buffers).map(([file, text]) => [folder.path(file), text]);
  const before = session.projectOf({
    file: path,
    options: {},
    cwd: folder.root,
    buffers: Object.fromEntries(opened),
  });
  const old = before.textOf(path);
  const text = edit(old);
  const drafts = new Map([[path, text]]);
  const changes = [{ path, before: old, after: text, edits: [{ start: 0, end: old.length, text }] }];
  const after = before.withTexts(drafts);
  return {
    start: () => startTypeCheck(before, changes).bind(undefined, after),
    broken: () => newErrors(before, after, changes).map(({ place }) => before.shown(place.path)),
    plainErrorsIn: (file: string) => plainErrorsIn(after, folder.path(file)),
    nativeErrorsIn(file: string, compiler = nativeCompiler) {
      const config = before.workspace.configOf(folder.path(file));
      return compiler.check(
        before.scope,
        drafts,
        new Map([[config, [folder.path(file)]]]),
      )(folder.path(file));
    },
  };
}

const toText = (text: string) => text.replace("1", '"1"');

afterEach(() => void vi.unstubAllEnvs());

test.each(Object.entries(kinds))("both compilers find the same error with %s", (_, kind) => {
  const { files, changed = "price.ts", broken = "use.ts", buffers } = kind;
  using folder = makeProject(files, kind);
  const harmful = change(folder, changed, toText, buffers);
  const harmless = change(folder, changed, (text) => text.replace("1", "2"), buffers);
  expect(harmful.plainErrorsIn(broken)).toHaveLength(1);
  expect(harmful.nativeErrorsIn(broken)).toEqual({ now: harmful.plainErrorsIn(broken), old: [] });
  for (const setting of ["", "off"]) {
    vi.stubEnv("PATTERNSMITH_NATIVE", setting);
    expect([harmful.broken(), harmless.broken()]).toEqual([[broken], []]);
  }
});

test("an old error excuses itself, and no second one", () => {
  using folder = makeProject({ ...plain, "use.ts": `${userOf("./price")}"".toFixed();\n` });
  expect(change(folder, "price.ts", (text) => `${text}// More.\n`).broken()).toEqual([]);
  expect(change(folder, "price.ts", toText).broken()).toEqual(["use.ts"]);
});

test("the process follows edits, and libraries that change on disk", () => {
  const library = (type: string) => ({
    "node_modules/lib/index.d.ts": `export declare function show(a: ${type}): void;`,
  });
  using folder = makeProject({ ...library("unknown"), "price.ts": price, "use.ts": 'import "./price";\n' });
  const errors = (buffers = {}) =>
    change(folder, "price.ts", toText, buffers).nativeErrorsIn("use.ts")?.now.length;
  expect(errors()).toBe(0);
  const { processId } = nativeCompiler;
  expect(errors({ "use.ts": userOf("./price") }), "an unsaved edit").toBe(1);
  expect(errors(), "the edit discarded").toBe(0);
  folder.write({ "use.ts": 'import { show } from "lib";\nimport { price } from "./price";\nshow(price);\n' });
  expect(errors(), "a file saved").toBe(0);
  folder.write(library("number"));
  expect(errors(), "a library updated").toBe(1);
  expect(nativeCompiler.processId).toBe(processId);
});

test("a package of the workspace is still found after several edits", () => {
  const kind = kinds["project references that are not built"];
  using folder = makeProject(kind.files, kind);
  for (const line of ["", 'import "./use";', 'import "core";', "export {};"]) {
    const buffers = { "app/use.ts": `${userOf("core")}${line}` };
    const errors = change(folder, kind.changed!, toText, buffers).nativeErrorsIn("app/use.ts");
    expect(errors?.now.map(({ message }) => message)).toEqual([expect.stringContaining("toFixed")]);
  }
});

test("a new file is found by an alias that only another config knows", () => {
  const kind = kinds["project references that are not built"];
  using folder = makeProject(kind.files, kind);
  const [changed, created, user] = [kind.changed!, "core/src/text.ts", kind.broken!].map((file) =>
    folder.path(file),
  );
  const { scope, workspace } = session.projectOf({ file: changed, options: {}, cwd: folder.root });
  const drafts = new Map([
    [changed, 'export { price } from "~/text";\n'],
    [created, toText(price)],
  ]);
  const errors = nativeCompiler.check(scope, drafts, new Map([[workspace.configOf(user), [user]]]))(user);
  expect(errors?.now.map(({ message }) => message)).toEqual([expect.stringContaining("toFixed")]);
});

describe("where the compilers differ", () => {
  test("ES5 still forbids what it cannot express", () => {
    using folder = makeProject(plain, { compilerOptions: { target: "es5" } });
    const spread = change(folder, "price.ts", (text) => `${text}export const all = [...new Set([1])];\n`);
    expect(spread.nativeErrorsIn("price.ts")?.now).toEqual([]);
    expect(spread.broken()).toEqual(["price.ts"]);
  });

  test.each([
    ["^5.0.0", []],
    ["^7.0.0", ["price.js"]],
  ])("a constructor function is judged as TypeScript %s does", (version, broken) => {
    const files = { ...onCompiler(version), "price.js": price };
    using folder = makeProject(files, { compilerOptions: { checkJs: true } });
    const added =
      "/** @constructor */\nexport function Cart() { this.sum = price; }\nnew Cart().sum.toFixed();\n";
    expect([...new Set(change(folder, "price.js", (text) => text + added).broken())]).toEqual(broken);
  });
});

describe("ts-morph's compiler takes over", () => {
  test("for modules that TypeScript 7 does not know", () => {
    using folder = makeProject(plain, { compilerOptions: { module: "amd", moduleResolution: "classic" } });
    const harmful = change(folder, "price.ts", toText);
    expect(harmful.nativeErrorsIn("use.ts")).toBeUndefined();
    expect(harmful.broken()).toEqual(["use.ts"]);
  });

  test.each([
    ["there is no compiler", undefined],
    ["the compiler cannot be started", `${root}/no-such-program`],
    ["the program is not the compiler", process.execPath],
  ])("if %s", (_, executable) => {
    using folder = makeProject(plain);
    const compiler = new NativeCompiler(() => executable);
    expect(change(folder, "price.ts", toText).nativeErrorsIn("use.ts", compiler)).toBeUndefined();
  });

  test.skipIf(process.platform === "win32")(
    "if the process dies at work, and the next check has a new one",
    () => {
      using folder = makeProject(plain);
      const harmful = change(folder, "price.ts", toText);
      harmful.broken();
      const processId = nativeCompiler.processId!;
      process.kill(processId, "SIGSTOP");
      const finish = harmful.start();
      process.kill(processId, "SIGKILL");
      expect(finish()).toMatchObject([{ lineText: "price.toFixed();" }]);
      expect(nativeCompiler.processId).toBeUndefined();
      expect(harmful.nativeErrorsIn("use.ts")?.now).toHaveLength(1);
    },
  );
});

test("nothing that the workspace names or holds is run", () => {
  const script = '#!/usr/bin/env node\nrequire("fs").writeFileSync(__filename + ".ran", "");\n';
  const installed = `node_modules/@typescript/typescript-${process.platform}-${process.arch}`;
  const programs = ["node_modules/tool/index.js", `${installed}/lib/tsc`];
  using folder = makeProject({
    ...plain,
    ...Object.fromEntries(programs.map((file) => [file, script])),
    [`${installed}/package.json`]: fs.readFileSync(`${root}/${installed}/package.json`),
    "tsconfig.json": tsconfig(
      { plugins: [{ name: "tool" }] },
      { contentMappers: [{ package: "tool", extensions: [".x"] }] },
    ),
  });
  for (const file of programs) fs.chmodSync(folder.path(file), 0o755);
  nativeCompiler.stop();
  expect(change(folder, "price.ts", toText).nativeErrorsIn("use.ts")?.now).toHaveLength(1);
  expect(folder.files().filter((file) => file.endsWith(".ran"))).toEqual([]);
});

test.runIf(process.platform === "linux")("the process ends when its owner is killed", async () => {
  const code = `const { nativeCompiler } = require("./src/engine/verify/native/native-compiler");
    nativeCompiler.start();
    setInterval(() => nativeCompiler.processId && console.log(nativeCompiler.processId), 50);`;
  const owner = spawn(process.execPath, ["--require", "tsx/cjs", "-e", code], { cwd: root });
  const processId = parseInt(String(await once(owner.stdout, "data")));
  const isRunning = () => /State:\s+[^Z\s]/.test(String(realDisk.read(`/proc/${processId}/status`)));
  expect(isRunning()).toBe(true);
  owner.kill("SIGKILL");
  await expect.poll(isRunning, { timeout: 30_000 }).toBe(false);
});
