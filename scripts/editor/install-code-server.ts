import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { run } from "../run";

/** Holds VS Code 1.100, the oldest that the extension supports and the last that runs on Node 20. */
const version = "4.100.3";

/** Installs code-server, once for all checkouts, and returns its entry script. */
export function installCodeServer(): string {
  const userCache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
  // Its native modules are compiled for one version of Node.
  const folder = join(userCache, "patternsmith", `code-server-${version}-abi${process.versions.modules}`);
  const server = join(folder, "node_modules", "code-server");
  const marker = join(folder, "complete");
  if (!existsSync(marker)) {
    console.error(`Installing code-server ${version} into ${folder}. This takes a minute or two, once.`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    installWithoutDownloads(folder, join(server, "lib", "vscode"));
    writeFileSync(marker, "");
  }
  return join(server, "out", "node", "entry.js");
}

/** The packages' own install scripts fetch binaries from outside the registry, so they are skipped. */
function installWithoutDownloads(folder: string, vscode: string): void {
  const install = [
    "install",
    "--omit=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ];
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies: { "code-server": version } }));
  run("npm", install, folder);
  run("npm", ["rebuild", "argon2"], folder, { npm_config_build_from_source: "true" });
  run("npm", install, vscode);
  run("npm", install, join(vscode, "extensions"));
  run("npm", ["rebuild", "@vscode/spdlog", "native-watchdog"], vscode);
}
