import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { cpSync, mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle } from "./bundle";
import { startCodeServer } from "./editor/code-server";
import { root } from "./paths";
import { findOnPath, run, runMain } from "./run";
import { packageExtension } from "./vsix";

async function openOnDesktop(code: string, examples: string): Promise<void> {
  await bundle();
  run(
    code,
    ["--new-window", `--extensionDevelopmentPath=${root}`, examples, join(examples, "README.md")],
    root,
  );
  console.log(`Opened ${examples} in VS Code, with Patternsmith loaded.`);
}

async function serveToBrowser(playground: string, examples: string): Promise<void> {
  const profile = join(playground, "profile");
  const vsix = join(playground, "patternsmith.vsix");
  const password = randomBytes(12).toString("hex");
  mkdirSync(profile);
  await packageExtension(vsix);
  const settings = { "workbench.startupEditor": "readme" };
  const server = await startCodeServer({ profile, password, vsix, settings });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => void server.stop());

  const address = `${server.origin}/?folder=${encodeURIComponent(examples)}`;
  console.log(`\n\`code\` is not on PATH, so VS Code runs in your browser. Ctrl+C stops it.\n`);
  console.log(`  Address:  ${address}\n  Password: ${password}\n`);
  openBrowser(address);
}

function openBrowser(address: string): void {
  const hasScreen = process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY;
  const opener = process.platform === "darwin" ? "open" : hasScreen && findOnPath("xdg-open");
  if (opener) spawn(opener, [address], { stdio: "ignore", detached: true }).unref();
}

runMain(async () => {
  // Outside the checkout, whose tsconfig and ignore rules would otherwise apply to the copy.
  const playground = mkdtempSync(join(tmpdir(), "patternsmith-"));
  const examples = join(playground, "examples");
  cpSync(join(root, "examples"), examples, { recursive: true });
  const code = findOnPath("code");
  await (code ? openOnDesktop(code, examples) : serveToBrowser(playground, examples));
});
