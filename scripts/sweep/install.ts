import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildOnce, cacheDir, hash, remove, writeFile } from "./cache";
import { format } from "./formatters";
import { excuseFindings, lintConfigFile } from "./lint";
import { sharedCompilerOptions, type SweptPackage } from "./packages";
import { installOnce, installTool, npm } from "./tools";

/** Returns the path of the `tsc` script. */
export function installCompiler(): string {
  return installTool("compiler", "typescript@7.1.2", "typescript/bin/tsc");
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
  if (swept.formatter ?? swept.isLinted) fs.cpSync(styledPackage(swept), dir, { recursive: true });
  else copySources(swept, dir);
  fs.symlinkSync(path.join(installed, "node_modules"), path.join(dir, "node_modules"), "junction");
  writeTsconfig(swept, dir);
  return dir;
}

function copySources(swept: SweptPackage, dir: string): void {
  const installed = installPackage(swept);
  const sources = path.join(installed, "package/src");
  fs.cpSync(sources, path.join(dir, "src"), {
    recursive: true,
    filter: (file) => !swept.omit?.test(path.relative(sources, file)),
  });
  fs.copyFileSync(path.join(installed, "package/package.json"), path.join(dir, "package.json"));
}

/** The sources as a project would have them that uses this formatter and linter, and no other. */
function styledPackage(swept: SweptPackage): string {
  const { formatter, isLinted } = swept;
  const key = hash(swept.spec, swept.omit?.source, formatter, isLinted && lintConfigFile.text);
  return buildOnce(path.join(cacheDir, "formatted", `${swept.id}-${key}`), (draft) => {
    console.error(`Restyling ${swept.spec}`);
    const dir = temporaryFolder();
    copySources(swept, dir);
    const manifest = path.join(dir, "package.json");
    const original = JSON.parse(fs.readFileSync(manifest, "utf8")) as object;
    writeFile(manifest, JSON.stringify({ ...original, prettier: undefined, devDependencies: undefined }));
    // A formatter may not settle in one pass.
    if (formatter) format(formatter, dir, ["src"]);
    if (isLinted) {
      excuseFindings(dir);
      writeFile(path.join(dir, lintConfigFile.name), lintConfigFile.text);
    }
    if (formatter) format(formatter, dir, ["src"]);
    fs.cpSync(dir, draft, { recursive: true });
    remove(dir);
  });
}

/** Outside this repository, whose own configs and ignore files must not apply to a package. */
export function temporaryFolder(): string {
  return fs.mkdtempSync(path.join(fs.realpathSync(os.tmpdir()), "patternsmith-sweep-"));
}

export function writeTsconfig(swept: SweptPackage, dir: string): void {
  const compilerOptions = { ...sharedCompilerOptions, ...swept.compilerOptions };
  writeFile(path.join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }, null, 2));
}
