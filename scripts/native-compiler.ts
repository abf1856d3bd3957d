import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { optionalDependencies } from "../package.json";
import { nativeVersion, packageFor } from "../src/engine/verify/native/executable";
import { root } from "./paths";
import { run } from "./run";

/** Those that there is a .vsix for. Node.js, npm and VS Code all name them alike. */
export const platforms: readonly string[] = Object.keys(optionalDependencies).map((name) =>
  name.slice(packageFor("").length),
);

export const thisPlatform = `${process.platform}-${process.arch}`;

/** Copies a platform's compiler, with its standard library and licence, from the package of its makers. */
export function copyNativeCompiler(platform: string, destination: string): void {
  const copyFrom = (folder: string): void => {
    cpSync(join(folder, "lib"), destination, { recursive: true });
    for (const name of ["LICENSE", "NOTICE.txt"]) cpSync(join(folder, name), join(destination, name));
  };
  const installed = join(root, "node_modules", packageFor(platform));
  if (existsSync(installed)) return copyFrom(installed);
  const folder = mkdtempSync(join(tmpdir(), "patternsmith-"));
  try {
    run("tar", ["-xzf", download(packageFor(platform), folder)], folder);
    copyFrom(join(folder, "package"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** npm installs no package of another platform, but packs any. Returns the archive's name. */
function download(name: string, folder: string): string {
  const output = execSync(`npm pack --json ${name}@${nativeVersion}`, { cwd: folder, encoding: "utf8" });
  const [archive] = JSON.parse(output) as [{ filename: string; integrity: string }];
  const lock = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")) as {
    packages: Record<string, { integrity?: string }>;
  };
  if (archive.integrity !== lock.packages[`node_modules/${name}`]?.integrity)
    throw new Error(`${name}@${nativeVersion} is not the package that package-lock.json names.`);
  return archive.filename;
}
