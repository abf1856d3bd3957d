import { cpSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "../../../scripts/paths";
import { packageExtension } from "../../../scripts/vsix";
import { artifacts, galleryExtension, screenshots, suiteModule, vsix } from "./artifacts";

export async function setup() {
  rmSync(artifacts, { recursive: true, force: true });
  mkdirSync(screenshots, { recursive: true });
  await packageExtension(vsix);
  await bundleForEditor("suite/index.ts", suiteModule);
  await bundleForEditor("gallery/extension.ts", join(galleryExtension, "extension.js"));
  cpSync(join(root, "test/editor/gallery/manifest.json"), join(galleryExtension, "package.json"));
}

function bundleForEditor(entry: string, outfile: string) {
  const entryPoints = [join(root, "test/editor", entry)];
  return build({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    external: ["vscode"],
    logLevel: "warning",
  });
}
