import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buildOnce, cacheDir, hash, writeFile } from "./cache";
import { sharedCompilerOptions, type SweptPackage } from "./packages";

const nativeCompiler = "typescript@7.1.2";

function npm(dir: string, ...args: string[]): string {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  return execFileSync("npm", [...args, ...flags], { cwd: dir, encoding: "utf8" }).trim();
}

function installOnce(name: string, pins: readonly string[], install: (dir: string) => void): string {
  return buildOnce(path.join(cacheDir, "installed", `${name}-${hash(pins)}`), (dir) => {
    console.error(`Installing ${pins[0]}`);
    writeFile(path.join(dir, "package.json"), "{}");
    install(dir);
    fs.mkdirSync(path.join(dir, "node_modules"), { recursive: true });
  });
}

/** Returns the path of the `tsc` script. */
export function installCompiler(): string {
  const dir = installOnce("compiler", [nativeCompiler], (dir) => npm(dir, "install", nativeCompiler));
  return path.join(dir, "node_modules/typescript/bin/tsc");
}

/** Returns a folder with the unpacked `package` and its `node_modules`. */
export function installPackage({ id, spec, dependencies }: SweptPackage): string {
  return installOnce(id, [spec, ...dependencies], (dir) => {
    execFileSync("tar", ["-xzf", npm(dir, "pack", spec)], { cwd: dir });
    if (dependencies.length > 0) npm(dir, "install", ...dependencies);
  });
}

/** Makes `dir` a project of its own that holds the package's sources. */
export function copyPackage(swept: SweptPackage, dir: string): string {
  const installed = installPackage(swept);
  const sources = path.join(installed, "package/src");
  fs.cpSync(sources, path.join(dir, "src"), {
    recursive: true,
    filter: (file) => !swept.omit?.test(path.relative(sources, file)),
  });
  fs.copyFileSync(path.join(installed, "package/package.json"), path.join(dir, "package.json"));
  fs.symlinkSync(path.join(installed, "node_modules"), path.join(dir, "node_modules"), "junction");
  writeTsconfig(swept, dir);
  return dir;
}

export function writeTsconfig(swept: SweptPackage, dir: string): void {
  const compilerOptions = { ...sharedCompilerOptions, ...swept.compilerOptions };
  writeFile(path.join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }, null, 2));
}
