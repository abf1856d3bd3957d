// Small apps with their real tools from npm. An app is written like a fixture, and its `check` script is the judge.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/paths";
import { parseCase } from "../support/case-file";
import { runCli } from "../support/cli";

const appsFolder = path.join(root, "test/frameworks/apps");
const env = { ...process.env, CI: "true", NO_COLOR: "1", NEXT_TELEMETRY_DISABLED: "1", NG_CLI_ANALYTICS: "false" };

function npm(command, cwd) {
  const { status, stdout, stderr } = spawnSync(`npm ${command}`, { cwd, env, shell: true, encoding: "utf8" });
  expect(status, `npm ${command}\n${stdout}${stderr}`).toBe(0);
}

/** Writes the app anew, and keeps its packages for as long as its manifest stays the same. */
function layOut(name, files) {
  const folder = path.join(root, ".cache/frameworks", name);
  const stamp = path.join(folder, "node_modules/.manifest");
  const isInstalled = fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === files["package.json"];
  fs.mkdirSync(folder, { recursive: true });
  for (const entry of fs.readdirSync(folder)) {
    if (entry !== "node_modules" || !isInstalled) fs.rmSync(path.join(folder, entry), { recursive: true });
  }
  for (const [file, text] of Object.entries<string>(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  }
  if (!isInstalled) {
    npm("install --ignore-scripts --no-audit --no-fund --no-package-lock", folder);
    fs.writeFileSync(stamp, files["package.json"]);
  }
  return fs.realpathSync(folder);
}

test.each(fs.readdirSync(appsFolder).map((file) => path.basename(file, ".txt")))("%s", (name) => {
  const { files, steps } = parseCase(fs.readFileSync(path.join(appsFolder, `${name}.txt`), "utf8"));
  const folder = layOut(name, files);
  npm("run check", folder);

  const messages = steps.map(({ line, args }) => {
    const { exitCode, stderr } = runCli([...args, "--write"], folder);
    expect(exitCode, `${line}\n${stderr}`).toBe(0);
    return `${line}\n${stderr}`;
  });

  npm("run check", folder);
  expect(messages.join("")).toMatchSnapshot();
});
