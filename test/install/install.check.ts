// Not named *.test.ts: it needs the registry and takes too long for `npm test`.
import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root } from "../../scripts/paths";
import { temporaryFolder } from "../editor/support/files";

const folder = temporaryFolder();
const clone = join(folder, "clone");

function shell(command, cwd, variables = {}) {
  // `npm run` puts this checkout's tools on PATH, and its settings in the environment.
  const outside = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_.*prefix)/.test(name),
  );
  const env = { ...Object.fromEntries(outside), ...variables };
  env.PATH = process.env.PATH!.replace(/[^:;]*node_modules[\\/]\.bin[:;]/g, "");
  return execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** A repository of the working tree as it is, with nothing installed. */
beforeAll(() => {
  const paths = shell("git ls-files -z --cached --others --exclude-standard", root).split("\0");
  for (const path of paths) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(clone, path));
  }
  shell("git init -q && git add -A", clone);
  shell(
    "git -c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false commit -qm Test",
    clone,
  );
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

function copyOfExamples(name) {
  const project = join(folder, name);
  cpSync(join(root, "examples"), project, { recursive: true });
  // Reading it takes the WebAssembly file that is shipped beside the script.
  writeFileSync(join(project, ".editorconfig"), "root = true\n[*]\nindent_style = space\nindent_size = 2\n");
  return project;
}

function expectToRefactor(program, project, checker = /Checked by ts-morph's compiler: 0\./) {
  const command = `${program} factory-class factory-class/mailer.ts#Mailer --write --json 2> log.txt`;
  const result = shell(command, project, { NODE_DEBUG: "patternsmith" });
  expect(readFileSync(join(project, "log.txt"), "utf8")).toMatch(checker);
  expect(JSON.parse(result)).toMatchObject({ status: "applied", rewritten: 2 });
  expect(readFileSync(join(project, "factory-class/mailer-factory.ts"), "utf8")).toContain(
    "class MailerFactory",
  );
}

test("the CLI runs when it is installed from a git URL", () => {
  const project = copyOfExamples("from-git");
  shell(`npm install --save-dev "git+${pathToFileURL(clone)}"`, project);
  expectToRefactor("npx --no-install patternsmith", project);
  // It would take the place of the project's own.
  expect(existsSync(join(project, "node_modules/.bin/tsc"))).toBe(false);
});

test("the CLI runs when it is installed globally from `npm pack` of a fresh clone", () => {
  const prefix = join(folder, "global");
  mkdirSync(prefix);
  const [{ filename, files }] = JSON.parse(shell(`npm pack --json --pack-destination "${folder}"`, clone));
  expect(
    files
      .map(({ path }) => path)
      .filter((path) => !/^(templates|dist\/lib|dist\/prettier)\//.test(path))
      .sort(),
  ).toEqual([
    "LICENSE",
    "README.md",
    "dist/THIRD-PARTY-NOTICES.txt",
    "dist/cli-main.js",
    "dist/cli.js",
    "dist/native-thread.js",
    "dist/one_ini_bg.wasm",
    "package.json",
  ]);
  shell(`npm install --global --prefix "${prefix}" "${join(folder, filename)}"`, folder);
  const program = join(prefix, process.platform === "win32" ? "" : "bin", "patternsmith");
  expectToRefactor(`"${program}"`, copyOfExamples("from-pack"));

  const project = copyOfExamples("without-native");
  shell(`npm install --omit=optional "${join(folder, filename)}"`, project);
  expectToRefactor("npx --no-install patternsmith", project, /not installed[^]*ts-morph's compiler: [1-9]/);
});
