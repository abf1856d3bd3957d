// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * @param {string} path
 * @returns {string | undefined}
 */
function installedVersion(path) {
  const manifest = join(root, path, "package.json");
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).version : undefined;
}

/** @type {Record<string, { version: string, optional?: boolean }>} */
const locked = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")).packages;
const isCurrent = Object.entries(locked).every(
  ([path, { version, optional }]) => path === "" || optional || installedVersion(path) === version,
);

if (!isCurrent) {
  // An outer `npm install --global` or `npm pack --dry-run` hands its settings down, so they are reset.
  const command = "npm ci --ignore-scripts --include=dev --global=false --location=project --dry-run=false";
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
