import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { packedFolder } from "../src/engine/verify/native/executable";
import { bundle } from "./bundle";
import { extensionPage } from "./extension-page";
import { copyNativeCompiler, platforms, thisPlatform } from "./native-compiler";
import { dist, root } from "./paths";

const readmePath = "dist/extension-page.md";
const sizeLimit = 16_000_000;

/** Builds the extension and packs it into `path`. On a platform without a native compiler, it goes without one. */
export async function packageExtension(path: string, platform = thisPlatform): Promise<void> {
  await bundle();
  writeFileSync(join(root, readmePath), extensionPage());
  const target = platforms.includes(platform) ? platform : undefined;
  const packed = join(dist, packedFolder);
  rmSync(packed, { recursive: true, force: true });
  if (target) copyNativeCompiler(target, join(packed, target));
  await createVSIX({
    target,
    cwd: root,
    packagePath: path,
    dependencies: false,
    readmePath,
    allowMissingRepository: true,
  }).finally(() => rmSync(packed, { recursive: true, force: true }));
  const { size } = statSync(path);
  if (size >= sizeLimit) throw new Error(`${path} has ${size} bytes; the limit is ${sizeLimit}.`);
}
