import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buildOnce, cacheDir, hash, writeFile } from "./cache";

export function npm(dir: string, ...args: string[]): string {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  return execFileSync("npm", [...args, ...flags], { cwd: dir, encoding: "utf8" }).trim();
}

export function installOnce(name: string, pins: readonly string[], install: (dir: string) => void): string {
  return buildOnce(path.join(cacheDir, "installed", `${name}-${hash(pins)}`), (dir) => {
    console.error(`Installing ${pins[0]}`);
    writeFile(path.join(dir, "package.json"), "{}");
    install(dir);
    fs.mkdirSync(path.join(dir, "node_modules"), { recursive: true });
  });
}

/** Returns the path of `script`, which is given relative to node_modules. */
export function installTool(name: string, spec: string, script: string): string {
  const dir = installOnce(name, [spec], (dir) => npm(dir, "install", spec));
  return path.join(dir, "node_modules", script);
}
