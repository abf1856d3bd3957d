import { chmodSync, copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build, type Metafile, type Plugin } from "esbuild";
import { prettierScripts } from "../src/engine/codegen/format/prettier";
import { threadBundle } from "../src/engine/verify/native/driver";
import { compilerPlugin } from "./compiler-plugin";
import { licenceNotices } from "./licence-notices";
import { dist, root } from "./paths";

const entryPoints = {
  extension: "src/vscode/extension.ts",
  worker: "src/vscode/worker/main.ts",
  cli: "src/cli/launch.ts",
  "cli-main": "src/cli/main.ts",
  [threadBundle]: "src/engine/verify/native/thread.ts",
};

/** esbuild copies an external module's members for each file that imports it, which slows activation. */
const oneEditorImport: Plugin = {
  name: "one-editor-import",
  setup(build) {
    const namespace = "editor";
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace: importer }) =>
      importer === namespace ? { path, external: true } : { path, namespace },
    );
    build.onLoad({ filter: /./, namespace }, () => ({ contents: 'export * from "vscode";' }));
  },
};

/** Builds the extension, its worker and the CLI into dist/. */
export async function bundle(): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints,
    outdir: dist,
    bundle: true,
    platform: "node",
    target: "node20",
    // The engine finds its templates from `__dirname`.
    format: "cjs",
    plugins: [compilerPlugin, oneEditorImport],
    // Names stay, so that a stack trace in a bug report can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    metafile: true,
    logLevel: "warning",
  });
  assertExtensionHasNoCompiler(metafile);
  const panel = await bundlePanel();
  for (const script of ["cli-main.js", "worker.js"]) makeAscii(join(dist, script));
  makeExecutable(join(dist, "cli.js"));
  copyEditorConfigParser();
  copyPrettier();
  writeFileSync(
    join(dist, "THIRD-PARTY-NOTICES.txt"),
    licenceNotices({ ...metafile, inputs: { ...metafile.inputs, ...panel.inputs } }),
  );
}

async function bundlePanel(): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: "src/webview/main.tsx", out: "panel" },
      { in: "src/webview/panel.css", out: "panel" },
    ],
    outdir: dist,
    bundle: true,
    platform: "browser",
    target: "es2023",
    minify: true,
    metafile: true,
    logLevel: "warning",
  });
  return metafile;
}

function assertExtensionHasNoCompiler(metafile: Metafile): void {
  const inputs = Object.keys(metafile.outputs["dist/extension.js"]?.inputs ?? {});
  if (inputs.some((input) => input.includes("ts-morph"))) {
    throw new Error(
      "The extension host must not load the compiler: import it only from src/vscode/worker/main.ts.",
    );
  }
}

/** esbuild leaves other characters in regular expressions, and one of them doubles the script's size in memory. */
function makeAscii(script: string): void {
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(script, readFileSync(script, "utf8").replace(/[\u0080-\uffff]/g, escape));
}

function makeExecutable(script: string): void {
  const code = readFileSync(script, "utf8");
  if (!code.startsWith("#!")) writeFileSync(script, `#!/usr/bin/env node\n${code}`);
  chmodSync(script, 0o755);
}

/** `editorconfig` reads this file from beside the script that it is bundled in. */
function copyEditorConfigParser(): void {
  const parser = createRequire(require.resolve("editorconfig")).resolve("@one-ini/wasm/one_ini_bg.wasm");
  copyFileSync(parser, join(dist, "one_ini_bg.wasm"));
}

/** Prettier stays out of the bundles, so that a run that formats nothing does not read it. */
function copyPrettier(): void {
  for (const script of prettierScripts)
    cpSync(join(root, "node_modules/prettier", script), join(dist, "prettier", script));
}
