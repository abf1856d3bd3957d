import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { version } from "typescript-native/package.json";

/** The compiler's protocol changes with each version, so no other will do. */
export const nativeVersion: string = version;

/** The folder beside the bundles in which a .vsix holds the compiler. */
export const packedFolder = "native";

/** `platform` is as in `linux-x64`. */
export function packageFor(platform: string): string {
  return `@typescript/typescript-${platform}`;
}

export function executableNameOn(platform: string): string {
  return platform.startsWith("win32") ? "tsc.exe" : "tsc";
}

/** The compiler that was packed or installed with Patternsmith. It is never looked for from the workspace. */
export function findExecutable(): string | undefined {
  const platform = `${process.platform}-${process.arch}`;
  const packed = join(__dirname, packedFolder, platform, executableNameOn(platform));
  try {
    if (fs.existsSync(packed)) return madeExecutable(packed);
    const manifest = createRequire(__filename).resolve(`${packageFor(platform)}/package.json`);
    const installed = JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string };
    return installed.version === nativeVersion
      ? join(dirname(manifest), "lib", executableNameOn(platform))
      : undefined;
  } catch {
    return undefined;
  }
}

/** A .vsix that was packed on Windows has no file modes. */
function madeExecutable(path: string): string {
  if (process.platform !== "win32" && !(fs.statSync(path).mode & 0o100)) fs.chmodSync(path, 0o755);
  return path;
}
