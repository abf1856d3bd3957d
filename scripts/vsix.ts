import { statSync } from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { bundle } from "./bundle";
import { root } from "./paths";

const sizeLimit = 4_000_000;

/** Builds the extension and packs it into `path`. */
export async function packageExtension(path: string): Promise<void> {
  await bundle();
  await createVSIX({
    cwd: root,
    packagePath: path,
    dependencies: false,
    // With no public repository to point at, the README's relative links stay as they are.
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  const { size } = statSync(path);
  if (size >= sizeLimit) throw new Error(`${path} has ${size} bytes; the limit is ${sizeLimit}.`);
}
